"""`playground`."""

from denot.cli.usage.forms import Command, at_least, switch, valued

# A browser keeps drafts by address, so the port is the same from one day to the next.
PORT = 8047

COMMANDS = {
    "playground": Command(
        "serve denot in the browser, or write that site to a folder",
        "[DIR]",
        {
            "--port": valued("N", f"serve on this port (default: {PORT})", type=at_least(0)),
            "--offline": switch("copy Pyodide and CodeMirror into the site, through npm"),
        },
        "denot playground\ndenot playground public\ndenot playground --offline exam-room",
    ),
}

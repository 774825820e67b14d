"""denot playground"""

from argparse import Namespace
from pathlib import Path

from denot.cli.files import cannot_write
from denot.cli.terminal import say, sign_of_life
from denot.cli.usage.teaching import PORT
from denot.messages.problem import UsageError
from denot.messages.words import printable
from denot.oracle import alternatives
from denot.teaching.playground import npm, site
from denot.teaching.playground.server import HOST, server

_LAST_PORT = 65535


def execute(options: Namespace) -> int:
    if not options.operands:
        _serve(PORT if options.port is None else options.port, options.offline)
    elif options.port is None:
        _write(options.operands[0], options.offline)
    else:
        raise UsageError("--port is for serving the site: leave out either it or the folder")
    return 0


def _build(offline: bool) -> site.Site:
    with sign_of_life("still building the site"):
        return site.build(alternatives.names(), npm.download() if offline else None)


def _write(folder: str, offline: bool) -> None:
    if not folder or Path(folder).is_file():
        raise UsageError(
            f"expected a folder, found {f'the file {folder}' if folder else 'nothing'}"
        )
    files = _build(offline)
    try:
        site.write(files, Path(folder))
    except OSError as error:
        raise cannot_write(folder, error) from None
    say(f"wrote {printable(folder)}: put it on any web server")


def _serve(port: int, offline: bool) -> None:
    if port > _LAST_PORT:
        raise UsageError(f"--port goes up to {_LAST_PORT}")
    files = _build(offline)
    try:
        listening = server(files, port)
    except OSError as error:
        reason = str(error.strerror).lower()
        raise UsageError(f"cannot serve on port {port}: {reason}; try another --port") from None
    with listening:
        print(f"http://{HOST}:{listening.server_port}/", flush=True)
        say("Open this address in a browser. Ctrl-C stops the server.")
        listening.serve_forever()

"""`compare`, `explain` and `repl`."""

from denot.cli.usage import running
from denot.cli.usage.forms import Command, Flags, among, at_least, switch, valued

FLAGS: Flags = {
    **running.FLAGS,
    "--html": valued("OUT", "also write a page that steps through both runs"),
    "--typing": switch("derive the type instead of the run"),
    "--depth": valued("N", "show N levels of the tree, and fold the rest", type=at_least(1)),
    "--format": {"choices": ("text", "latex", "html", "json"), "help": "default: by OUT, or text"},
    "-o": valued("OUT", "write to this file", dest="output"),
}

COMMANDS = {
    "compare": Command(
        "set static beside dynamic binding",
        "FILE",
        among(FLAGS, "--no-check --level --max-steps --html --json --set"),
        "denot compare prog.aps --html lesson.html",
    ),
    "explain": Command(
        "draw the derivation of a run, or of its typing",
        "FILE",
        among(
            FLAGS,
            "--typing --binding --level --no-check --max-steps --depth --format -o --set --order",
        ),
        "denot explain prog.aps\ndenot explain --typing prog.aps --format latex -o typing.tex",
    ),
    "repl": Command(
        "try definitions, statements and expressions one at a time",
        "",
        among(FLAGS, "--binding"),
        "denot repl",
    ),
}

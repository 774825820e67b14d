"""`compare`, `explain` and `repl`."""

import re
from argparse import ArgumentTypeError

from denot.cli.usage import running
from denot.cli.usage.forms import Command, Flags, among, at_least, switch, valued


def _position(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r"0*[1-9][0-9]{0,8}(:0*[1-9][0-9]{0,8})?", text):
        raise ArgumentTypeError(f"expected LINE or LINE:COLUMN, counted from 1, found {text}")
    return tuple(map(int, text.split(":")))


FLAGS: Flags = {
    **running.FLAGS,
    "--html": valued("OUT", "also write a page that steps through both runs"),
    "--typing": switch("derive the type instead of the run"),
    "--equations": switch("calculate the denotation, one equation at a time"),
    "--practice": switch("write a page on which a student builds the derivation"),
    "--at": valued("LINE[:COLUMN]", "only the phrase that starts there", type=_position),
    "--visit": valued("N", "with --at: the Nth time that it is reached", type=at_least(1)),
    "--depth": valued("N", "show N levels, and fold the rest", type=at_least(1)),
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
        "derive a run or its typing, or calculate its denotation",
        "FILE",
        among(
            FLAGS,
            "--typing --equations --practice --at --visit --binding --level --no-check --max-steps "
            "--depth --format -o --set --order",
        ),
        "denot explain prog.aps\ndenot explain --typing prog.aps --format latex -o typing.tex\n"
        "denot explain --equations --at 8 prog.aps\n"
        "denot explain --practice prog.aps -o exercise.html",
    ),
    "repl": Command(
        "try definitions, statements and expressions one at a time",
        "",
        among(FLAGS, "--binding"),
        "denot repl",
    ),
}

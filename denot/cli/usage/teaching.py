"""`compare`, `explain`, `sheet`, `repl` and `playground`."""

import re
from argparse import ArgumentTypeError

from denot.cli.usage import running
from denot.cli.usage.forms import Command, Flags, among, at_least, switch, valued

# A browser keeps drafts by address, so the port is the same from one day to the next.
PORT = 8047


def _position(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r"0*[1-9][0-9]{0,8}(:0*[1-9][0-9]{0,8})?", text):
        raise ArgumentTypeError(f"expected LINE or LINE:COLUMN, counted from 1, found {text}")
    return tuple(map(int, text.split(":")))


FLAGS: Flags = {
    **running.FLAGS,
    "--html": valued("OUT", "also write a page that steps through both runs"),
    "--against": valued(
        "X",
        "dynamic (default), call-by-name, the id of an evaluator's mistake, or an extension's file",
        default="dynamic",
    ),
    "--find": switch("search for a small program on which the two semantics differ"),
    "--seed": valued("N", "with --find: another seed gives another program", type=at_least(0)),
    "--language": {"choices": ("aps", "let", "expr"), "help": "with --find (default: aps)"},
    "--approximations": valued("NAME", "the table of ⊥, F(⊥), F²(⊥), … for that FUN REC"),
    "--inputs": valued("RANGE", "with --approximations: the arguments, as in 0..4 or 0..2,1..3"),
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
        "run a program under two semantics, and show where the runs diverge",
        "[FILE]",
        among(
            FLAGS,
            "--against --find --seed --language --no-check --level --max-steps --html --json "
            "--with --set --allow-comments",
        ),
        "denot compare prog.aps --html lesson.html\ndenot compare prog.aps --against call-by-name\n"
        "denot compare --find --against strict-and-or",
    ),
    "explain": Command(
        "derive a run or its typing, or calculate its denotation",
        "FILE",
        among(
            FLAGS,
            "--typing --equations --practice --at --visit --binding --level --no-check --max-steps "
            "--approximations --inputs --depth --format -o --with --set --order --allow-comments",
        ),
        "denot explain prog.aps\ndenot explain --typing prog.aps --format latex -o typing.tex\n"
        "denot explain --equations --at 8 prog.aps\n"
        "denot explain --approximations fact --inputs 0..4 prog.aps\n"
        "denot explain --practice prog.aps -o exercise.html",
    ),
    "sheet": Command(
        "write a sheet of questions for a class, and its answers",
        "FILE.toml",
        {
            "-o": valued("DIR", "write the LaTeX and the HTML in this folder", dest="output"),
            "--fragment": switch("LaTeX to include in your own document, with preamble.tex"),
            **among(FLAGS, "--max-steps --with"),
        },
        "denot sheet td3.toml -o td3",
    ),
    "repl": Command(
        "try definitions, statements and expressions one at a time",
        "",
        among(FLAGS, "--binding --with"),
        "denot repl",
    ),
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

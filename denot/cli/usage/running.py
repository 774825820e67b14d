"""`run` and `check`."""

import argparse
import re

from denot.cli.usage.forms import Command, Flags, among, at_least, switch, valued
from denot.engine.settings import BINDINGS, ENGINES, ORDERS
from denot.messages.limits import MAX_DEPTH, MAX_DIGITS
from denot.syntax.levels import LEVELS


def _assignment(text: str) -> tuple[str, int]:
    found = re.fullmatch(rf"\s*([A-Za-z]\w*)\s*=\s*(-?[0-9]{{1,{MAX_DIGITS}}})\s*", text)
    if not found:
        raise argparse.ArgumentTypeError(f"expected NAME=INTEGER, as in x=3, found {text}")
    return found[1], int(found[2])


FLAGS: Flags = {
    "--binding": {"choices": BINDINGS, "default": "static", "help": "static (default) or dynamic"},
    "--level": valued("L", f"only what this level has: {', '.join(LEVELS)}", choices=LEVELS),
    "--allow-comments": switch("with --level: accept comments, which no level has"),
    "--no-check": switch("skip the type check"),
    "--state": switch("also print the final ρ and σ"),
    "--max-steps": valued("N", "allow N calls and turns of a loop", type=at_least(0)),
    "--max-depth": valued(
        "N", f"allow N nested calls (default: {MAX_DEPTH})", type=at_least(0), default=MAX_DEPTH
    ),
    "--engine": valued(
        "E",
        "equations; fast, a translation to Python; or auto (default): fast for a long run",
        choices=ENGINES,
        action="append",
    ),
    "--fast": switch("the same as --engine fast"),
    "--with": valued(
        "FILE.py", "load an extension of APS; can be repeated", action="append", dest="extensions"
    ),
    "--json": switch("print JSON"),
    "--set": valued("X=N", "for .expr: a variable of σ", type=_assignment, action="append"),
    "--order": {"choices": ORDERS, "default": "left", "help": "for .expr: the side to start from"},
}

COMMANDS = {
    "run": Command(
        "check programs, then run them",
        "FILE...",
        among(
            FLAGS,
            "--binding --level --no-check --state --max-steps --max-depth --engine --fast "
            "--json --with --set --order --allow-comments",
        ),
        "denot prog.aps\ndenot prog.aps --binding dynamic --state\ndenot run --json homework/\n"
        "echo '[ECHO (add 40 2)]' | denot -",
    ),
    "check": Command(
        "check syntax and types only",
        "FILE...",
        among(FLAGS, "--level --allow-comments --json --with --set --order"),
        "denot check --level aps0 prog.aps",
    ),
}

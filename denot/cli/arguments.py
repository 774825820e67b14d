"""The commands and their flags."""

import argparse
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, NoReturn

from denot import __version__
from denot.limits import MAX_DEPTH, MAX_DIGITS
from denot.messages.words import printable
from denot.running.settings import BINDINGS, ORDERS
from denot.syntax.levels import LEVELS


class UsageError(Exception):
    """The command cannot do what it was asked. The exit code is 2."""


def _at_least(least: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not re.fullmatch(r"[0-9][0-9_]{0,30}(?<!_)", text) or int(text.replace("_", "")) < least:
            raise argparse.ArgumentTypeError(f"expected a whole number from {least}, found {text}")
        return int(text.replace("_", ""))

    return number


def _seconds(text: str) -> float:
    if not re.fullmatch(r"[0-9]{0,6}\.?[0-9]{1,6}", text) or not float(text):
        raise argparse.ArgumentTypeError(f"expected a number of seconds above 0, found {text}")
    return float(text)


def _pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text, re.MULTILINE)
    except (re.error, OverflowError) as error:
        raise argparse.ArgumentTypeError(f"not a regular expression: {error}") from None


def _assignment(text: str) -> tuple[str, int]:
    found = re.fullmatch(rf"\s*([A-Za-z]\w*)\s*=\s*(-?[0-9]{{1,{MAX_DIGITS}}})\s*", text)
    if not found:
        raise argparse.ArgumentTypeError(f"expected NAME=INTEGER, as in x=3, found {text}")
    return found[1], int(found[2])


def _switch(help: str) -> dict[str, Any]:
    return {"action": "store_true", "help": help}


def _valued(metavar: str, help: str, **more: object) -> dict[str, Any]:
    return {"metavar": metavar, "help": help, **more}


_FLAGS: dict[str, dict[str, Any]] = {
    "--binding": {"choices": BINDINGS, "default": "static", "help": "static (default) or dynamic"},
    "--level": _valued("L", f"only what this level has: {', '.join(LEVELS)}", choices=LEVELS),
    "--no-check": _switch("skip the type check"),
    "--state": _switch("also print the final ρ and σ"),
    "--max-steps": _valued("N", "allow N calls and turns of a loop", type=_at_least(0)),
    "--max-depth": _valued(
        "N", f"allow N nested calls (default: {MAX_DEPTH})", type=_at_least(0), default=MAX_DEPTH
    ),
    "--fast": _switch("translate the program to Python instead of running the equations"),
    "--json": _switch("print JSON"),
    "--set": _valued("X=N", "for .expr: a variable of σ", type=_assignment, action="append"),
    "--order": {"choices": ORDERS, "default": "left", "help": "for .expr: the side to start from"},
    "--html": _valued("OUT", "also write a page that steps through both runs"),
    "--typing": _switch("derive the type instead of the run"),
    "--depth": _valued("N", "show N levels of the tree, and fold the rest", type=_at_least(1)),
    "--format": {"choices": ("text", "latex", "html", "json"), "help": "default: by OUT, or text"},
    "-o": _valued("OUT", "write to this file", dest="output"),
    "--stage": {
        "choices": ("run", "check"),
        "default": "run",
        "help": "COMMAND is an evaluator (default), or a type checker",
    },
    "--programs": _valued("DIR", "test on the programs of this folder instead of the suite"),
    "--strict": _switch("also test our reading where the course is silent"),
    "--junit": _valued("OUT", "also write a JUnit XML report"),
    "--count": _valued("N", "how many programs (default: 500)", type=_at_least(1), default=500),
    "--seed": _valued("N", "the same seed gives the same programs", type=_at_least(0)),
    "--save": _valued("DIR", "keep the shrunk programs in this folder"),
    "--stdin": _switch("give COMMAND the program on standard input, not as a path"),
    "--pattern": _valued("REGEX", "each match, or its first group, is an integer", type=_pattern),
    "--reversed": _switch("COMMAND prints the last ECHO first"),
    "--reject": _valued(
        "REGEX", 'with --stage check: output that means "ill typed"', type=_pattern
    ),
    "--timeout": _valued("SECONDS", "for each program (default: 5)", type=_seconds, default=5.0),
    "--jobs": _valued("N", "programs run at once (default: one a core)", type=_at_least(1)),
}
_ADAPTER = "--stdin --pattern --reversed --reject --timeout --jobs"


class Command(NamedTuple):
    summary: str
    operand: str
    flags: str
    examples: str


COMMANDS = {
    "run": Command(
        "check programs, then run them",
        "FILE...",
        "--binding --level --no-check --state --max-steps --max-depth --fast --json --set --order",
        "denot prog.aps\ndenot prog.aps --binding dynamic --state\ndenot run --json homework/\n"
        "echo '[ECHO (add 40 2)]' | denot -",
    ),
    "check": Command(
        "check syntax and types only",
        "FILE...",
        "--level --json --set --order",
        "denot check --level aps0 prog.aps",
    ),
    "compare": Command(
        "set static beside dynamic binding",
        "FILE",
        "--no-check --level --max-steps --html --json --set",
        "denot compare prog.aps --html lesson.html",
    ),
    "explain": Command(
        "draw the derivation of a run, or of its typing",
        "FILE",
        "--typing --binding --level --no-check --max-steps --depth --format -o --set --order",
        "denot explain prog.aps\ndenot explain --typing prog.aps --format latex -o typing.tex",
    ),
    "test": Command(
        "test another implementation, and name its mistakes",
        "-- COMMAND...",
        f"--level --stage --programs --strict --junit --json {_ADAPTER}",
        "denot test --level aps1 -- ./eval\ndenot test --stage check --reject error -- ./typer {}",
    ),
    "fuzz": Command(
        "test another implementation on generated programs",
        "-- COMMAND...",
        f"--level --stage --strict --count --seed --save --json {_ADAPTER}",
        "denot fuzz --level aps0 --save found -- ./eval",
    ),
    "suite": Command(
        "write the test suite out, for another runner", "DIR", "--level", "denot suite cases"
    ),
    "repl": Command(
        "try definitions, statements and expressions one at a time", "", "--binding", "denot repl"
    ),
}
_EXIT_CODES = (
    "exit codes:\n  0 ok   1 run-time error, or failed tests   2 wrong usage, or unreadable file\n"
    "  3 syntax error   4 type error   5 limit reached"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)}\nTry `{self.prog} --help`.\n")


def overview() -> str:
    commands = [f"  {name:9}{command.summary}" for name, command in COMMANDS.items()]
    examples = [f"  {command.examples.splitlines()[0]}" for command in COMMANDS.values()]
    return "\n".join(
        [
            "usage: denot [COMMAND] [flags] FILE...\n",
            "An executable semantics of APS. Without a COMMAND, denot runs the files.\n",
            "commands:",
            *commands,
            "\nflags of run:",
            *[f"  {flag:13}{_FLAGS[flag]['help']}" for flag in COMMANDS["run"].flags.split()],
            "\nexamples:",
            *examples,
            f"\n{_EXIT_CODES}\n",
            "`denot COMMAND --help` lists a command's flags; `denot --version` gives the version.",
        ]
    )


def _split_command(words: Sequence[str]) -> tuple[str, list[str]]:
    """The command is the first word that is no flag and no flag's value. It defaults to run."""
    index = 0
    while index < len(words) and words[index].startswith("-") and words[index] not in ("-", "--"):
        is_switch = _FLAGS.get(words[index], _switch("")).get("action") == "store_true"
        index += 1 if is_switch else 2
    if index < len(words) and words[index] in COMMANDS:
        return words[index], [*words[:index], *words[index + 1 :]]
    return "run", list(words)


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    """The flags, `command`, and `operands`: the files, the folder or the other implementation."""
    name, words = _split_command(words)
    command = COMMANDS[name]
    examples = "".join(f"  {line}\n" for line in command.examples.splitlines())
    parser = _Parser(
        prog=f"denot {name}",
        usage=f"denot {name} [flags] {command.operand}",
        description=command.summary.capitalize() + ".",
        epilog=f"examples:\n{examples}\n{_EXIT_CODES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"denot {__version__}")
    parser.add_argument("operands", nargs="*", help=argparse.SUPPRESS)
    for flag in command.flags.split():
        parser.add_argument(flag, **_FLAGS[flag])
    end = words.index("--") if "--" in words else len(words)
    options = parser.parse_intermixed_args(words[:end], argparse.Namespace(command=name))
    if options.operands and words[end + 1 :] and command.operand.startswith("--"):
        parser.error(f"unexpected {options.operands[0]} before --")
    options.operands += words[end + 1 :]
    given = len(options.operands)
    if command.operand and not given:
        parser.error(f"expected {command.operand}")
    if given > bool(command.operand) and not command.operand.endswith("..."):
        parser.error(f"expected {f'one {command.operand}' if command.operand else 'no file'}")
    return options

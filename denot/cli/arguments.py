"""From the words of a command line to a command and its options."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from denot import __version__
from denot.cli.usage import grading, oracle, running, teaching
from denot.cli.usage.forms import Command
from denot.messages.words import printable

_GROUPS = (running, teaching, oracle, grading)
COMMANDS: dict[str, Command] = {
    name: command for group in _GROUPS for name, command in group.COMMANDS.items()
}
_DASHED = ("REGEX", "RANGE")
_EXIT_CODES = (
    "exit codes:\n  0 ok   1 run-time error, or failed tests   2 wrong usage, or unreadable file\n"
    "  3 syntax error   4 type error   5 limit reached"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)}\nTry `{self.prog} --help`.\n")


def overview() -> str:
    commands = [f"  {name:12}{command.summary}" for name, command in COMMANDS.items()]
    examples = [f"  {command.examples.splitlines()[0]}" for command in COMMANDS.values()]
    return "\n".join(
        [
            "usage: denot [COMMAND] [flags] FILE...\n",
            "An executable semantics of APS. Without a COMMAND, denot runs the files.\n",
            "commands:",
            *commands,
            "\nflags of run:",
            *[f"  {flag:18}{form['help']}" for flag, form in COMMANDS["run"].flags.items()],
            "\nexamples:",
            *examples,
            f"\n{_EXIT_CODES}\n",
            "`denot COMMAND --help` lists a command's flags; `denot --version` gives the version.",
        ]
    )


def _split_command(words: Sequence[str]) -> tuple[str, list[str]]:
    """The command is the first word that is no flag and no flag's value. It defaults to run."""
    forms = {flag: form for command in COMMANDS.values() for flag, form in command.flags.items()}
    index = 0
    while index < len(words) and words[index].startswith("-") and words[index] not in ("-", "--"):
        is_switch = words[index] not in forms or forms[words[index]].get("action") == "store_true"
        index += 1 if is_switch else 2
    if index < len(words) and words[index] in COMMANDS:
        return words[index], [*words[:index], *words[index + 1 :]]
    return "run", list(words)


def _with_patterns_attached(words: Sequence[str], command: Command) -> list[str]:
    """argparse would take a pattern or a range that starts with `-` for the next flag."""
    attached: list[str] = []
    for word in words:
        wants_one = attached and command.flags.get(attached[-1], {}).get("metavar") in _DASHED
        attached += [
            f"{attached.pop()}={word}" if wants_one and word not in command.flags else word
        ]
    return attached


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
    for flag, form in command.flags.items():
        # Capitals do not matter in a choice, as in `--level APS0`.
        if "choices" in form:
            form = {"type": str.lower, **form}
        parser.add_argument(flag, **form)
    end = words.index("--") if "--" in words else len(words)
    options = parser.parse_intermixed_args(
        _with_patterns_attached(words[:end], command), argparse.Namespace(command=name)
    )
    if options.operands and words[end + 1 :] and command.operand.startswith("[--"):
        parser.error(f"unexpected {options.operands[0]} before --")
    options.operands += words[end + 1 :]
    given = len(options.operands)
    if command.operand and not given and not command.operand.startswith("["):
        parser.error(f"expected {command.operand}")
    if given > bool(command.operand) and "..." not in command.operand:
        parser.error(f"expected {f'one {command.operand}' if command.operand else 'no file'}")
    return options

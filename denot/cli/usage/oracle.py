"""`test`, `init`, `fuzz` and `suite`."""

import argparse
import re

from denot.cli.usage import running
from denot.cli.usage.forms import Command, Flags, among, at_least, switch, valued


def _seconds(text: str) -> float:
    if not re.fullmatch(r"[0-9]{0,6}\.?[0-9]{1,6}", text) or not float(text):
        raise argparse.ArgumentTypeError(f"expected a number of seconds above 0, found {text}")
    return float(text)


def _pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text, re.MULTILINE)
    except (re.error, OverflowError) as error:
        raise argparse.ArgumentTypeError(f"not a regular expression: {error}") from None


FLAGS: Flags = {
    **among(running.FLAGS, "--level --json --with"),
    "--stage": {
        "choices": ("run", "check"),
        "help": "COMMAND is an evaluator (default), or a type checker",
    },
    "--programs": valued("DIR", "test on the programs of this folder instead of the suite"),
    "--strict": switch("also test our reading where the course is silent"),
    "--allow": valued("ID", "skip the cases that depend on this mistake", action="append"),
    "--year": valued("YEAR", "allow what the course allowed in that year", type=at_least(0)),
    "--all": switch("print every finding in full"),
    "--html": valued("OUT", "also write the report as a page"),
    "--junit": valued("OUT", "also write a JUnit XML report"),
    "--count": valued("N", "how many programs (default: 500)", type=at_least(1), default=500),
    "--seed": valued("N", "the same seed gives the same programs", type=at_least(0)),
    "--save": valued("DIR", "keep the shrunk programs in this folder"),
    "--stdin": switch("give COMMAND the program on standard input, not as a path"),
    "--pattern": valued("REGEX", "each match, or its first group, is an integer", type=_pattern),
    "--reversed": switch("COMMAND prints the last ECHO first"),
    "--reject": valued("REGEX", 'with --stage check: output that means "ill typed"', type=_pattern),
    "--accept": valued(
        "REGEX", 'with --stage check: output that means "well typed"', type=_pattern
    ),
    "--error": valued("REGEX", "an evaluator's output that means a run-time error", type=_pattern),
    "--ok-exit": valued(
        "N", "the exit code of a run that went well (default: 0)", type=at_least(0)
    ),
    "--timeout": valued("SECONDS", "for each program (default: 5)", type=_seconds),
    "--jobs": valued("N", "programs run at once (default: one a core)", type=at_least(1)),
}
_SHARED = "--level --stage --strict --allow --year --all --html --json"
_ADAPTER = "--stdin --pattern --reversed --accept --reject --error --ok-exit --timeout --jobs"

COMMANDS = {
    "test": Command(
        "test another implementation, and name its mistakes",
        "[-- COMMAND...]",
        among(FLAGS, f"{_SHARED} --programs --with --junit {_ADAPTER}"),
        "denot test --level aps1 -- ./eval\ndenot test --stage check -- ./typer {}\n"
        "denot test    # finds how to build and run the project in this folder",
    ),
    "init": Command(
        "find how to build and run your project, and save that in denot.toml",
        "",
        among(FLAGS, "--level"),
        "denot init",
    ),
    "fuzz": Command(
        "test another implementation on generated programs",
        "[-- COMMAND...]",
        among(FLAGS, f"{_SHARED} --count --seed --save {_ADAPTER}"),
        "denot fuzz --level aps0 --save found -- ./eval\n"
        "denot fuzz    # finds how to build and run the project in this folder",
    ),
    "suite": Command(
        "write the test suite out, for another runner",
        "DIR",
        among(FLAGS, "--level --allow --year"),
        "denot suite cases",
    ),
}

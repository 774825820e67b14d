"""Before any case: can the command be started, and can what it prints be read?"""

import re
import shlex
import shutil
from dataclasses import replace
from os.path import isfile

from denot.messages.words import printable
from denot.oracle.implementation.behaviour import ACCEPTED, Behaviour, Observation
from denot.oracle.implementation.runner import Adapter, CannotStart, Runner
from denot.oracle.suite.case import Case

PROGRAM = "[ECHO 42]"
_LINES_SHOWN = 8
# Each is tried on what the command printed. The first is for a list, as in `42[42]`.
_PATTERNS = (r"(-?\d+)(?=[,;\]])", r"^\s*(-?\d+)\s*$", r"-?\d+")


def complaint(runner: Runner) -> str | None:
    """Why testing cannot begin, with the flag that would fit; None if it can."""
    adapter = runner.adapter
    expected = Behaviour("output", (42,)) if adapter.stage == "run" else ACCEPTED
    case, as_run = Case("probe", "aps0", PROGRAM, expected), adapter.command_line("case.aps")
    try:
        (seen,) = runner.observe([case])
    except CannotStart as error:
        return f"cannot start {printable(as_run)}: {str(error).lower()}{_start_advice(adapter)}"
    if seen.behaviour == expected:
        return None
    lines = [
        f"the command fails on {PROGRAM}, so nothing else was tried",
        f"  ran       {as_run}",
        f"  expected  {expected}",
        f"  actual    {seen}",
    ]
    for stream, text in (("stdout", seen.stdout), ("stderr", seen.stderr)):
        lines += [f"  {stream}    {line[:200]}" for line in text.splitlines()[:_LINES_SHOWN]]
    return "\n".join(map(printable, [*lines, f"hint: {_advice(runner, case, seen)}"]))


def _start_advice(adapter: Adapter) -> str:
    program = adapter.command[0]
    if " " in program and not isfile(program):
        return "\nhint: no shell reads COMMAND, so give its words separately, without quotes"
    if isfile(program) and "/" not in program and not shutil.which(program):
        return f"\nhint: for a file in this folder, write ./{printable(program)}"
    return ""


def _advice(runner: Runner, case: Case, seen: Observation) -> str:
    adapter = runner.adapter
    (other_way,) = runner.adapted(replace(adapter, stdin=not adapter.stdin)).observe([case])
    if other_way.behaviour == case.expected:
        return (
            "it takes a path: leave out --stdin"
            if adapter.stdin
            else "it reads standard input: add --stdin"
        )
    if seen.behaviour.kind == "timeout":
        return "if it is only slow to start, raise --timeout"
    if adapter.stage == "check":
        if adapter.reject and seen.behaviour.kind == "refused":
            return "--reject matches what it prints for a well-typed program: make it narrower"
        return "a checker must exit 0 on a well-typed program; put {} where the path belongs"
    if seen.exit_code == 0 and (pattern := _fitting_pattern(adapter, seen.stdout)):
        return f"add --pattern {shlex.quote(pattern)}, and --reversed if the last ECHO comes first"
    if not adapter.stdin and (pattern := _fitting_pattern(adapter, other_way.stdout)):
        return f"add --stdin --pattern {shlex.quote(pattern)}"
    if seen.exit_code == 0:
        return "it must print 42 on standard output; for a type checker, add --stage check"
    return "it must exit 0; put {} where the program's path belongs, or try --stdin"


def _fitting_pattern(adapter: Adapter, stdout: str) -> str | None:
    labels = re.findall(r"([A-Za-z]+\W{1,4})42\b", stdout)
    for pattern in (*_PATTERNS, *[rf"{re.escape(label)}(-?\d+)" for label in reversed(labels)]):
        if replace(adapter, pattern=re.compile(pattern, re.MULTILINE)).integers(stdout) == (42,):
            return pattern
    return None

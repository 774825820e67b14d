"""A student's folder, as the course's assignment describes it: its name, its build, its scripts."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from threading import Event

from denot.messages.words import printable
from denot.oracle.configuration import FILE
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.implementation.process import CannotStart, run_process
from denot.oracle.implementation.shell import joined, start_advice
from denot.syntax.levels import LEVELS, Level

SCRIPTS: dict[Stage, str] = {"run": "./exeprog", "check": "./typrog"}
MAKEFILES = ("GNUmakefile", "makefile", "Makefile")
_LINES_SHOWN, _WIDTH_SHOWN = 15, 200


def level_named(name: str) -> Level | None:
    """APS1a, aps1A and APS_1a are one name."""
    plain = re.sub(r"^aps[-_ ]", "aps", name.strip().lower())
    return next((level for level in LEVELS if level == plain), None)


def has_makefile(folder: Path) -> bool:
    return any(os.path.isfile(folder / name) for name in MAKEFILES)


def is_misnamed(name: str) -> bool:
    return name != FILE and name.lower() in (FILE, f"{FILE}.txt")


def build_failure(command: Sequence[str], folder: Path, timeout: float) -> str | None:
    """Run a build. If it fails: why, in a line, and then the end of what it printed."""
    name = f"`{joined(command)}`"
    try:
        run = run_process(command, os.devnull, str(folder), timeout, Event())
    except CannotStart as error:
        advice = start_advice(command, str(folder))
        lines = [f"{name} cannot start: {str(error).lower()}", *[f"hint: {advice}"] * bool(advice)]
        return "\n".join(lines)
    if run.exit_code == 0:
        return None
    ending = {
        "timeout": f"did not end within {round(timeout, 1):g} s",
        "flood": "printed without end",
    }.get(run.cut or "", f"failed (exit {run.exit_code})")
    said = [line for line in [*run.stdout.splitlines(), *run.stderr.splitlines()] if line.strip()]
    shown = [f"  {printable(line.expandtabs()[:_WIDTH_SHOWN])}" for line in said[-_LINES_SHOWN:]]
    return "\n".join([f"{name} {ending}", *shown])

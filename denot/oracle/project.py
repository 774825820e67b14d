"""A student's folder, as the course's assignment describes it: its name, its build, its scripts."""

import json
import os
import re
import shutil
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from threading import Event

from denot.messages.words import printable
from denot.oracle.configuration import FILE, FORMAT
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.implementation.process import CannotStart, run_process
from denot.oracle.implementation.shell import joined, start_advice
from denot.syntax.levels import LEVELS, Level

SCRIPTS: dict[Stage, str] = {"run": "./exeprog", "check": "./typrog"}
MAKEFILES = ("GNUmakefile", "makefile", "Makefile")
_LINES_SHOWN, _WIDTH_SHOWN = 15, 200
_LONGEST_READ = 200_000
_RULE = re.compile(r"(?m)^(\w[\w-]*) *:.*\n((?:(?:[\t#].*| *)\n)*)")
_LINKED = re.compile(r"(?m)^\t.* -o +(\w[\w-]*)(?!\S)")
_TOOL = re.compile(r"(?m)^(\w+) *:?= *(/[\w./-]+) *$")
_READING_GOAL = re.compile(r"(?m)^([a-z]\w*)\s*:-\s*read(?:_term)?\(")


def level_named(name: str) -> Level | None:
    """APS1a, aps1A and APS_1a are one name."""
    plain = re.sub(r"^aps[-_ ]", "aps", name.strip().lower())
    return next((level for level in LEVELS if level == plain), None)


def has_makefile(folder: Path) -> bool:
    return any(os.path.isfile(folder / name) for name in MAKEFILES)


def is_misnamed(name: str) -> bool:
    return name != FILE and name.lower() in (FILE, f"{FILE}.txt")


def script_in(folder: Path, stage: Stage) -> tuple[str, ...] | None:
    """A script with no #! line is given to a shell, as the student's own shell would do."""
    script = SCRIPTS[stage]
    if not os.path.isfile(folder / script):
        return None
    with suppress(OSError), open(folder / script, "rb") as file:
        if not (start := file.read(512)).startswith(b"#!") and b"\0" not in start:
            return ("bash" if shutil.which("bash") else "sh", script)
    return (script,)


def build_failure(
    command: Sequence[str], folder: Path, timeout: float, wrap: Sequence[str] = ()
) -> str | None:
    """Run a build. If it fails: why, in a line, and then the end of what it printed."""
    name = f"`{joined(command)}`"
    try:
        run = run_process([*wrap, *command], os.devnull, str(folder), timeout, Event())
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


def starter(level: Level | None, folder: Path) -> str:
    """A denot.toml to start from, guessed from the folder. With no level, it is a submission's."""
    makefile = "".join(_text(folder / name) for name in MAKEFILES)
    targets = {
        program: target
        for target, recipe in _RULE.findall(makefile)
        for program in _LINKED.findall(recipe.replace("$@", target))
    }
    evaluator = _likeliest(targets, "eval|interp") or "eval"
    parser = _likeliest(targets, "prolog|typ") or "prologTerm"
    build = [
        "make",
        # In the Makefile's order, as a later target may lean on what an earlier one has made.
        *dict.fromkeys(target for made, target in targets.items() if made in (evaluator, parser)),
        *[
            f"{variable}={Path(tool).name}"
            for variable, tool in _TOOL.findall(makefile)
            if not os.path.exists(tool) and shutil.which(Path(tool).name)
        ],
    ]
    swipl = _prolog_arguments(folder) or "-s typer.pl -g main"
    guesses: dict[Stage, str] = {
        "run": f'["./{evaluator}", "{{}}"]',
        "check": f"""["sh", "-c", './{parser} "$1" | swipl {swipl}', "sh", "{{}}"]""",
    }
    for stage in guesses:
        if script := script_in(folder, stage):
            guesses[stage] = json.dumps([*script, "{}"])
    lines = [
        f"format = {FORMAT}",
        *[f'level = "{level}"'] * bool(level),
        f"{'' if has_makefile(folder) else '# '}build = {json.dumps(build)}",
        "",
        "[run]  # the evaluator; {} stands for the program's path",
        f"command = {guesses['run']}",
        "",
        "[check]  # the type checker; a pipe needs a shell",
        f"command = {guesses['check']}",
    ]
    return "\n".join(lines) + "\n"


def _prolog_arguments(folder: Path) -> str | None:
    """The checker's file, and the goal that reads a term. With no such goal, a directive does."""
    paths = [*folder.glob("*.pl"), *folder.glob("*/*.pl")]
    if not (name := _likeliest([p.relative_to(folder).as_posix() for p in paths], "typ|check")):
        return None
    text = _text(folder / name)
    goals = [] if "initialization" in text else _READING_GOAL.findall(text)
    return f"-s {name} -g {goals[-1]}" if goals else name


def _likeliest(names: Iterable[str], words: str) -> str | None:
    """Only a name that needs no quotes, in TOML or in a shell."""
    fit = [n for n in names if re.search(words, n.lower()) and re.fullmatch(r"\w[\w./-]*", n)]
    return min(fit, key=lambda name: (len(name), name), default=None)


def _text(path: Path) -> str:
    with suppress(OSError):
        if path.is_file():
            with path.open(encoding="utf-8", errors="replace") as file:
                return file.read(_LONGEST_READ) + "\n"
    return ""

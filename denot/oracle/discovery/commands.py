"""The commands that are worth trying in a version."""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from denot.oracle.discovery.files import is_binary, text_of
from denot.oracle.discovery.probes import PLAIN, Candidate
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.shell import joined, quoted
from denot.oracle.project import MAKEFILES

_TAKES_A_PROGRAM = re.compile(r"\$\{?[1@*]|/dev/stdin|sys\.(?:argv|stdin)|argparse|fileinput")
_PROLOG_COMMENT = re.compile(r"(?s)/\*.*?\*/|%[^\n]*")
_CLAUSE = re.compile(r"(?s)\s*([a-z]\w*)?(\(.*?\))?\s*(?::-(.*))?")
_READS = re.compile(r"\bread\w*\s*\(")
_BYTE_ORDER_MARK = "\xef\xbb\xbf"
_MOST_GOALS = 4


def local(path: Path, folder: Path) -> str:
    """As a command must name it."""
    name = os.path.relpath(path, folder)
    return name if name.startswith("../") else f"./{name}"


def is_script(path: Path) -> bool:
    """One that cleans up is left out, as it would remove what was built."""
    if path.suffix not in ("", ".sh", ".bash", ".py") or path.name in MAKEFILES or is_binary(path):
        return False
    text = text_of(path)
    is_code = bool(path.suffix) or text.startswith("#!") or bool(_TAKES_A_PROGRAM.search(text))
    return is_code and not re.search(r"\b(?:make|dune) +clean|clean\.sh", text)


def takes_a_program(path: Path) -> bool:
    """A script that only goes through a folder of tests does not."""
    return is_script(path) and bool(_TAKES_A_PROGRAM.search(text_of(path)))


def script_command(path: Path) -> tuple[str, ...]:
    """It runs even without the right to execute, or with Windows line ends."""
    text, name = text_of(path), f"./{path.name}"
    first_line = text.partition("\n")[0] if text.startswith("#!") else ""
    if path.suffix == ".py" or "python" in first_line:
        return ("python3", name)
    interpreter = first_line[2:].split()
    if not is_binary(path) and not (interpreter and os.path.exists(interpreter[0])):
        # It names no interpreter, or one of another machine.
        first_line, interpreter = "", ["bash"]
    if not is_binary(path) and "\r\n" in text and interpreter[-1].endswith("sh"):
        return ("bash", "-c", f"""eval "$(tr -d '\\r' < {quoted(name)})\"""", name)
    if is_binary(path) or (first_line and os.access(path, os.X_OK)):
        return (name,)
    return (*interpreter, name)


def joins(printer: Candidate, prolog: Path) -> Iterator[Adapter]:
    """The printer piped into each goal of the Prolog file that may read its term."""
    inner = Path(printer.adapter.folder or "")
    folder = Path(os.path.commonpath([inner, prolog.parent]))
    program, *rest = printer.adapter.command
    words = [local(inner / program, folder) if "/" in program else program, *rest]
    if folder != inner and "/" not in program:
        folder = inner
    source = joined(w for w in words if w != "{}")
    source += ' < "$1"' if printer.adapter.stdin else ' "$1"'
    lines = printer.answer(PLAIN).stdout.strip().splitlines()
    if lines[1:] and re.match(r"\s*(?:\w+\(|\[).*4321", lines[-1]):
        source += " | grep . | tail -n 1"
    term = source if lines[-1].endswith(".") else f"{{ {source}; echo .; }}"
    adapter = Adapter((), "check", folder=str(folder), printer=("sh", "-c", source, "sh", "{}"))
    for goal in _goals(text_of(prolog).removeprefix(_BYTE_ORDER_MARK)):
        swipl = ["swipl", "-q", "-s", os.path.relpath(prolog, folder)]
        swipl += ["-g", goal, "-t", "halt"] if goal else []
        yield replace(adapter, command=("sh", "-c", f"{term} | {joined(swipl)}", "sh", "{}"))


def _goals(text: str) -> list[str | None]:
    """None is for a file that reads the term as it is loaded, or a term that is itself a query."""
    clauses = [
        (found[1], found[2], found[3] or "")
        for clause in re.split(r"\.(?:\s|$)", _PROLOG_COMMENT.sub("", text))
        if (found := _CLAUSE.fullmatch(clause))
    ]
    readers = [name for name, _, body in clauses if _READS.search(body)]
    for _ in range(2):
        calls = "|".join(rf"\b{name}\b" for name in readers if name)
        readers += [name for name, _, body in clauses if calls and re.search(calls, body)]
    if readers:
        goals = [name for name, head, _ in reversed(clauses) if name in readers and not head]
        return list(dict.fromkeys([None] if None in readers else [*goals, None]))[:_MOST_GOALS]
    # The file has no entry point, so the term is given to its predicate for whole programs.
    shapes = ("T)", "T, R), print(R)", "[], T, R), print(R)")
    written = [
        f"read(T), {name}({shapes[commas]}"
        for name, head, _ in clauses
        if name and head and "prog" in name.lower() and (commas := _commas(head)) < len(shapes)
    ]
    return [None, *dict.fromkeys(written)][:_MOST_GOALS]


def _commas(head: str) -> int:
    inner = head[1:-1]
    while (flatter := re.sub(r"[(\[][^()\[\]]*[)\]]", "", inner)) != inner:
        inner = flatter
    return inner.count(",")


def shown(adapter: Adapter, program: str = "FILE") -> str:
    """The command as a person would type it."""
    if adapter.command[:2] == ("sh", "-c") and adapter.command[3:] == ("sh", "{}"):
        return adapter.command[2].replace('"$1"', program)
    words = [program if word == "{}" else quoted(word) for word in adapter.command]
    return " ".join(words) + (f" < {program}" if adapter.stdin else "")

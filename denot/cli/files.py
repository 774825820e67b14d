"""Finding, reading and writing the files that a command line names."""

import os
import sys
from collections.abc import Iterator, Sequence

from returns.result import Failure, Result, Success

from denot.cli.arguments import COMMANDS
from denot.messages.problem import Problem, UsageError
from denot.messages.words import near_miss
from denot.syntax.decoding import MAX_BYTES

STANDARD_STREAM = "-"
Content = Result[bytes, Problem]


def programs(paths: Sequence[str]) -> Iterator[tuple[str, Content]]:
    """Each file with its bytes. A folder stands for every .aps file below it."""
    for path in paths:
        if path == STANDARD_STREAM or not os.path.isdir(path):
            yield path, read(path)
        elif found := _below(path):
            yield from ((file, read(file) if error is None else error) for file, error in found)
        else:
            yield path, _unreadable("no-programs", "this folder holds no .aps file")


def _below(folder: str) -> list[tuple[str, Content | None]]:
    found: list[tuple[str, Content | None]] = []

    def refused(error: OSError) -> None:
        found.append((error.filename, _unreadable("inaccessible", _reason(error))))

    for parent, folders, files in os.walk(folder, onerror=refused):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in files:
            if name.lower().endswith(".aps") and not name.startswith("."):
                path = os.path.join(parent, name)
                # Opening a named pipe would wait for ever.
                is_special = os.path.exists(path) and not os.path.isfile(path)
                problem = _unreadable("inaccessible", "this is not a regular file")
                found.append((path, problem if is_special else None))
    return sorted(found, key=lambda entry: entry[0].split(os.sep))


def read(path: str) -> Content:
    try:
        if path == STANDARD_STREAM:
            return Success(sys.stdin.buffer.read(MAX_BYTES))
        if os.path.isdir(path):
            return _unreadable("inaccessible", "expected one file, found a folder")
        with open(path, "rb") as file:
            return Success(file.read(MAX_BYTES))
    except FileNotFoundError:
        return _unreadable("missing", "there is no such file" + _suggestion(path))
    except (OSError, ValueError) as error:
        return _unreadable("inaccessible", _reason(error))


def write(path: str, text: str, source: str = "") -> None:
    """Write a result, but never over a program."""
    if path == STANDARD_STREAM:
        sys.stdout.write(text)
        return
    try:
        if all(map(os.path.exists, (source, path))) and os.path.samefile(source, path):
            raise UsageError(f"cannot write {path}: it is the program itself")
        if os.path.exists(path) and path.lower().endswith((".aps", ".let", ".expr")):
            raise UsageError(f"cannot write {path}: it is a program")
        with open(path, "w", encoding="utf-8", errors="backslashreplace", newline="\n") as file:
            file.write(text)
    except OSError as error:
        raise cannot_write(path, error) from None


def cannot_write(path: str, error: OSError) -> UsageError:
    return UsageError(f"cannot write {path}: {_reason(error)}")


def _suggestion(path: str) -> str:
    if os.path.isfile(path + ".aps"):
        return f"; did you mean {path}.aps?"
    command = near_miss(path, COMMANDS) if path.isalpha() else None
    return f"; did you mean the command `{command}`?" if command else ""


def _reason(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()


def _unreadable(kind: str, message: str) -> Content:
    return Failure(Problem("unreadable", kind, message))

"""Command lines as a shell reads them, and why one may not start."""

import os
import re
import shlex
import shutil
from collections.abc import Iterable, Sequence


def quoted(word: str) -> str:
    """`word` for any POSIX shell, on one line and with no control character."""
    if word.isprintable():
        return shlex.quote(word)
    body = word.rstrip("\n")
    octets = "".join(
        chr(b) if 32 <= b < 127 and chr(b) not in "\\%'-" else f"\\{b:03o}"
        for b in os.fsencode(body)
    )
    # A substitution drops its final newlines. The default IFS ends with one.
    return f"\"$(printf '{octets}')" + "${IFS#??}" * (len(word) - len(body)) + '"'


def joined(words: Iterable[str]) -> str:
    return " ".join(map(quoted, words))


def start_advice(command: Sequence[str], folder: str | None) -> str | None:
    """What is wrong with the command line itself, or with a script that it names."""
    program = command[0]
    path = os.path.join(folder or "", program)
    if not os.path.isfile(path) and re.search(r"[|<>;&]|\$\(", program):
        script = program.replace("{}", '"$1"')
        return (
            f"no shell reads COMMAND, so name one: -- sh -c {quoted(script)} sh {{}}\n"
            '      where "$1" is the program\'s path'
        )
    if " " in program and not os.path.isfile(path):
        return "no shell reads COMMAND, so give its words separately, without quotes"
    if "/" not in program and not shutil.which(program) and os.path.isfile(path):
        return f"for a file in this folder, write ./{program}"
    for word in command:
        start = _start_of(os.path.join(folder or "", word))
        if (start.startswith(b"#!") or word.endswith(".sh")) and b"\r\n" in start:
            return f"{word} has Windows line ends (CRLF): save it with LF, or run dos2unix on it"
    if "/" in program and (start := _start_of(path)):
        if not os.access(path, os.X_OK):
            return f"{program} is not executable: run chmod +x {quoted(program)}"
        if b"\0" not in start and not start.startswith(b"#!"):
            return f"{program} has no #! line: make #!/bin/sh its very first line"
        interpreter = os.fsdecode(start[2:].split()[0]) if start[2:].split() else ""
        if start.startswith(b"#!") and not os.path.exists(interpreter):
            return f"the #! line of {program} names {interpreter}, which this machine lacks"
    if any(word in ("|", "<", ">", "&&", ";") for word in command):
        return "no shell reads COMMAND, so name one: -- sh -c 'parser \"$1\" | checker' sh {}"
    return None


def _start_of(path: str) -> bytes:
    try:
        if not os.path.isfile(path):
            return b""
        with open(path, "rb") as file:
            return file.read(512)
    except (OSError, ValueError):
        return b""

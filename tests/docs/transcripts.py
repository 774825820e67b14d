"""The `console` blocks of a page, run in order in one scratch folder."""

import os
import re
import shlex
import shutil
import subprocess
import sys

from tests.helpers import ROOT

BLOCK = re.compile(r"^(```console\n)(.*?)(^```$)", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ (.*(?:\n> .*)*)", re.MULTILINE)


def replayed(text, folder):
    """`text`, with what each command prints today below it."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    python = shlex.quote(sys.executable)
    prelude = f'exec 2>&1; denot() {{ {python} -m denot "$@"; }}\n'
    # `python` is also started by `denot test`, where a shell function would not be seen.
    (folder / "bin").mkdir()
    (folder / "bin/python").write_text(f'#!/bin/sh\nexec {python} "$@"\n')
    (folder / "bin/python").chmod(0o755)
    path = f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "COLUMNS": "96", "PYTHONUTF8": "1"}

    here = folder

    def output(command):
        nonlocal here
        if found := re.fullmatch(r"cd (\S+)", command):
            here = here / found[1]
            return ""
        script = prelude + command.replace("\n> ", "\n")
        done = subprocess.run(
            ["sh", "-c", script], cwd=here, env=environment, capture_output=True, timeout=300
        )
        return "".join(f"{line.rstrip()}\n" for line in done.stdout.decode().splitlines())

    def block(found):
        commands = COMMAND.findall(found[2])
        return found[1] + "".join(f"$ {line}\n{output(line)}" for line in commands) + found[3]

    return BLOCK.sub(block, text)

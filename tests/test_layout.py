import ast
import subprocess
import sys

import pytest

from tests.helpers import ROOT

# A part of the package may import only from the rows above its own.
LAYERS = [
    "messages",
    "kernel",
    "syntax",
    "typecheck semantics",
    "rules",
    "engine",
    "languages generation",
    "teaching",
    "oracle",
    "api cli",
    "__init__ __main__",
]
HEIGHTS = {part: height for height, layer in enumerate(LAYERS) for part in layer.split()}


def parts_imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                package, *inner = f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(
                    "."
                )
                if package == "denot" and inner != ["__version__"]:
                    yield inner[0]


def test_imports_point_one_way():
    for path in (ROOT / "denot").rglob("*.py"):
        own = path.relative_to(ROOT).parts[1].removesuffix(".py")
        for part in set(parts_imported_by(path)) - {own}:
            assert HEIGHTS[part] < HEIGHTS[own], f"{path} imports {part}"


WITHOUT_POSIX = """
import os, signal, sys
for module in "fcntl grp pty pwd resource termios tty denot.oracle hypothesis".split():
    sys.modules[module] = None
for name in "fork getuid killpg sched_getaffinity setsid".split():
    vars(os).pop(name, None)
for name in "SIGALRM SIGHUP SIGKILL SIGPIPE alarm setitimer".split():
    vars(signal).pop(name, None)
from denot.__main__ import start
start()
"""


@pytest.mark.parametrize("words", ["run", "run --fast", "check", "compare", "explain"])
def test_the_portable_commands_need_nothing_of_posix(words):
    program = ROOT / "examples/recursion/factorial.aps"
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT_POSIX, *words.split(), program], capture_output=True
    )
    assert done.returncode == 0, done.stderr

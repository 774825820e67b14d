import ast
import subprocess
import sys
from graphlib import TopologicalSorter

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


def imports_of(path):
    """Each name that the file imports from denot, as the words after `denot`."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
            package, *inner = f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(".")
            if package == "denot" and inner != ["__version__"]:
                yield inner


SOURCES = {
    path: path.relative_to(ROOT / "denot").with_suffix("").parts
    for path in (ROOT / "denot").rglob("*.py")
}


def test_imports_point_one_way():
    for path, (own, *_) in SOURCES.items():
        for part in {inner[0] for inner in imports_of(path)} - {own}:
            assert HEIGHTS[part] < HEIGHTS[own], f"{path} imports {part}"


@pytest.mark.parametrize("part", ["teaching", "oracle"])
def test_the_folders_of_a_part_have_no_circle_of_imports(part):
    needs = {}
    for path, own in SOURCES.items():
        if own[0] == part:
            used = {inner[1] for inner in imports_of(path) if inner[0] == part}
            needs.setdefault(own[1], set()).update(used - {own[1]})
    assert any(needs.values())
    TopologicalSorter(needs).prepare()


def test_a_plain_run_loads_nothing_of_the_layers_above():
    script = "import denot, sys; denot.run('[ECHO 1]'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "denot.engine" in loaded
    assert not {"denot.teaching", "denot.oracle", "denot.rules.books"} & set(loaded.split())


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

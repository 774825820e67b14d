import contextlib
import io
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import denot
from denot.cli.main import main

ROOT = Path(__file__).parent.parent
# Those of a sheet are one folder further down: they must not say what they give.
EXAMPLES = sorted(ROOT.glob("examples/*/*.aps"))
DENOT = [sys.executable, "-m", "denot"]


class Ran(NamedTuple):
    code: int
    out: str
    err: str


def cli(*words):
    """The command line, in this process."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = main([str(word) for word in words])
    return Ran(code, out.getvalue(), err.getvalue())


def process(*words, stdin="", cwd=None, **environment):
    """The command line, in a process of its own."""
    done = subprocess.run(
        [*DENOT, *map(str, words)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=os.environ | environment,
        timeout=120,
    )
    assert "Traceback" not in done.stderr
    return Ran(done.returncode, done.stdout, done.stderr)


def saved(folder, text, name="p.aps"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def echoed(source, engine="equations", **options):
    outcome = denot.run(source, engine=engine, **options)
    assert outcome.error is None
    return list(outcome.output)


def snapshot(path, text):
    """Compare with a file that was read before it was committed. DENOT_UPDATE=1 writes it anew."""
    if os.environ.get("DENOT_UPDATE"):
        path.write_text(text, encoding="utf-8")
    assert text == path.read_text(encoding="utf-8")

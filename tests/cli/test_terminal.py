"""Whatever the environment says of the terminal's size, every command says all it has to."""

import errno
import os
import subprocess
import sys

import pytest

from denot.cli.terminal import DEFAULT_WIDTH, NARROWEST, WIDEST, width_of
from tests.helpers import DENOT, ROOT, cli

PROGRAM = ROOT / "examples/binding/1-six-or-47.aps"
WIDTHS = dict.fromkeys(["0", "-3", "", "wide", "²", "7.5"], DEFAULT_WIDTH)
WIDTHS |= {"1": NARROWEST, "72": 72, "9" * 30: WIDEST}


@pytest.mark.parametrize("size", WIDTHS)
@pytest.mark.parametrize(
    ("words", "said"),
    [(["explain", PROGRAM], "(PROG)"), (["compare", PROGRAM], "47"), (["test", "-h"], "--level")],
)
def test_any_size_in_the_environment(size, words, said, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(WIDTHS[size]))
    plain = cli(*words)
    monkeypatch.setenv("COLUMNS", size)
    monkeypatch.setenv("LINES", size)
    ran = cli(*words)
    assert said in ran.out and ran.code == plain.code
    assert ran.out == plain.out or "-h" in words


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
@pytest.mark.parametrize(("columns", "width"), [(0, DEFAULT_WIDTH), (2, NARROWEST), (64, 64)])
def test_a_terminal_of_any_size(columns, width, monkeypatch):
    import termios

    monkeypatch.setenv("COLUMNS", "0")
    ours, theirs = os.openpty()
    with open(ours), open(theirs, "w") as terminal:
        termios.tcsetwinsize(theirs, (0, columns))
        assert width_of(terminal) == width


@pytest.mark.parametrize(("platform", "code"), [("win32", 141), ("linux", 2)])
def test_on_windows_an_invalid_argument_is_a_closed_pipe(platform, code, monkeypatch):
    def closed(options):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("denot.cli.run.execute", closed)
    monkeypatch.setattr(sys, "platform", platform)
    ran = cli("run", PROGRAM)
    assert (ran.code, bool(ran.err)) == (code, code == 2)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_standard_output_is_named():
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [*DENOT, "run", "-"], input=b"[ECHO 1]", stdout=full, stderr=subprocess.PIPE
        )
    assert (done.returncode, b"standard output: no space" in done.stderr) == (2, True)

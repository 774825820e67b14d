"""Writing to the person at the terminal."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, TextIO

from denot.messages.problem import Problem
from denot.messages.render import render

if TYPE_CHECKING:
    from rich.console import Console

PATIENCE_SECONDS = 2.0
DEFAULT_WIDTH, NARROWEST, WIDEST = 100, 30, 10_000


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def is_closed_pipe(error: OSError) -> bool:
    """Windows reports a closed pipe as an invalid argument."""
    is_windows_way = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or is_windows_way


def say(text: str) -> None:
    # If standard error itself is closed or full, there is nowhere left to say so.
    with suppress(OSError):
        print(text, file=sys.stderr, flush=True)


def complain(problem: Problem, file: str) -> None:
    sys.stdout.flush()
    say(render(problem, file, wants_colour(sys.stderr)))


def print_json(value: object) -> None:
    import json

    print(json.dumps(value), flush=True)


def width_of(stream: TextIO) -> int:
    """COLUMNS, or else the terminal's width. Either may be 0, which means that it is not known."""
    columns = 0
    with suppress(ValueError):
        columns = int(os.environ.get("COLUMNS", ""))
    if columns <= 0 and stream.isatty():
        with suppress(OSError, ValueError):
            columns = os.get_terminal_size(stream.fileno()).columns
    return min(max(columns, NARROWEST), WIDEST) if columns > 0 else DEFAULT_WIDTH


def console(stream: TextIO) -> "Console":
    """A rich console that takes no text for markup."""
    from rich.console import Console

    class PipeAwareConsole(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError

    return PipeAwareConsole(
        file=stream,
        color_system="auto" if wants_colour(stream) else None,
        # Given both, rich reads neither COLUMNS nor LINES. Nothing that we draw needs the height.
        width=width_of(stream),
        height=25,
        markup=False,
        highlight=False,
        emoji=False,
    )


@contextmanager
def sign_of_life(text: str) -> Iterator[None]:
    """Say `text` once, on a terminal, if the work inside takes long."""
    if not sys.stderr.isatty():
        yield
        return
    from threading import Timer

    timer = Timer(PATIENCE_SECONDS, say, [text])
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()

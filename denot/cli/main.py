"""The entry point: pick the command, and end cleanly whatever happens."""

import errno
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from denot.cli.arguments import COMMANDS, overview, parse_arguments
from denot.cli.terminal import complain, is_closed_pipe, say
from denot.kernel.room import headroom
from denot.messages.problem import EXIT_CODES, Refusal, UsageError
from denot.messages.words import printable

INTERRUPTED = 130
# What a shell reports for a command that SIGPIPE ended.
PIPE_CLOSED = 141


def main(arguments: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if arguments is None else list(arguments)
    _prepare_streams()
    try:
        with headroom():
            code = _dispatch(words)
        sys.stdout.flush()
    except KeyboardInterrupt:
        say("interrupted")
        return INTERRUPTED
    except Refusal as refusal:
        complain(refusal.problem, "denot")
        return EXIT_CODES[refusal.problem.status]
    except UsageError as error:
        return _fail(str(error))
    except OSError as error:
        _discard_output()
        return PIPE_CLOSED if is_closed_pipe(error) else _fail(_described(error))
    return code


def _fail(message: str) -> int:
    say("\n".join(map(printable, f"denot: {message}".split("\n"))))
    return 2


def _described(error: OSError) -> str:
    """The commands name the files that they write, so a full disk here is standard output's."""
    if not error.strerror:
        return str(error)
    is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    place = error.filename or ("cannot write to standard output" if is_full else "system error")
    return f"{place}: {error.strerror.lower()}"


def _dispatch(words: list[str]) -> int:
    if words in ([], ["-h"], ["--help"], ["help"]):
        print(overview(), file=sys.stdout if words else sys.stderr)
        return 0 if words else 2
    if len(words) == 2 and words[0] == "help" and words[1] in COMMANDS:
        words = [words[1], "--help"]
    try:
        options = parse_arguments(words)
    except SystemExit as exit:
        return exit.code if isinstance(exit.code, int) else 2
    # Each command imports what only it needs.
    code: int = import_module(f"denot.cli.{options.command}").execute(options)
    return code


def _prepare_streams() -> None:
    for name in ("stdin", "stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            mode = "r" if name == "stdin" else "w"
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
        elif name != "stdin" and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _discard_output() -> None:
    """Python flushes standard output once more on its way out, and would complain."""
    with suppress(OSError):
        sys.stdout.flush()
        return
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

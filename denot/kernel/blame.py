"""Reports an error in an extension at its line in that file, without denot's own traceback."""

import linecache
import os
from collections.abc import Container
from traceback import walk_tb

from denot.kernel.language import Layer
from denot.messages.problem import Problem, Refusal
from denot.messages.render import render
from denot.messages.source import Source, Span


class ExtensionError(Refusal, ValueError):
    def __str__(self) -> str:
        return render(self.problem, "extension")


def shown(path: str) -> str:
    return os.path.relpath(path) if path.startswith(os.getcwd() + os.sep) else path


def line_of(file: str, number: int, needle: str = "") -> Span | None:
    """The position of the text `needle` in `file`. If it is not there, that of line `number`."""
    linecache.checkcache(file)
    source = Source(shown(file), "".join(linecache.getlines(file)))
    if needle and (start := source.text.find(needle)) >= 0:
        return Span(source, start, start + len(needle))
    if not (source.text and 0 < number <= len(source.line_starts)):
        return None
    line, start = source.line(number), source.line_starts[number - 1]
    return Span(source, start + len(line) - len(line.lstrip()), start + len(line))


def error_at(message: str, span: Span | None, hint: str | None = None) -> ExtensionError:
    return ExtensionError(Problem("unreadable", "extension", message, span, hint=hint))


def extension_error(
    message: str, layer: Layer, needle: str = "", hint: str | None = None
) -> ExtensionError:
    return error_at(message, line_of(*layer.place, needle), hint)


def blamed(
    error: BaseException, files: Container[str], otherwise: Span | None, hint: str | None = None
) -> ExtensionError:
    """Report `error` at the last line of `files` that appears in its traceback."""
    places = [(frame.f_code.co_filename, line) for frame, line in walk_tb(error.__traceback__)]
    own = [place for place in places if place[0] in files]
    message = f"{type(error).__name__}: {error}".removesuffix(": ")
    if isinstance(error, ImportError):
        message = message.removesuffix(f" ({error.path})")
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        own, message = [(error.filename, error.lineno)], f"{type(error).__name__}: {error.msg}"
    return error_at(message, line_of(*own[-1]) if own else otherwise, hint)

"""A problem as the text that a terminal shows."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from unicodedata import combining, east_asian_width

from denot.messages.problem import Note, Problem, Status
from denot.messages.source import Span
from denot.messages.words import count, printable, shortened

TITLES: dict[Status, str] = {
    "ok": "ok",
    "runtime-error": "run-time error",
    "unreadable": "cannot read",
    "syntax-error": "syntax error",
    "type-error": "type error",
    "limit": "limit reached",
}
LINE_WIDTH = 100
CALLS_SHOWN = 5
_BOLD, _RED, _BLUE = "1", "1;31", "1;34"


def render(problem: Problem, file: str, colour: bool = False) -> str:
    """The headline, then the marked source lines, the calls, the rule and the hint."""
    span, margin = problem.span, ""
    place, title = f"{span or file}:", f"{_title(problem)}:"
    headline = [(_BOLD, place), (_RED, title), (_BOLD, problem.message)]
    lines = [" ".join(_paint(style, text, colour) for style, text in headline)]
    if span:
        lines += marked_lines(Note(span, problem.label), problem.notes, colour)
        margin = _margin([Note(span, ""), *problem.notes])
    remarks = list(_calls(problem.calls))
    remarks += [f"rule {problem.rule} does not apply"] if problem.rule else []
    remarks += [f"hint: {problem.hint}"] if problem.hint else []
    lines += [f" {margin} {_paint(_BLUE, '=', colour)} {printable(remark)}" for remark in remarks]
    return "\n".join(lines)


def _title(problem: Problem) -> str:
    is_of_an_extension = problem.kind in ("extension", "missing-rule", "disagreement")
    return "error in the extension" if is_of_an_extension else TITLES[problem.status]


def marked_lines(main: Note, notes: Sequence[Note], colour: bool = False) -> Iterator[str]:
    """Each place on its source line, with ^ under the main one and - under the others."""
    margin, shown = _margin([main, *notes]), None
    for note in (main, *notes):
        span = note.span
        text, before, width = _excerpt(span)
        if span.source is not main.span.source:
            yield f" {margin} {_paint(_BLUE, f'in {span.source.name}', colour)}"
        if (span.line, text) != shown:
            yield f" {_paint(_BLUE, f'{span.line:>{len(margin)}} |', colour)} {text}".rstrip()
        shown = (span.line, text)
        sign, style = ("^", _RED) if note is main else ("-", _BLUE)
        underline = _paint(style, f"{sign * width} {note.label}".rstrip(), colour)
        yield f" {margin} {_paint(_BLUE, '|', colour)} {' ' * before}{underline}"


def _paint(style: str, text: str, colour: bool) -> str:
    return f"\x1b[{style}m{printable(text)}\x1b[0m" if colour else printable(text)


def _margin(notes: Sequence[Note]) -> str:
    return " " * max(len(str(note.span.line)) for note in notes)


def _excerpt(span: Span) -> tuple[str, int, int]:
    """The line where `span` starts, safe to print; the width before the span; the span's width."""
    line, start = span.source.line(span.line), span.column - 1
    end = min(start + span.end - span.start, len(line))
    before, marked, after = line[:start], line[start:end], line[end:]
    if len(line) > LINE_WIDTH:
        room = LINE_WIDTH // 3
        before = before if len(before) <= room else "…" + before[-room:]
        if len(marked) > room:
            marked, after = marked[:room] + "…", ""
        after = after if len(after) <= room else after[:room] + "…"
    before, marked, after = (
        printable(part.replace("\t", "    ")) for part in (before, marked, after)
    )
    return before + marked + after, _width(before), max(_width(marked), 1)


def _width(text: str) -> int:
    return sum(1 + (east_asian_width(letter) in "WF") for letter in text if not combining(letter))


def _calls(calls: tuple[Span, ...]) -> Iterator[str]:
    """The innermost calls. Consecutive calls from the same place share one line."""
    runs = [(span, len(list(run))) for span, run in groupby(calls)]
    for span, length in runs[:CALLS_SHOWN]:
        times = f", {length:,} times" if length > 1 else ""
        yield f"in the call {shortened(span.text)} at line {span.line}, column {span.column}{times}"
    if rest := sum(length for _, length in runs[CALLS_SHOWN:]):
        yield f"and in {count(rest, 'more call')}"

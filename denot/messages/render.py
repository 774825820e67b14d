"""A problem as the text that a terminal shows."""

from collections.abc import Iterator
from itertools import groupby
from unicodedata import combining, east_asian_width

from denot.messages.problem import Problem, Status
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

    def paint(style: str, text: str) -> str:
        return f"\x1b[{style}m{printable(text)}\x1b[0m" if colour else printable(text)

    span = problem.span
    title = paint(_RED, TITLES[problem.status] + ":")
    lines = [f"{paint(_BOLD, f'{span or file}:')} {title} {paint(_BOLD, problem.message)}"]
    marks = [(span, "^", _RED, problem.label)] if span else []
    marks += [(note.span, "-", _BLUE, note.label) for note in problem.notes]
    margin = " " * max([len(str(mark[0].line)) for mark in marks], default=0)
    shown = None
    for place, sign, style, label in marks:
        text, before, width = excerpt(place)
        if span and place.source is not span.source:
            lines.append(f" {margin} {paint(_BLUE, f'in {place.source.name}')}")
        if (place.line, text) != shown:
            lines.append(f" {paint(_BLUE, f'{place.line:>{len(margin)}} |')} {text}".rstrip())
        shown = (place.line, text)
        underline = paint(style, f"{sign * width} {label}".rstrip())
        lines.append(f" {margin} {paint(_BLUE, '|')} {' ' * before}{underline}")
    remarks = list(_calls(problem.calls))
    remarks += [f"rule {problem.rule} does not apply"] if problem.rule else []
    remarks += [f"hint: {problem.hint}"] if problem.hint else []
    lines += [f" {margin} {paint(_BLUE, '=')} {printable(remark)}" for remark in remarks]
    return "\n".join(lines)


def excerpt(span: Span) -> tuple[str, int, int]:
    """The line where `span` starts, safe to print; the width before the span, and its own."""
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
    """The innermost calls. A run of calls from one place takes one line."""
    runs = [(span, len(list(run))) for span, run in groupby(calls)]
    for span, length in runs[:CALLS_SHOWN]:
        times = f", {length:,} times" if length > 1 else ""
        yield f"in the call {shortened(span.text)} at line {span.line}, column {span.column}{times}"
    if rest := sum(length for _, length in runs[CALLS_SHOWN:]):
        yield f"and in {count(rest, 'more call')}"

"""A way out of an error. One that gives corrected text is tried before it is offered."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from denot.messages.problem import Note, Problem
from denot.messages.source import Source, Span
from denot.messages.words import shortened

_LONGEST_CORRECTION = 100


class Edit(NamedTuple):
    """`text` in the place of `span`."""

    span: Span
    text: str

    def applied(self) -> Source:
        source, start, end = self.span
        return Source(source.name, source.text[:start] + self.text + source.text[end:])

    def moved(self, span: Span) -> tuple[int, int]:
        """Where `span` starts and ends afterwards. If the edit touches it, it takes the edit in."""
        _, start, end = self.span
        growth = len(self.text) - (end - start)
        if span.start >= end:
            return span.start + growth, span.end + growth
        if span.end <= start:
            return span.start, span.end
        return min(span.start, start), max(span.end, end) + growth


class Hint(NamedTuple):
    text: str
    edit: Edit | None = None
    notes: tuple[Note, ...] = ()


def correction(why: str, span: Span, text: str, *notes: Note) -> Hint:
    return Hint(f"{why}: write `{shortened(text, _LONGEST_CORRECTION)}`", Edit(span, text), notes)


def with_first_that_helps(
    problem: Problem, hints: Iterable[Hint], helps: Callable[[Edit], bool]
) -> Problem | None:
    for hint in hints:
        if hint.edit is None or helps(hint.edit):
            return replace(problem, hint=hint.text, notes=problem.notes + hint.notes)
    return None

"""Advice on how to fix an error. A correction of the text is tested before it is offered."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from denot.messages.problem import Note, Problem
from denot.messages.source import Source, Span
from denot.messages.words import shortened

_LONGEST_CORRECTION = 100


class Edit(NamedTuple):
    """Replace the text of `span` with `text`."""

    span: Span
    text: str

    def applied(self) -> Source:
        source, start, end = self.span
        return Source(source.name, source.text[:start] + self.text + source.text[end:])

    def moved(self, span: Span) -> tuple[int, int]:
        """The bounds of `span` after the edit. If the two overlap, they cover the new text too."""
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

"""The part of a trace that is about the phrase at one place in the text."""

from dataclasses import replace
from typing import NamedTuple

from denot.kernel.judgement import Judgement
from denot.messages.words import count, quoted
from denot.rules.phrases import Argument, Commands
from denot.syntax import tree
from denot.teaching.derivation.trace import Trace


class Position(NamedTuple):
    """A place in the text. `visit` says which time the run reaches it, counted from 1."""

    line: int
    column: int | None = None
    visit: int = 1

    def __str__(self) -> str:
        return f"line {self.line}" + ("" if self.column is None else f", column {self.column}")


class NothingThere(Exception):
    """No judgement is about a phrase at that position."""


def excerpt(trace: Trace, at: Position, keeps_error: bool = False) -> Trace:
    """The derivation of one visit to a phrase. An error that comes later is only mentioned."""
    phrase = _phrase_at(trace.root.phrase, at)
    visits = visits_to(trace, phrase)
    if not visits:
        raise NothingThere(_why_not(trace, phrase))
    if not 1 <= at.visit <= len(visits):
        times = "once" if len(visits) == 1 else count(len(visits), "time")
        raise NothingThere(
            f"there is no visit {at.visit}: the derivation reaches {_described(phrase)} "
            f"only {times}{_stop(trace)}"
        )
    judgement = visits[at.visit - 1]
    title = f"{trace.title}, at {_start(phrase)}"
    if at.visit > 1:
        title += f", visit {at.visit} of {len(visits)}"
    trace = replace(trace, title=title, root=judgement, is_excerpt=True)
    if trace.error and judgement.proved and not keeps_error:
        return replace(trace, error=None, remark=f"Later, the run stops: {trace.error.message}.")
    return trace


def visits_to(trace: Trace, phrase: tree.Phrase) -> list[Judgement]:
    """The judgements about `phrase`, in the order in which they start."""
    there = [judgement for judgement in trace.root.walk() if judgement.phrase.span == phrase.span]
    exact = [judgement for judgement in there if judgement.phrase is phrase]
    # The type checker reads the name in a place as a new expression with the same span.
    return exact or [judgement for judgement in there if isinstance(judgement.phrase, tree.Name)]


def _start(phrase: tree.Phrase) -> Position:
    return Position(phrase.span.line, phrase.span.column)


def _phrase_at(whole: tree.Phrase, at: Position) -> tree.Phrase:
    """The outermost phrase that starts there. With no column, a block is the last choice."""
    kinds = tree.Program | tree.Block | tree.Command | tree.Expr | tree.Place
    phrases = [phrase for phrase in tree.walk(whole) if isinstance(phrase, kinds)]
    on_line = [phrase for phrase in phrases if phrase.span.line == at.line]
    if not on_line:
        lines = len(whole.span.source.text.rstrip().split("\n"))
        nearest = min((phrase.span.line for phrase in phrases), key=lambda n: abs(n - at.line))
        why = f"the file has {count(lines, 'line')}" if at.line > lines else f"try line {nearest}"
        raise NothingThere(f"no phrase starts on line {at.line}: {why}")
    if at.column is None:
        return min(on_line, key=lambda phrase: isinstance(phrase, tree.Program | tree.Block))
    column = at.column
    phrase = min(on_line, key=lambda phrase: abs(phrase.span.column - column))
    if phrase.span.column != column:
        raise NothingThere(f"no phrase starts at {at}: the nearest is {_described(phrase)}")
    return phrase


def _described(phrase: tree.Phrase) -> str:
    return f"{quoted(phrase.span.text)} at {phrase.span.line}:{phrase.span.column}"


def _why_not(trace: Trace, phrase: tree.Phrase) -> str:
    for judgement in trace.root.walk():
        outer = judgement.phrase
        if isinstance(outer, Commands | Argument) or not judgement.proved:
            continue
        if any(getattr(outer, part, None) is phrase for part in ("function", "place")):
            return f"{_described(phrase)} is only a side condition: try {_described(outer)}"
    return f"the derivation never reaches {_described(phrase)}{_stop(trace)}"


def _stop(trace: Trace) -> str:
    return f", as it stops first: {trace.error.message}" if trace.error else ""

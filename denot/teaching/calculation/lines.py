"""Turns a trace into lines: chains of equal terms, with their side calculations indented."""

from dataclasses import dataclass
from typing import Literal

from denot.kernel.judgement import Judgement
from denot.messages.words import count
from denot.syntax import tree
from denot.teaching.calculation.working import Step, Working
from denot.teaching.derivation.inference import (
    MAX_FOLDED_DEPTH,
    how_to_see_more,
    levels_within,
    stop_mark,
)
from denot.teaching.derivation.trace import Trace

MAX_EQUATIONS = 1_500
# In a calculation that is too long, a chain keeps this many equations at each end.
ENDS_KEPT = 20

Mark = Literal["failed", "stopped", "folded", "cut"]
_STOPS = {"failed": "no equation applies", "stopped": "a limit stopped the run"}


@dataclass(frozen=True)
class Line:
    """`by` is the equation that leads to `term`. The first line of a chain has none."""

    depth: int
    term: str
    by: str | None = None
    note: str = ""
    mark: Mark | None = None

    @property
    def stops(self) -> bool:
        return self.mark in _STOPS

    @property
    def starts(self) -> bool:
        return not (self.by or self.stops)

    @property
    def reason(self) -> str:
        return ", ".join(filter(None, [self.by, self.note]))

    def as_json(self) -> dict[str, object]:
        extras = {name: text for name in ("note", "mark") if (text := getattr(self, name))}
        return {"depth": self.depth, "term": self.term, "by": self.by, **extras}


def lines_of(
    trace: Trace, working: Working, depth: int | None = None, most: int = MAX_EQUATIONS
) -> tuple[tuple[Line, ...], str | None]:
    """The lines of `depth` levels, or up to `most` equations, and a notice of what is omitted."""
    writer = _Writer(trace, working)
    widths = writer.widths()
    writer.cuts = not depth and sum(widths) > most
    writer.levels = depth or levels_within(writer.widths(), most)
    writer.shows_failure = not depth
    writer.write(trace.root, 0)
    ending = working.written_out(trace.root) if trace.root.proved else None
    if ending and ending.term != writer.lines[-1].term:
        writer.add(0, ending, trace.root)
    notice = f"{writer.shown:,} of {count(sum(widths), 'equation')} are shown. "
    notice += how_to_see_more(len(widths))
    return tuple(writer.lines), notice if writer.shown < sum(widths) else None


class _Writer:
    def __init__(self, trace: Trace, working: Working) -> None:
        self._trace, self._working = trace, working
        self.levels, self.cuts, self.shows_failure = 1, False, False
        self.lines: list[Line] = []
        self.shown = 0

    def widths(self) -> list[int]:
        """How many equations each level has."""
        widths, starts = [], [self._trace.root]
        while starts:
            links = [link for start in starts for part in self._chain(start) for link in part]
            widths.append(len(links))
            starts = [side for link in links for side in self._working.sides(link)]
            starts = [side for side in starts if not _is_immediate(side)]
            if not starts and any(map(self._working.has_aside, links)):
                widths.append(0)
        return widths

    def write(self, start: Judgement, depth: int) -> None:
        head, tail = self._chain(start)
        self.lines.append(Line(depth, self._working.term(start)))
        for link in head:
            self._link(link, depth)
        if tail:
            whole = self._links(start)
            rule = self._rule(whole[-len(tail) - 1])
            note = f"after {count(len(whole) - len(head) - len(tail), 'equation')} left out"
            self.lines.append(Line(depth, self._working.term(tail[0]), rule, note, "cut"))
        for link in tail:
            self._link(link, depth)

    def add(self, depth: int, step: Step, link: Judgement, mark: Mark | None = None) -> None:
        self.lines.append(Line(depth, step.term, step.by or self._rule(link), step.note, mark))

    def _links(self, start: Judgement) -> list[Judgement]:
        links = [start]
        while following := self._working.continuation(links[-1]):
            links.append(following)
        return links

    def _chain(self, start: Judgement) -> tuple[list[Judgement], list[Judgement]]:
        """The judgements shown before and after the cut. A short chain is not cut."""
        links = self._links(start)
        is_cut = self.cuts and len(links) > 3 * ENDS_KEPT
        return (links[:ENDS_KEPT], links[-ENDS_KEPT:]) if is_cut else (links, [])

    def _link(self, link: Judgement, depth: int) -> None:
        working, facts, is_open = self._working, [], depth + 1 < self.levels
        mark: Mark | None = None
        self.shown += 1
        for step in working.opening(link):
            self.add(depth, step, link)
        for side in working.sides(link):
            leads_to_failure = self.shows_failure and not side.proved and depth < MAX_FOLDED_DEPTH
            if _is_immediate(side):
                facts += [] if isinstance(side.phrase, tree.Number) else [working.fact(side, link)]
            elif is_open or leads_to_failure:
                self.write(side, depth + 1)
            elif side.proved:
                facts.append(working.fact(side, link))
                mark = "folded"
            else:
                self._stop(depth, [], f" in {working.term(side)}")
            if not side.proved:
                return
        if link.fails:
            self._stop(depth, facts)
            return
        if (aside := working.aside(link)) and is_open:
            self.lines.append(Line(depth + 1, aside[0].term, None, aside[0].note))
            self.add(depth + 1, aside[1], link)
        first, *others = working.steps(link)
        first = first._replace(facts=[*facts, *first.facts])
        if aside and not is_open:
            unfolded = f"{aside[0].term} = {aside[1].term}"
            first = first._replace(facts=[*first.facts, unfolded], definitions=aside[1].definitions)
        self.add(depth, first, link, mark)
        for step in others:
            self.add(depth, step, link)

    def _stop(self, depth: int, facts: list[str], where: str = "") -> None:
        error, mark = self._trace.error, stop_mark(self._trace)
        why = f"{_STOPS[mark]}{where}: {error.message if error else ''}"
        here = f", with {' and '.join(facts)}" if facts else ""
        self.lines.append(Line(depth, "?", None, why + here, mark))

    def _rule(self, link: Judgement) -> str:
        rule = self._trace.book.rule_of(link)
        assert rule, "the run went on from here"
        return rule.name


def _is_immediate(judgement: Judgement) -> bool:
    """A number or a name needs no calculation of its own."""
    return judgement.proved and not tree.children(judgement.phrase)

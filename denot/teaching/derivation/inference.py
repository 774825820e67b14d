"""A derivation as it is shown: each node checked and named, the deepest parts folded."""

from collections import deque
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Literal

from denot.engine.outcome import Rows
from denot.kernel.judgement import Judgement
from denot.messages.advice import advice
from denot.messages.problem import Problem, Status
from denot.messages.source import Source, caption_of
from denot.messages.words import count
from denot.syntax.printer import brief
from denot.teaching.derivation.trace import Blackboard, Trace

MAX_NODES = 5_000
# A folded tree is kept shallow too, so that JSON parsers can read it.
MAX_FOLDED_DEPTH = 200
PHRASE_WIDTH = 52
RESULT_WIDTH = 160
ENTRIES_IN_PLACE = 40

Mark = Literal["failed", "stopped", "folded"]
MARK_TEXTS: dict[Mark, str] = {
    "failed": "no rule proves this",
    "stopped": "a limit stopped the run here",
    "folded": "premises folded",
}


@dataclass(frozen=True, eq=False, repr=False)
class Inference:
    """One bar of a derivation. `rule` is None where the run stopped."""

    rule: str | None
    before: str
    phrase: str
    after: str
    premises: tuple["Inference", ...]
    mark: Mark | None

    @property
    def judgement(self) -> str:
        return self.before + self.phrase + self.after

    def __repr__(self) -> str:
        return f"<Inference {self.rule}: {self.judgement}>"

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle a flat list, because `pickle` recurses in C and a loop's derivation is deep."""
        nodes = [self]
        for node in nodes:
            nodes += node.premises
        bars = [(n.rule, n.before, n.phrase, n.after, len(n.premises), n.mark) for n in nodes]
        return _rebuilt, (bars,)


def _rebuilt(bars: list[tuple[str | None, str, str, str, int, Mark | None]]) -> Inference:
    """The tree whose nodes these are, level by level."""
    made: deque[Inference] = deque()
    for rule, before, phrase, after, arity, mark in reversed(bars):
        premises = [made.popleft() for _ in range(arity)]
        made.append(Inference(rule, before, phrase, after, tuple(premises[::-1]), mark))
    return made[0]


@dataclass(frozen=True)
class Sheet:
    """All that a drawing shows. There is no `root` for a program that does not parse.

    `in_place` has the full text of each short name, which the page shows under the pointer.
    """

    file: str
    error: Problem | None
    root: Inference | None = None
    title: str = "No derivation"
    legend: Rows = field(default=(), repr=False)
    notice: str | None = field(default=None, repr=False)
    source: Source | None = field(default=None, repr=False)
    in_place: Rows = field(default=(), repr=False)

    @property
    def caption(self) -> str:
        return caption_of(self.file)

    @property
    def status(self) -> Status:
        return self.error.status if self.error else "ok"


def framing(trace: Trace, blackboard: Blackboard, notice: str | None) -> Sheet:
    """The title, the legend and the notice of a drawing. Call it after `blackboard` has drawn."""
    legend = blackboard.flat_legend() if trace.is_excerpt else blackboard.legend()
    notice = " ".join(filter(None, [notice, trace.remark])) or None
    source, in_place = trace.root.phrase.span.source, blackboard.flat_legend(ENTRIES_IN_PLACE)
    return Sheet(source.name, trace.error, None, trace.title, legend, notice, source, in_place)


def stop_mark(trace: Trace) -> Mark:
    return "stopped" if trace.error and trace.error.status == "limit" else "failed"


def sheet_of(trace: Trace, depth: int | None = None, most: int = MAX_NODES) -> Sheet:
    """Show `depth` levels, or up to `most` nodes. The path to a failure is not folded."""
    widths, level = [], [trace.root]
    while level:
        widths.append(len(level))
        level = [premise for judgement in level for premise in judgement.premises]
    total, shown = sum(widths), 0
    last_level = depth or levels_within(widths, most)
    keeps_failure = not depth and _failure_depth(trace.root) <= MAX_FOLDED_DEPTH

    def inference(judgement: Judgement, level: int) -> Inference:
        nonlocal shown
        shown += 1
        rule, before = trace.book.rule_of(judgement), trace.blackboard.before(judgement)
        is_open = level < last_level or (keeps_failure and not judgement.proved)
        premises = [inference(premise, level + 1) for premise in judgement.premises if is_open]
        mark: Mark | None = "folded" if judgement.premises and not is_open else None
        after = trace.blackboard.after(judgement)
        after = after if len(after) <= RESULT_WIDTH else after[:RESULT_WIDTH] + "…"
        phrase = brief(judgement.phrase, PHRASE_WIDTH)
        name, mark = (rule.name, mark) if rule else (None, stop_mark(trace))
        return Inference(name, before, phrase, after, tuple(premises), mark)

    root, notice = inference(trace.root, 1), None
    if shown < total:
        notice = (
            f"{shown:,} of {count(total, 'judgement')} are shown, in {count(last_level, 'level')}. "
            + how_to_see_more(len(widths))
        )
    return replace(framing(trace, trace.blackboard, notice), root=root)


def how_to_see_more(levels: int) -> str:
    return advice(
        flag=f"To see more, raise `--depth`: {levels} shows them all.",
        control="To see them all, try a smaller program or smaller numbers.",
    )


def levels_within(widths: list[int], most: int) -> int:
    if sum(widths) <= most:
        return len(widths)
    return min(max(sum(total <= most for total in accumulate(widths)), 1), MAX_FOLDED_DEPTH)


def _failure_depth(judgement: Judgement) -> int:
    depth = 1
    while judgement.premises and not judgement.premises[-1].proved:
        judgement, depth = judgement.premises[-1], depth + 1
    return depth

"""A run as a series of events: a judgement starts, or it ends.

Each event leaves a mark, a number that sums up what is compared. Two runs diverge at the first
event whose marks differ. Keeping the events themselves would take too much memory, so a run is
replayed when some of them are needed.
"""

from abc import ABC, abstractmethod
from array import array
from collections.abc import Container
from contextlib import suppress
from copy import copy
from sys import maxsize
from typing import Any, NamedTuple, Self

from denot.engine.outcome import Outcome, Rows
from denot.engine.settings import Settings
from denot.kernel.judgement import Judgement
from denot.semantics.state import State
from denot.teaching.comparison.sides import Reached
from denot.teaching.derivation.recorder import Recorder

# Checking a rule needs its premises. PROG in APS0 also needs the premises of those.
_DEPTH_RECORDED = 2


class Event(NamedTuple):
    judgement: Judgement
    ends: bool = False

    @property
    def σ(self) -> State:
        σ: State = self.judgement.after if self.ends else self.judgement.before
        return σ


class _Enough(Exception):
    pass


class Watch(Recorder, ABC):
    """One side of a comparison. `key` names it in JSON, and `title` in a table."""

    def __init__(self, key: str, title: str, phrase: Any, settings: Settings) -> None:
        self.key, self.title, self.phrase, self.settings = key, title, phrase, settings

    @abstractmethod
    def evaluate(self, is_watched: bool = True) -> Outcome:
        """Run the program, inside this recorder unless only its outcome is needed."""

    @abstractmethod
    def mark(self, event: Event) -> int | None:
        """The number by which the event is compared, or None to leave it out of the series."""

    def variables(self, cells: int) -> Rows:
        """The top-level variables after the run, with that many cells of each vector."""
        return ()

    def run(self, wanted: Container[int] = (), last: int = -1, recorded: int = maxsize) -> Self:
        """Keep the `wanted` events, and the premises of the judgement that starts at `recorded`."""
        Recorder.__init__(self)
        self._wanted, self._last, self._recorded = wanted, last, recorded
        # The index at which each open judgement started; for each event, that of the innermost.
        self._starts, self._within, self._floor = [0], array("q"), 0
        self.marks, self.kept = array("q"), dict[int, Event]()
        with suppress(_Enough):
            self.outcome = self.evaluate()
        return self

    def replay(self, wanted: set[int]) -> dict[int, Event]:
        return copy(self).run(wanted, max(wanted)).kept

    def in_progress(self, index: int) -> tuple[Judgement, Event | None]:
        """The judgement being proved just before that event, and the event if the run has it."""
        start = self._within[index] if index < len(self.marks) else self._starts[-1]
        kept = copy(self).run({start, index}, recorded=start).kept
        return kept[start].judgement, kept.get(index)

    def _start(self, judgement: Judgement) -> None:
        index, depth = len(self.marks), len(self._open)
        self._note(Event(judgement))
        if index == self._recorded:
            self._floor = depth
        elif self._floor and depth <= self._floor + _DEPTH_RECORDED:
            self._open[-1].premises.append(judgement)
        self._open.append(judgement)
        self._starts.append(index)

    def _finish(self, result: object, σ: State) -> None:
        judgement = self._open[-1]
        super()._finish(result, σ)
        self._note(Event(judgement, ends=True))
        if self._starts.pop() == self._recorded:
            raise _Enough

    def _note(self, event: Event) -> None:
        if (mark := self.mark(event)) is not None:
            index = len(self.marks)
            self.marks.append(mark)
            self._within.append(self._starts[-1])
            if index in self._wanted:
                self.kept[index] = event
            if index == self._last:
                raise _Enough


class BindingWatch(Watch):
    """For static against dynamic binding: a mark is the binding that a name reaches."""

    @abstractmethod
    def reached(self, event: Event) -> Reached | None: ...


class RuleWatch(Watch):
    """For any other pair: a mark is the phrase, the state and the result, at every event."""

    @abstractmethod
    def rule(self, judgement: Judgement) -> str | None:
        """The name of its rule. If there is none, this gives None or raises Disagreement."""

    @abstractmethod
    def result(self, judgement: Judgement) -> str:
        """What a proved judgement gives, in words that follow the name of a rule."""

    def facts(self, event: Event) -> list[str]:
        """The rest of what is compared, such as "x = 3"."""
        return []

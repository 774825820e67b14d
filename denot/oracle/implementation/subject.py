"""An implementation whose surface is known. It is asked about cases, and each only once."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from toolz import groupby

from denot.oracle.implementation import readings
from denot.oracle.implementation.adapter import DEFAULT_TIMEOUT, Adapter
from denot.oracle.implementation.behaviour import Behaviour, Observation, Run
from denot.oracle.implementation.readings import Sample
from denot.oracle.implementation.runner import Implementation
from denot.oracle.implementation.spellings import Spelling, spelt
from denot.oracle.implementation.surface import Surface
from denot.syntax.tree import Program

# Told what is being done, how much of it is done, and how much there is.
Progress = Callable[[str, int, int], None]
_SAID_LINES, _SAID_WIDTH = 12, 300
# A timeout is run again, alone. So many get the full bound, and so many are run again at all.
_TIMEOUTS_IN_FULL, _TIMEOUTS_RUN_AGAIN = 3, 80
# When so many cases fail as they are written, the others with the same spellings are not run so.
_REFUSALS_OF_A_SPELLING = 20


class Case(Protocol):
    """What a subject needs of a test case."""

    @property
    def text(self) -> str: ...

    @property
    def program(self) -> Program: ...

    @property
    def expected(self) -> Behaviour: ...

    @property
    def may_be_slow(self) -> bool: ...


def silently(activity: str, done: int, total: int) -> None:
    """The Progress that shows nothing."""


@dataclass
class Subject:
    """A case is seen twice over: `as_written` for the counts, and `respelt` for the diagnosis."""

    implementation: Implementation
    surface: Surface
    progress: Progress = silently
    runs: int = 0
    has_asked: bool = False
    _known: dict[str, Run] = field(default_factory=dict)
    _timeouts: int = 0
    _refused_like: dict[Case, Case] = field(default_factory=dict)
    _seen: dict[Case, Observation] = field(default_factory=dict)
    _texts: dict[Case, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.runs += len(self.surface.samples)
        self._known |= {sample.text: sample.run for sample in self.surface.samples}

    @property
    def adapter(self) -> Adapter:
        return self.surface.adapter

    @property
    def programs(self) -> int:
        """How many different programs it has been given."""
        return len(self._known)

    def adapt(self, adapter: Adapter) -> None:
        self._seen.clear()
        self.surface = replace(self.surface, adapter=adapter)

    def text(self, case: Case) -> str:
        if not self.surface.dialect:
            return _file(case)
        if case not in self._texts:
            self._texts[case] = spelt(case.program, case.text, self.surface.dialect)
        return self._texts[case]

    def ask(self, cases: Sequence[Case], activity: str = "", as_written: bool = False) -> None:
        self.has_asked = True
        wanted = {_file(case) if as_written else self.text(case): case for case in cases}
        texts = [text for text in wanted if text not in self._known]
        slow = [text for text in texts if wanted[text].may_be_slow]
        self._run([text for text in texts if not wanted[text].may_be_slow], None, activity)
        self._run(slow, DEFAULT_TIMEOUT, activity)

    def _run(self, texts: Sequence[str], timeout: float | None, activity: str) -> None:
        """With no timeout at all, the runner shortens its wait once runs have begun to hang."""
        if not texts:
            return
        timeout = self.adapter.timeout or timeout
        for n, run in enumerate(self.fresh_runs(replace(self.adapter, timeout=timeout), texts)):
            self._known[texts[n]] = run
            if activity:
                self.progress(activity, n + 1, len(texts))
        # The shortest comes first, since it is the one that a report shows.
        for text in sorted([text for text in texts if self._known[text].cut == "timeout"], key=len):
            if self._timeouts < _TIMEOUTS_RUN_AGAIN:
                bound = timeout or (DEFAULT_TIMEOUT if self._timeouts < _TIMEOUTS_IN_FULL else None)
                (run,) = self.fresh_runs(replace(self.adapter, jobs=1, timeout=bound), [text])
                self._known[text] = run
                self._timeouts += run.cut == "timeout"

    def ask_as_written(self, cases: Sequence[Case], activity: str) -> None:
        """A spelling that is refused again and again is not tried on every case that has it."""
        groups = groupby(lambda case: (*self.spellings_in(case), case.expected.kind), cases)
        for alike in groups.values():
            first, rest = alike[:_REFUSALS_OF_A_SPELLING], alike[_REFUSALS_OF_A_SPELLING:]
            self.ask(first, activity, as_written=True)
            if {self.as_written(case).behaviour.kind for case in first} <= {"error", "refused"}:
                unknown = [case for case in rest if not (case.may_be_slow or self.has_run(case))]
                self._refused_like |= dict.fromkeys(unknown, first[0])
            self.ask([case for case in rest if not self.has_run(case)], activity, as_written=True)

    def fresh_runs(self, adapter: Adapter, texts: Sequence[str]) -> Iterator[Run]:
        self.runs += len(texts)
        return self.implementation.run(adapter, texts)

    def forget(self) -> None:
        self._known.clear()
        self._seen.clear()
        self._refused_like.clear()

    def has_run(self, case: Case) -> bool:
        return _file(case) in self._known or case in self._refused_like

    def as_written(self, case: Case) -> Observation:
        case = self._refused_like.get(case, case)
        self.ask([case], as_written=True)
        adapter = replace(self.adapter, reversed=self.surface.given.reversed)
        run = self._known[_file(case)]
        return Observation(adapter.read(run), case.text, run, self.said(run))

    def respelt(self, case: Case) -> Observation:
        if case not in self._seen:
            self.ask([case])
            run = self._known[text := self.text(case)]
            seen = self.adapter.read(run)
            if self.surface.is_noisy and readings.is_buried(case.expected, seen):
                seen = case.expected
            self._seen[case] = Observation(seen, text.rstrip("\n"), run, self.said(run))
        return self._seen[case]

    def fails(self, case: Case) -> bool:
        return self.respelt(case).behaviour != case.expected

    def said(self, run: Run) -> str:
        lines = [line for line in run.printed.splitlines() if line not in self.surface.noise]
        kept = [line.strip()[:_SAID_WIDTH] for line in lines if line.strip()]
        if len(kept) > _SAID_LINES:
            kept[_SAID_LINES // 2 : -_SAID_LINES // 2] = ["…"]
        return "\n".join(kept)

    def spellings_in(self, case: Case) -> list[Spelling]:
        plain = _file(case)
        return [s for s in self.surface.dialect if spelt(case.program, case.text, [s]) != plain]

    def read_more_finely(self, cases: Sequence[Case]) -> None:
        if self.adapter.stage == "run" and not self.surface.given.pattern:
            samples = [Sample(case.text, case.expected, self.respelt(case).run) for case in cases]
            self.adapt(readings.finer_reading(self.adapter, [*self.surface.samples, *samples]))


def _file(case: Case) -> str:
    return case.text.rstrip("\n") + "\n"

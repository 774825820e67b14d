"""An implementation whose surface is known. It is asked about cases, and each only once."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from denot.oracle.implementation import readings
from denot.oracle.implementation.adapter import DEFAULT_TIMEOUT, Adapter
from denot.oracle.implementation.behaviour import Behaviour, Observation, Run
from denot.oracle.implementation.readings import Sample, is_among
from denot.oracle.implementation.runner import Implementation
from denot.oracle.implementation.spellings import Spelling, spelt
from denot.oracle.implementation.surface import Surface
from denot.oracle.suite.case import Case

# Told what is being done, how much of it is done, and how much there is.
Progress = Callable[[str, int, int], None]
_SAID_LINES, _SAID_WIDTH = 12, 300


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
    _texts: dict[Case, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.runs += len(self.surface.samples)
        self._known |= {sample.text: sample.run for sample in self.surface.samples}

    @property
    def adapter(self) -> Adapter:
        return self.surface.adapter

    def adapt(self, adapter: Adapter) -> None:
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
        # A user's own program may be slow by right, so its time is never cut short.
        is_own = any(wanted[text].path for text in texts)
        timeout = self.adapter.timeout or (DEFAULT_TIMEOUT if is_own else None)
        for n, run in enumerate(self.fresh_runs(replace(self.adapter, timeout=timeout), texts)):
            self._known[texts[n]] = run
            if activity:
                self.progress(activity, n + 1, len(texts))

    def fresh_runs(self, adapter: Adapter, texts: Sequence[str]) -> Iterator[Run]:
        self.runs += len(texts)
        return self.implementation.run(adapter, texts)

    def forget(self) -> None:
        self._known.clear()

    def has_run(self, case: Case) -> bool:
        return _file(case) in self._known

    def as_written(self, case: Case) -> Observation:
        self.ask([case], as_written=True)
        adapter = replace(self.adapter, reversed=self.surface.given.reversed)
        run = self._known[_file(case)]
        return Observation(adapter.read(run), case.text, run, self.said(run))

    def respelt(self, case: Case) -> Observation:
        if (text := self.text(case)) not in self._known:
            self.ask([case])
        run = self._known[text]
        seen = self.adapter.read(run)
        if _is_buried(case.expected, seen, run) and self._is_noisy():
            seen = case.expected
        return Observation(seen, text.rstrip("\n"), run, self.said(run))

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

    def _is_noisy(self) -> bool:
        """Whether even trivial programs have their echoes among other integers, or run together."""
        read = self.adapter.read
        return any(_is_buried(s.expected, read(s.run), s.run) for s in self.surface.samples)

    def read_more_finely(self, cases: Sequence[Case]) -> None:
        if self.adapter.stage == "run" and not self.surface.given.pattern:
            samples = [Sample(case.text, case.expected, self.respelt(case).run) for case in cases]
            self.adapt(readings.finer_reading(self.adapter, [*self.surface.samples, *samples]))


def _file(case: Case) -> str:
    return case.text.rstrip("\n") + "\n"


def _is_buried(expected: Behaviour, seen: Behaviour, run: Run) -> bool:
    if expected == seen or not expected.kind == seen.kind == "output":
        return False
    run_together = "".join(map(str, expected.output))
    return is_among(expected.output, seen.output) or run_together in run.stdout.split()

"""The cases that were run, with what was seen of each."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from denot.oracle.implementation.behaviour import Observation
from denot.oracle.implementation.runner import Implementation
from denot.oracle.suite.case import Case

# Told what is being done, how much of it is done, and how much there is.
Progress = Callable[[str, int, int], None]


def silently(activity: str, done: int, total: int) -> None:
    """The Progress that shows nothing."""


@dataclass
class Evidence:
    seen: dict[Case, Observation] = field(default_factory=dict)

    def gather(
        self,
        implementation: Implementation,
        cases: Sequence[Case],
        progress: Progress,
        activity: str,
    ) -> None:
        for index, observation in enumerate(implementation.observe(cases)):
            self.seen[cases[index]] = observation
            progress(activity, index + 1, len(cases))

    def twin_fails(self, case: Case) -> bool:
        """Refusing an ill-typed program proves nothing if its well-typed twin is not accepted."""
        return case.twin in self.seen and case.twin is not None and self.fails(case.twin)

    def fails(self, case: Case) -> bool:
        return self.seen[case].behaviour != case.expected or self.twin_fails(case)

    def failures(self) -> list[Case]:
        return [case for case in self.seen if self.fails(case)]

    def all_fail(self, cases: Iterable[Case]) -> bool:
        return all(map(self.fails, cases))

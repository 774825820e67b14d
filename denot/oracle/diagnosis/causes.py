"""The causes that the suite can establish: something is missing, or a known mistake is made."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from denot.oracle.diagnosis.accusation import accused
from denot.oracle.diagnosis.evidence import Evidence
from denot.oracle.implementation.behaviour import ACCEPTED, REFUSED, Behaviour
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.mistakes.model import Mistakes, in_catalogue_order, predicted
from denot.oracle.suite.case import Case
from denot.syntax.levels import LADDER, Level, includes


@dataclass(frozen=True, eq=False)
class Gap:
    """Something that fails wherever it is used."""

    message: str
    advice: str
    covers: Callable[[Case], bool]


Cause = Gap | Mistake

_NEVER_REFUSES = Gap(
    "Every ill-typed program is accepted.",
    "If your checker exits 0 and only says so in its output, add `--reject REGEX`.",
    lambda case: case.expected == REFUSED,
)


@dataclass(frozen=True)
class Causes:
    gaps: tuple[Gap, ...] = ()
    mistakes: Mistakes = frozenset()

    def __iter__(self) -> Iterator[Cause]:
        yield from self.gaps
        yield from in_catalogue_order(self.mistakes)

    def of(self, case: Case) -> Cause | None:
        """The cause that would make `case` fail, if one would."""
        if gap := next((gap for gap in self.gaps if gap.covers(case)), None):
            return gap
        mistakes = in_catalogue_order(self.mistakes)
        alone = [m for m in mistakes if predicted(case, frozenset([m])) != case.expected]
        together = predicted(case, self.mistakes)
        if together != case.expected:
            needed = [m for m in mistakes if predicted(case, self.mistakes - {m}) != together]
            alone = [m for m in alone if m in needed] or alone or needed
        # A case that singles a mistake out counts for that one.
        return min(alone, key=lambda mistake: mistake.id != case.singles_out, default=None)

    def foretell(self, case: Case, observed: Behaviour) -> bool:
        return predicted(case, self.mistakes).foretells(observed)


def causes(evidence: Evidence) -> Causes:
    """What is simply missing is set aside first, so that it cannot pass for a mistake."""
    cases = list(evidence.seen)
    if not evidence.failures():
        return Causes()
    suspected = [gap for gap in _possible_gaps(cases) if evidence.all_fail(_users(gap, cases))]
    ill_typed = [evidence.seen[case].behaviour for case in cases if case.expected == REFUSED]
    lax = [_NEVER_REFUSES] if ill_typed and set(ill_typed) == {ACCEPTED} else []
    refused = lax + [gap for gap in suspected if _gives_nothing(_users(gap, cases), evidence)]
    mistakes = accused(evidence, {c for c in cases if any(gap.covers(c) for gap in refused)})
    known, gaps = Causes((), mistakes), list[Gap]()
    unexplained = [case for case in evidence.failures() if suspected and not known.of(case)]
    while suspected:
        widest = max(suspected, key=lambda gap: len(_users(gap, unexplained)))
        suspected.remove(widest)
        users = [c for c in _users(widest, cases) if not any(gap.covers(c) for gap in gaps)]
        if len(_users(widest, unexplained)) >= max(2, len(users) / 2):
            gaps.append(widest)
            unexplained = [case for case in unexplained if not widest.covers(case)]
    return Causes((*gaps, *lax), mistakes)


def _possible_gaps(cases: Sequence[Case]) -> Iterator[Gap]:
    for level in LADDER[:-1]:
        yield Gap(
            f"Nothing above {level} works.", f"Try `--level {level}`.", partial(_above, level)
        )
    for feature in sorted({feature for case in cases for feature in case.features}):
        advice = "It may be missing, spelt another way in your grammar, or always wrong."
        yield Gap(f"Every program with {feature} fails.", advice, partial(_has, feature))


def _above(level: Level, case: Case) -> bool:
    return not includes(level, case.level)


def _has(feature: str, case: Case) -> bool:
    return feature in case.features


def _users(gap: Gap, cases: Sequence[Case]) -> list[Case]:
    return [case for case in cases if case.must_succeed and gap.covers(case)]


def _gives_nothing(cases: Sequence[Case], evidence: Evidence) -> bool:
    return bool(cases) and not any(evidence.seen[case].behaviour.output for case in cases)

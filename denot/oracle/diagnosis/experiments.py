"""The causes that no fault predicts: shrink a failure, and find the nearest program that works."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from math import fsum

from denot.oracle.diagnosis.laboratory import Laboratory
from denot.oracle.diagnosis.symptoms import Symptom, symptom
from denot.oracle.diagnosis.traits import Trait, traits
from denot.oracle.suite.case import Case

MAX_RUNS, MAX_SECONDS, MAX_EXPERIMENTS = 1_400, 25.0, 24
_TRAITS_PAIRED, _CASES_FOR_A_PAIR = 25, 3
# A neighbour of the small program may pass or fail by luck, so it counts for less than a case.
_NEIGHBOUR = 0.3
_FEW_PASSES = 4


@dataclass(eq=False)
class Contrast:
    """A small failing program, its neighbour that works, and the `marks` that go with failing.

    `passes` counts the cases of the suite that have all the marks, and pass even so. Where few
    cases bear the marks out, `needs` is what the example cannot do without.
    """

    example: Case
    works: Case | None
    symptom: Symptom
    marks: frozenset[Trait]
    passes: int
    cases: list[Case] = field(default_factory=list)
    same_as: "Contrast | None" = None
    needs: frozenset[Trait] = frozenset()

    @property
    def is_telling(self) -> bool:
        return bool(self.marks) and self.passes <= _FEW_PASSES

    @property
    def is_general(self) -> bool:
        return bool(self.marks) and not self.passes

    def is_in(self, case: Case) -> bool:
        made_of = {
            trait for trait in traits(self.example) if trait.detail == 1 and not self.is_telling
        }
        return _is_comparable(case, self.example) and self.marks | made_of <= traits(case)


@dataclass
class Experiments:
    laboratory: Laboratory
    passing: list[Case]
    contrasts: list[Contrast] = field(default_factory=list)

    def explain(self, failures: Sequence[Case], max_runs: int = MAX_RUNS) -> None:
        """Each experiment starts from the smallest failure that nothing accounts for yet."""
        subject, deadline = self.laboratory.subject, time.monotonic() + MAX_SECONDS
        pending = sorted(failures, key=lambda case: (not case.must_succeed, case.tokens))
        for number in range(MAX_EXPERIMENTS):
            pending = [case for case in pending if not self.cause_of(case)]
            if not pending or subject.runs > max_runs or time.monotonic() > deadline:
                return
            subject.progress("experimenting", number, number + len(pending))
            self._start_from(pending[0], pending[1:])

    def cause_of(self, case: Case, is_shrunk: bool = False) -> Contrast | None:
        """A shrunk program needs all that it holds, so its marks count whatever the symptom."""
        its = symptom(self.laboratory.subject, case)

        def closeness(contrast: Contrast) -> tuple[bool, bool, bool]:
            marks_count = contrast.is_general or (is_shrunk and contrast.is_telling)
            return (
                case in contrast.cases,
                its.is_distinctive and its[1:] == contrast.symptom[1:],
                (marks_count or its == contrast.symptom) and contrast.is_in(case),
            )

        best = max(self.contrasts, key=closeness, default=None)
        return best.same_as or best if best and any(closeness(best)) else None

    def _start_from(self, start: Case, others: Sequence[Case]) -> None:
        laboratory, subject = self.laboratory, self.laboratory.subject
        small, older = laboratory.shrunk(start), len(laboratory.tried)
        if known := self.cause_of(small, is_shrunk=True):
            known.cases.append(start)
            return
        works = laboratory.nearest_that_works(small)
        if not works and start.twin and not subject.fails(start.twin):
            small, works = start, start.twin
        neighbours = [case for case in laboratory.tried[older:] if case.text != small.text]
        failing = {case: _NEIGHBOUR for case in neighbours if subject.fails(case)}
        passing = {case: _NEIGHBOUR for case in laboratory.tried if not subject.fails(case)}
        failing |= dict.fromkeys([start, *others], 1.0)
        marks = _marks(small, start, failing, passing | dict.fromkeys(self.passing, 1.0))
        passes = sum(_is_comparable(case, small) and marks <= traits(case) for case in self.passing)
        finest = frozenset(t for t in marks if t.detail == max(each.detail for each in marks))
        if works and passes <= _FEW_PASSES and finest <= traits(works):
            works = laboratory.nearest_that_works(small, finest) or works
        found = Contrast(small, works, symptom(subject, small), marks, passes, [start])
        if sum(map(found.is_in, others)) < _CASES_FOR_A_PAIR - 1 or not found.is_telling:
            found.needs = _sole_difference(small, works) | {self._rarest_construct(small)}
        twins = (c.same_as or c for c in self.contrasts if _is_twin(c, found) or _is_kin(c, found))
        found.same_as = next(twins, None)
        self.contrasts.append(found)

    def _rarest_construct(self, case: Case) -> Trait:
        constructs = [t for t in sorted(traits(case)) if t.detail == 1 and not t.is_reached]
        forms = [trait for trait in constructs if "`" in trait.words] or constructs
        return min(forms, key=lambda trait: sum(trait in traits(c) for c in self.passing))


def _sole_difference(case: Case, works: Case | None) -> frozenset[Trait]:
    lost = traits(case) - traits(works) if works else frozenset()
    return lost if len(lost) == 1 else frozenset()


def _is_kin(one: Contrast, other: Contrast) -> bool:
    """Each has too few failures to stand alone, and nothing that was said tells them apart."""
    are_distinct = one.symptom.is_distinctive and other.symptom.is_distinctive
    is_alike = _is_comparable(one.example, other.example) and not are_distinct
    return is_alike and bool(one.needs & other.needs)


def _is_twin(one: Contrast, other: Contrast) -> bool:
    """They fail alike on the same thing, in two kinds of block."""
    ones, others = ({trait.subject for trait in each.marks} for each in (one, other))
    return one.is_general and other.is_general and one.symptom == other.symptom and ones == others


def _is_comparable(case: Case, other: Case) -> bool:
    return case.must_succeed == other.must_succeed


def _marks(
    small: Case, start: Case, failing: Mapping[Case, float], passing: Mapping[Case, float]
) -> frozenset[Trait]:
    """The one or two traits that best tell the failures from the passes, each with its weight."""
    alike = [case for case in (*failing, *passing) if _is_comparable(case, small)]
    holders = {t: {c for c in alike if t in traits(c)} for t in traits(small) & traits(start)}

    def merit(marks: tuple[Trait, ...]) -> tuple[float, int, int]:
        cases = set.intersection(*[holders[trait] for trait in marks])
        fail, succeed = (fsum(weights.get(c, 0) for c in cases) for weights in (failing, passing))
        # Two traits fit by chance more often than one, so they must fit clearly better.
        suspicion = fail * (fail / (fail + succeed)) ** 3 * 0.7 ** len(marks)
        return suspicion, -len(marks), -sum(trait.detail for trait in marks)

    singles = sorted(combinations(sorted(holders), 1), key=merit, reverse=True)
    pairs = combinations([trait for (trait,) in singles[:_TRAITS_PAIRED]], 2)
    cases = {case for case, weight in failing.items() if weight == 1}
    borne_out = [
        (a, b) for a, b in pairs if len(holders[a] & holders[b] & cases) >= _CASES_FOR_A_PAIR
    ]
    return frozenset(max([*singles, *borne_out], key=merit, default=()))

"""The causes that no fault predicts: shrink a failure, and find the nearest program that works."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations

from denot.oracle.diagnosis.laboratory import Laboratory
from denot.oracle.diagnosis.symptoms import Symptom, symptom
from denot.oracle.diagnosis.traits import Trait, traits
from denot.oracle.suite.case import Case

MAX_RUNS, MAX_SECONDS, MAX_EXPERIMENTS = 1_400, 25.0, 24
_TRAITS_PAIRED = 40


@dataclass(eq=False)
class Contrast:
    """A small failing program, and its neighbour that works.

    Every case of the suite that has all of `marks` fails, if `is_general`. Otherwise they are only
    what the small program is made of.
    """

    example: Case
    works: Case | None
    symptom: Symptom
    marks: frozenset[Trait]
    is_general: bool
    cases: list[Case] = field(default_factory=list)
    same_as: "Contrast | None" = None

    def is_in(self, case: Case) -> bool:
        return _is_comparable(case, self.example) and self.marks <= traits(case)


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

    def cause_of(self, case: Case) -> Contrast | None:
        its = symptom(self.laboratory.subject, case)
        for same in (_has_it, _says_the_same, _has_its_marks):
            if found := next((c for c in self.contrasts if same(c, case, its)), None):
                return found.same_as or found
        return None

    def _start_from(self, start: Case, others: Sequence[Case]) -> None:
        laboratory, subject = self.laboratory, self.laboratory.subject
        small, older = laboratory.shrunk(start), len(laboratory.tried)
        if known := self.cause_of(small):
            known.cases.append(start)
            return
        works = laboratory.nearest_that_works(small)
        if not works and start.twin:
            small, works = start, start.twin
        failing = [*others, *filter(subject.fails, laboratory.tried[older:])]
        passing = [*self.passing, *[c for c in laboratory.tried if not subject.fails(c)]]
        marks = _marks(small, start, failing, passing)
        # A neighbour may pass by luck. Several cases of the suite that agree outweigh it.
        wider = _marks(small, start, others, self.passing)
        if wider and _holders(wider, others) > (_holders(marks, others) if marks else 0):
            marks = wider
            if works and marks <= traits(works):
                works = laboratory.nearest_that_works(small, marks) or works
        made_of = frozenset(trait for trait in traits(small) if trait.detail == 1)
        its = symptom(subject, small)
        found = Contrast(small, works, its, marks or made_of, bool(marks), [start])
        found.same_as = next((c for c in self.contrasts if _is_twin(c, found)), None)
        self.contrasts.append(found)


def _is_twin(one: Contrast, other: Contrast) -> bool:
    """They fail alike on the same thing, in two kinds of block."""
    ones, others = ({trait.subject for trait in each.marks} for each in (one, other))
    return one.is_general and other.is_general and one.symptom == other.symptom and ones == others


def _has_it(contrast: Contrast, case: Case, its: Symptom) -> bool:
    return case in contrast.cases


def _says_the_same(contrast: Contrast, case: Case, its: Symptom) -> bool:
    return its.is_distinctive and its[1:] == contrast.symptom[1:]


def _has_its_marks(contrast: Contrast, case: Case, its: Symptom) -> bool:
    return (contrast.is_general or its == contrast.symptom) and contrast.is_in(case)


def _is_comparable(case: Case, other: Case) -> bool:
    return case.must_succeed == other.must_succeed


def _holders(marks: frozenset[Trait], cases: Sequence[Case]) -> int:
    return sum(marks <= traits(case) for case in cases)


def _marks(
    small: Case, start: Case, failing: Sequence[Case], passing: Sequence[Case]
) -> frozenset[Trait] | None:
    """One or two traits that no passing program has, and that most failures share."""
    candidates = sorted(traits(small) & traits(start))[:_TRAITS_PAIRED]

    def holders(cases: Sequence[Case]) -> dict[Trait, set[Case]]:
        alike = [case for case in cases if _is_comparable(case, small)]
        return {t: {case for case in alike if t in traits(case)} for t in candidates}

    passes, failures = holders(passing), holders([start, *failing])
    pure = [
        marks
        for marks in [*combinations(candidates, 1), *combinations(candidates, 2)]
        if not set.intersection(*[passes[trait] for trait in marks])
    ]

    def merit(marks: tuple[Trait, ...]) -> tuple[int, int, int]:
        shared = set.intersection(*[failures[trait] for trait in marks])
        return len(shared), -len(marks), -sum(trait.detail for trait in marks)

    return frozenset(max(pure, key=merit)) if pure else None

"""Which trait of a small failing program goes with failing, in the programs that were run."""

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from toolz import unique

from denot.oracle.diagnosis.laboratory import Laboratory
from denot.oracle.diagnosis.ladder import position, relatives
from denot.oracle.diagnosis.symptoms import symptom
from denot.oracle.diagnosis.traits import Detail, Profile, Trait
from denot.oracle.suite.case import Case
from denot.oracle.suite.coverage import RuleId

_NEAREST_RUN, _SIMPLER_RUN, _RIVALS, _DECIDING_RUN = 10, 6, 5, 6
_FAILURES_FOR_A_PASS = 10
_OF_A_REFUSAL = (Detail.STUCK, Detail.MISFITS, Detail.AROUND, Detail.REBINDS)
# Of the rules of one construct, those of its parts and of its definition are named last.
_NAMED_LAST = ("place", "argument", "definition")


class Tally(NamedTuple):
    """Of the programs that have some trait, how many fail and how many pass."""

    failing: int
    passing: int

    @property
    def chance(self) -> Fraction:
        """That one more such program would fail, by Laplace's rule of succession."""
        return Fraction(self.failing + 1, self.failing + self.passing + 2)

    @property
    def reach(self) -> int:
        """How many failures the trait accounts for. It is positive if a pass is rare luck."""
        return self.failing - _FAILURES_FOR_A_PASS * self.passing

    @property
    def mostly_fails(self) -> bool:
        return self.failing > self.passing


class Outcomes(NamedTuple):
    """The programs that can be compared with a failing one, and whether each fails as it does."""

    runs: Sequence[tuple[Profile, bool]]

    def up_to(self, step: int) -> "Outcomes":
        return Outcomes([run for run in self.runs if run[0].step <= step])

    def without(self, trait: Trait) -> "Outcomes":
        return Outcomes([run for run in self.runs if trait not in run[0].traits])

    def tally(self, trait: Trait) -> Tally:
        found = [failed for profile, failed in self.runs if trait in profile.traits]
        return Tally(sum(found), len(found) - sum(found))

    def plainest(self, trait: Trait) -> "Outcomes":
        """Those that need no later construct than the simplest ones with `trait` do."""
        steps = [profile.step for profile, _ in self.runs if trait in profile.traits]
        return self.up_to(min(steps, default=0))

    def rules(self, trait: Trait) -> list[RuleId]:
        """Those in which `trait` goes with failing."""
        shown = [(rule, failed) for p, failed in self.runs for rule in p.traits.get(trait, ())]
        failing = {rule for rule, failed in shown if failed}
        return in_order(r for r in failing if shown.count((r, True)) > shown.count((r, False)))


class Known(NamedTuple):
    """What the earlier faults leave as `evidence`, the programs that show them, and their topics.

    `passing` has every case that passes, even one that a known fault touches.
    """

    evidence: Sequence[Case]
    examples: Sequence[Case]
    topics: Collection[str]
    passing: Sequence[Case]


class Suspects:
    """The traits of `small`, and the runs that tell them apart."""

    def __init__(self, laboratory: Laboratory, small: Case, known: Known) -> None:
        self.laboratory, self.small, self.known = laboratory, small, known
        self.symptom, self.profile = symptom(laboratory.subject, small), laboratory.profile(small)
        self.neighbours, self._ran = laboratory.neighbours(small), list[Case]()
        self._earlier, self._passing = self.outcomes(known.examples), self.outcomes(known.passing)
        # A timeout is dear, so a program that hangs gets few neighbours.
        if self.symptom.seen == "timeout":
            self._run(self.neighbours[:2])
        else:
            self._run([*self.neighbours[:_NEAREST_RUN], *self._simpler()])
            self._run(self._deciding())

    def likeliest(self, start: Case) -> Trait:
        """A trait does not matter if nearly the same program fails in the same way without it."""
        subject, suspects = self.laboratory.subject, self._ranked()
        failing = filter(subject.fails, (start, *self._ran))
        alike = [self.laboratory.profile(c) for c in failing if symptom(subject, c) == self.symptom]
        needed = [t for t in suspects if all(each.traits.keys() & kin(t) for each in alike)]
        return needed[0] if needed and self.simple.tally(needed[0]).mostly_fails else suspects[0]

    def outcomes(self, cases: Sequence[Case], is_exact: bool = False) -> Outcomes:
        """With `is_exact`, a failure counts only if it has the very symptom of `small`.

        A program that was not read says nothing of the rules, but one that was clears the parser.
        """
        subject, wanted, runs = self.laboratory.subject, self.symptom, []
        for case in {case.text: case for case in cases}.values():
            its = symptom(subject, case) if subject.fails(case) else None
            is_unread = bool(its and its.unread_by)
            if case.must_succeed == self.small.must_succeed and (wanted.unread_by or not is_unread):
                fails = is_unread if wanted.unread_by else its == wanted if is_exact else bool(its)
                runs.append((self.laboratory.profile(case), fails))
        return Outcomes(runs)

    def _run(self, cases: Iterable[Case]) -> None:
        self._ran += self.laboratory.run(unique(cases))
        self.everything = self.outcomes([*self.known.evidence, *self._ran, self.small])
        # Later constructs may have faults of their own. They only decide between the likeliest.
        self.simple = self.everything.up_to(self.profile.step)
        # A neighbour that should print something else may be right by luck.
        self.near = self.outcomes([c for c in self._ran if c.expected == self.small.expected])

    def _simpler(self) -> list[Case]:
        """For each construct in `small`, the nearest program that does without it."""
        found: dict[str, Case] = {}
        for case in reversed(self.neighbours):
            if case.must_succeed == self.small.must_succeed:
                lost = self.profile.topics - self.laboratory.profile(case).topics
                found |= dict.fromkeys(lost, case)
        return [found[topic] for topic in sorted(found, key=position, reverse=True)][:_SIMPLER_RUN]

    def _deciding(self) -> list[Case]:
        """Programs that mean the same as `small`, and have only some of its likeliest traits."""
        rivals = self._ranked()[:_RIVALS]

        def pattern(case: Case) -> tuple[bool, ...]:
            return tuple(trait in self.laboratory.profile(case).traits for trait in rivals)

        same = [case for case in self.neighbours if case.expected == self.small.expected]
        seen = {pattern(case) for case in same if case in self._ran}
        telling = [case for case in same if pattern(case) not in seen and any(pattern(case))]
        return list(unique(telling, key=pattern))[:_DECIDING_RUN]

    def _ranked(self) -> list[Trait]:
        traits = list(self.profile.traits)
        if self.symptom.unread_by:
            traits = [trait for trait in traits if trait.is_written]
        elif not self.small.must_succeed:
            traits = list(filter(_may_hide_an_error, traits)) or traits
        return sorted(traits, key=self._suspicion, reverse=True)

    def _suspicion(self, trait: Trait) -> tuple[object, ...]:
        tally, overall = self.simple.tally(trait), self.everything.tally(trait)
        is_cleared = bool(self.near.tally(trait).passing)
        ties = -self._passing.tally(trait).passing, trait.topic in self.known.topics
        if tally.reach > 0 and not is_cleared:
            is_met = trait.detail is not Detail.WRITTEN or bool(self.symptom.unread_by)
            accounts_for = 0 if overall.passing else self._earlier.tally(trait).failing
            return True, is_met, accounts_for, overall.reach, *ties, trait.generality
        # Those of blocks, and what is only around an error, are in nearly every program.
        is_likely = tally.mostly_fails and trait.topic != "block"
        is_likely &= trait.detail is not Detail.AROUND
        is_clear = is_likely and (tally.reach > 0 or not is_cleared)
        return False, is_likely, is_clear, tally.chance, *ties, trait.generality


def kin(trait: Trait) -> list[Trait]:
    """The trait, then the same in each construct that shares a premise with its own."""
    return [trait._replace(topic=topic) for topic in (trait.topic, *relatives(trait.topic))]


def in_order(rules: Iterable[RuleId]) -> list[RuleId]:
    return sorted(rules, key=lambda r: (r.judgement in _NAMED_LAST or r.name == "ABS", r))


def _may_hide_an_error(trait: Trait) -> bool:
    has_a_definition = trait.detail is Detail.HOLDS and trait.other in ("const", "var")
    is_a_definition = trait.detail is Detail.INSIDE and trait.topic == "definition"
    return has_a_definition or is_a_definition or trait.detail in _OF_A_REFUSAL

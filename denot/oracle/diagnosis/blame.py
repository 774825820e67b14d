"""A fault with no name: which trait of a small failing program goes with failing."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from denot.oracle.diagnosis.laboratory import Laboratory
from denot.oracle.diagnosis.ladder import needs, position, relatives
from denot.oracle.diagnosis.symptoms import Symptom, symptom
from denot.oracle.diagnosis.traits import Detail, Profile, Trait
from denot.oracle.suite.case import Case
from denot.oracle.suite.coverage import RuleId

_NEIGHBOURS_RUN, _CONTROLS_RUN, _FAILURES_FOR_A_PASS = 10, 6, 10
# Rules pass on ρ, σ and ω in the same way, often through the same code.
_SHARED = (Detail.NAME_IN, Detail.NAME_ACROSS, Detail.EFFECT)
_OF_A_REFUSAL = (Detail.STUCK, Detail.MISFITS, Detail.AROUND, Detail.REBINDS)
# Of the rules of one construct, those of its parts and of its definition are named last.
_NAMED_LAST = ("place", "argument", "definition")


class Tally(NamedTuple):
    """Of the programs that have some trait, how many fail and how many pass."""

    failing: int
    passing: int

    @property
    def suspicion(self) -> Fraction:
        """The chance that one more such program would fail, by Laplace's rule of succession."""
        return Fraction(self.failing + 1, self.failing + self.passing + 2)

    @property
    def reach(self) -> int:
        """How many failures the trait accounts for. It is positive if a pass is a rare luck."""
        return self.failing - _FAILURES_FOR_A_PASS * self.passing

    @property
    def mostly_fails(self) -> bool:
        return self.failing > self.passing


class Blame(NamedTuple):
    """One experiment's result: a small program, the trait that it fails by, and one that works.

    `spread` has what fails more often than not: the trait or its whole construct, and the same in
    each construct that shares a premise with it. `errors` has the kind of error that the rules
    find in the program. `companions` are the constructs in it that it cannot be told apart from.
    It `is_certain` if no program with the trait passes.
    """

    example: Case
    works: Case | None
    symptom: Symptom
    trait: Trait
    tally: Tally
    rules: tuple[RuleId, ...]
    spread: Mapping[Trait, tuple[RuleId, ...]]
    errors: frozenset[str]
    companions: tuple[str, ...]
    is_certain: bool

    @property
    def is_wide(self) -> bool:
        """Whether the construct itself fails more often than not."""
        return Trait(self.trait.topic) in self.spread

    @property
    def is_sure(self) -> bool:
        """Many cases use a construct and never look at its result, so it gets more leeway."""
        failing, passing = self.tally
        return failing * (2 if self.trait.is_plain else 1) > passing

    def blocks(self, traits: Mapping[Trait, object]) -> bool:
        is_marked = self.is_sure and self.trait in traits
        return is_marked or any(trait in traits for trait in self.spread)

    def is_akin(self, other: "Blame") -> bool:
        """Whether the two are one finding: one construct, one shared premise, or one crash."""
        if bool(self.symptom.unread_by) != bool(other.symptom.unread_by):
            return False
        if self.trait.topic == other.trait.topic:
            return True
        is_shared = other.trait.topic in relatives(self.trait.topic)
        if is_shared and not self.trait.is_plain and self.trait[1:] == other.trait[1:]:
            return True
        is_shared |= self.trait.detail is other.trait.detail and self.trait.detail in _SHARED
        # Every typing rule compares types, and a checker has one way of doing so.
        is_shared |= self.symptom.seen == "accepted" and self.errors == other.errors
        return self.symptom == other.symptom and (is_shared or bool(self.symptom.message))


@dataclass(eq=False)
class Break:
    """A broken rule, or a broken premise that several share. Its first blame is its simplest.

    `behind` are other failures that pass through it. They block cases, but accuse nothing.
    """

    blames: list[Blame] = field(default_factory=list)
    behind: list[Blame] = field(default_factory=list)

    @property
    def common_needs(self) -> list[str]:
        """What its construct needs, and an unrelated one that fails too. That is the suspect."""
        own = self.blames[0].trait.topic
        others = {each.trait.topic for each in (*self.blames, *self.behind)}
        needed = {need for topic in others - {own, *relatives(own)} for need in needs(topic)}
        return [need for need in needs(own)[:1] if needed & {need, *relatives(need)}]


class _Outcomes(NamedTuple):
    """The programs that can be compared with a failing one, and whether each fails as it does."""

    runs: Sequence[tuple[Profile, bool]]

    def up_to(self, step: int) -> "_Outcomes":
        return _Outcomes([run for run in self.runs if run[0].step <= step])

    def without(self, trait: Trait) -> "_Outcomes":
        return _Outcomes([run for run in self.runs if trait not in run[0].traits])

    def tally(self, trait: Trait) -> Tally:
        found = [failed for profile, failed in self.runs if trait in profile.traits]
        return Tally(sum(found), len(found) - sum(found))

    def plainest(self, trait: Trait) -> "_Outcomes":
        """Those that need no later construct than the simplest ones with `trait` do."""
        steps = [profile.step for profile, _ in self.runs if trait in profile.traits]
        return self.up_to(min(steps, default=0))

    def rules(self, trait: Trait) -> list[RuleId]:
        """Those in which `trait` goes with failing."""
        shown = [(rule, failed) for p, failed in self.runs for rule in p.traits.get(trait, ())]
        failing = {rule for rule, failed in shown if failed}
        return _in_order(r for r in failing if shown.count((r, True)) > shown.count((r, False)))


def blame(
    laboratory: Laboratory,
    small: Case,
    start: Case,
    evidence: Sequence[Case],
    earlier: Sequence[Case],
) -> Blame:
    """`small` was shrunk from `start`. `evidence` are cases that no known fault touches.

    `earlier` are the programs that show the known faults: one trait may account for them too.
    """
    subject, its = laboratory.subject, symptom(laboratory.subject, small)
    neighbours, profile = laboratory.neighbours(small), laboratory.profile(small)
    # A timeout is dear, so a program that hangs gets few neighbours.
    nearest = neighbours[: 2 if its.seen == "timeout" else _NEIGHBOURS_RUN]
    ran = list(laboratory.run(dict.fromkeys([*nearest, *_simpler(laboratory, small, neighbours)])))
    everything = _outcomes(laboratory, small, [*evidence, *ran, small])
    near, known = _outcomes(laboratory, small, ran), _outcomes(laboratory, small, earlier)
    simple, plain = everything.up_to(profile.step), Detail.WRITTEN if its.unread_by else Detail.USED

    def suspicion(trait: Trait) -> tuple[object, ...]:
        """Later constructs may have faults of their own. They only decide between the likeliest."""
        tally, overall = simple.tally(trait), everything.tally(trait)
        is_cleared = bool(near.tally(trait).passing)
        if tally.reach > 0 and not is_cleared:
            accounts_for = 0 if overall.passing else known.tally(trait).failing
            return True, accounts_for, overall.reach, trait.generality
        # Those of blocks, and what is only around an error, are in nearly every program.
        is_likely = tally.mostly_fails and trait.topic != "block"
        is_likely &= trait.detail is not Detail.AROUND
        is_clear = is_likely and (tally.reach > 0 or not is_cleared)
        return False, is_likely, is_clear, tally.suspicion, trait.generality

    suspects = sorted(_suspects(small, its, list(profile.traits)), key=suspicion, reverse=True)
    # A trait does not matter if nearly the same program fails in the same way without it.
    alike = [c for c in (start, *ran) if subject.fails(c) and symptom(subject, c) == its]
    needed = [t for t in suspects if all(_has_kin(laboratory.profile(c), t) for c in alike)]
    trait = needed[0] if needed and simple.tally(needed[0]).mostly_fails else suspects[0]
    whole = Trait(trait.topic, plain)
    # If the construct fails without that detail too, the detail does not matter.
    is_general = simple.without(trait).tally(whole).mostly_fails and not near.tally(whole).passing
    if whole in profile.traits and is_general and small.must_succeed:
        trait = whole
    spread: dict[Trait, tuple[RuleId, ...]] = {}
    exactly = _outcomes(laboratory, small, evidence, is_exact=True)
    if small.must_succeed and not its.unread_by:
        wide = whole if simple.tally(whole).mostly_fails else trait
        for kin in _kin(wide):
            own = simple if kin == wide else exactly.without(wide).plainest(kin)
            spread |= {kin: tuple(own.rules(kin))} if own.tally(kin).mostly_fails else {}

    controls = [case for case in neighbours if trait not in laboratory.profile(case).traits]
    passing = (case for case in laboratory.run(controls[:_CONTROLS_RUN]) if not subject.fails(case))
    rules = dict.fromkeys([*_in_order(profile.traits[trait]), *simple.rules(trait)])
    errors = frozenset(t.which for t in profile.traits if t.detail is Detail.STUCK)
    is_apart = its.unread_by or simple.tally(whole).passing or small.stage == "check"
    companions = () if is_apart else tuple(t for t in needs(trait.topic) if t in profile.topics)
    works, tally = next(passing, None), simple.tally(trait)
    is_certain = not everything.tally(trait).passing
    return Blame(small, works, its, trait, tally, (*rules,), spread, errors, companions, is_certain)


def _kin(trait: Trait) -> list[Trait]:
    """The trait, then the same in each construct that shares a premise with its own."""
    return [trait._replace(topic=topic) for topic in (trait.topic, *relatives(trait.topic))]


def _has_kin(profile: Profile, trait: Trait) -> bool:
    return any(each in profile.traits for each in _kin(trait))


def _simpler(laboratory: Laboratory, small: Case, neighbours: Sequence[Case]) -> list[Case]:
    """For each construct in `small`, the nearest program that does without it."""
    found = {}
    for case in reversed(neighbours):
        if case.must_succeed == small.must_succeed:
            lost = laboratory.profile(small).topics - laboratory.profile(case).topics
            found |= dict.fromkeys(lost, case)
    return [found[topic] for topic in sorted(found, key=position, reverse=True)][:_CONTROLS_RUN]


def _outcomes(
    laboratory: Laboratory, small: Case, cases: Sequence[Case], is_exact: bool = False
) -> _Outcomes:
    """With `is_exact`, a failure counts only if it has the very symptom of `small`.

    A program that was not read says nothing of the rules, but one that was clears the parser.
    """
    subject, wanted, runs = laboratory.subject, symptom(laboratory.subject, small), []
    for case in {case.text: case for case in cases}.values():
        its = symptom(subject, case) if subject.fails(case) else None
        is_unread = bool(its and its.unread_by)
        if case.must_succeed == small.must_succeed and (wanted.unread_by or not is_unread):
            fails = is_unread if wanted.unread_by else its == wanted if is_exact else bool(its)
            runs.append((laboratory.profile(case), fails))
    return _Outcomes(runs)


def _suspects(small: Case, its: Symptom, traits: Sequence[Trait]) -> list[Trait]:
    if its.unread_by:
        return [trait for trait in traits if trait.is_written]
    if small.must_succeed:
        return list(traits)
    return [trait for trait in traits if _may_hide_an_error(trait)] or list(traits)


def _may_hide_an_error(trait: Trait) -> bool:
    has_a_definition = trait.detail is Detail.HOLDS and trait.other in ("const", "var")
    return has_a_definition or trait.detail in _OF_A_REFUSAL


def _in_order(rules: Iterable[RuleId]) -> list[RuleId]:
    return sorted(rules, key=lambda r: (r.judgement in _NAMED_LAST or r.name == "ABS", r))

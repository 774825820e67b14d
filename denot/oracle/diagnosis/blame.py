"""A fault with no name: the trait that is blamed for it, and the cases that it blocks."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from denot.oracle.diagnosis.ladder import needs, relatives
from denot.oracle.diagnosis.suspects import Suspects, Tally, in_order, kin
from denot.oracle.diagnosis.symptoms import Symptom
from denot.oracle.diagnosis.traits import Detail, Trait
from denot.oracle.suite.case import Case
from denot.oracle.suite.coverage import RuleId

_CONTROLS_RUN = 6
# Rules pass on ρ, σ and ω in the same way, often through the same code.
_SHARED = (Detail.NAME_IN, Detail.NAME_ACROSS, Detail.EFFECT)


class Blame(NamedTuple):
    """One experiment's result: a small program, the trait that it fails by, and one that works.

    `spread` has what fails more often than not: the trait or its whole construct, and the same in
    each construct that shares a premise with it. `errors` has the kind of error that the rules
    find in the program. `companions` are the constructs in it that it cannot be told apart from.
    It `is_sure` if the trait goes with failing, and `is_certain` if no program with it passes.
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
    is_sure: bool
    is_certain: bool

    @property
    def is_wide(self) -> bool:
        """Whether the construct itself fails more often than not."""
        return Trait(self.trait.topic) in self.spread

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


def blame(suspects: Suspects, start: Case) -> Blame:
    """The program of `suspects` was reduced from `start`."""
    small, its = suspects.small, suspects.symptom
    profile, simple = suspects.profile, suspects.simple
    trait = suspects.likeliest(start)
    whole = Trait(trait.topic, Detail.WRITTEN if its.unread_by else Detail.USED)
    # If the construct fails without that detail too, the detail does not matter.
    is_general = whole in profile.traits and simple.without(trait).tally(whole).mostly_fails
    if is_general and small.must_succeed and not suspects.near.tally(whole).passing:
        trait = whole
    of_the_whole = simple.tally(whole)
    is_apart = its.unread_by or of_the_whole.reach <= 0 or small.stage == "check"
    return Blame(
        small,
        _nearest_that_works(suspects, trait),
        its,
        trait,
        simple.tally(trait),
        tuple(dict.fromkeys([*in_order(profile.traits[trait]), *simple.rules(trait)])),
        _spread(suspects, whole if of_the_whole.mostly_fails else trait),
        errors=frozenset(t.which for t in profile.traits if t.detail is Detail.STUCK),
        companions=() if is_apart else tuple(t for t in needs(trait.topic) if t in profile.topics),
        is_sure=_is_sure(suspects, trait),
        is_certain=not suspects.everything.tally(trait).passing,
    )


def _is_sure(suspects: Suspects, trait: Trait) -> bool:
    failing, passing = suspects.simple.tally(trait)
    # Many cases use a construct and never look at its result, so it gets more leeway.
    if trait.is_plain:
        return 2 * failing > passing
    return failing >= 2 * passing if suspects.near.tally(trait).passing else failing > passing


def _nearest_that_works(suspects: Suspects, trait: Trait) -> Case | None:
    laboratory = suspects.laboratory
    controls = [c for c in suspects.neighbours if trait not in laboratory.profile(c).traits]
    ran = laboratory.run(controls[:_CONTROLS_RUN])
    return next((case for case in ran if not laboratory.subject.fails(case)), None)


def _spread(suspects: Suspects, wide: Trait) -> dict[Trait, tuple[RuleId, ...]]:
    if suspects.symptom.unread_by or not suspects.small.must_succeed:
        return {}
    others = suspects.outcomes(suspects.known.evidence, is_exact=True).without(wide)
    outcomes = {
        each: suspects.simple if each == wide else others.plainest(each) for each in kin(wide)
    }
    return {t: tuple(own.rules(t)) for t, own in outcomes.items() if own.tally(t).mostly_fails}

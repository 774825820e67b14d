"""The check that one step of a derivation is an instance of a rule."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Any

from denot.kernel.judgement import Judgement
from denot.kernel.ladder import Level, rung
from denot.kernel.phrase import Phrase
from denot.kernel.rule import Claim, Condition, Rule
from denot.kernel.terms import Known, Repeated, Unbound, Undefined, Variable


class Verdict(Enum):
    INSTANCE = auto()
    WAITING = auto()  # The rule fits so far, but a premise has no proof.
    UNFINISHED = auto()  # The rule fits so far, and it could continue from here.
    REFUSED = auto()


class Misfit(Enum):
    """Why a rule is refused."""

    OTHER_PHRASE = auto()
    CONDITION = auto()
    UNBOUND = auto()
    MISSING_PREMISE = auto()
    OTHER_PREMISE = auto()
    OTHER_CONTEXT = auto()
    PREMISE_RESULT = auto()
    EXTRA_PREMISE = auto()
    RESULT = auto()


class Disagreement(Exception):
    """No rule of APS allows a step that the equations took. It would be a bug in denot."""


class Decided(Exception):
    def __init__(self, verdict: Verdict, misfit: Misfit | None = None) -> None:
        self.verdict, self.misfit = verdict, misfit


class Proof:
    """One rule, tried on one judgement. The state passes through the premises from left to right.

    `passed` counts the rule's premises that held. `read` has the judgement's premises used so far.
    """

    def __init__(self, rule: Rule, judgement: Judgement) -> None:
        self.rule, self.judgement, self._values = rule, judgement, rule.notation.values
        self.verdict, self.passed = Verdict.REFUSED, -1
        self.misfit: Misfit | None = None
        self.read: list[Judgement] = []
        self.result: object = None
        self.unbound = ""
        self._known: Known = {}
        self._reach(judgement.before)

    def checked(self) -> "Proof":
        try:
            self.follow()
            self.verdict = self._conclude()
        except Decided as decided:
            self.verdict, self.misfit = decided.verdict, decided.misfit
        return self

    def follow(self) -> None:
        """Read the premises, and work out `result` and `state`. Raises Decided if it cannot."""
        conclusion, judgement, known = self.rule.conclusion, self.judgement, self._known
        try:
            matches = conclusion.phrase.matches(judgement.phrase, known, self._values)
            self._require(matches, Misfit.OTHER_PHRASE)
            known["ρ0"] = known["Γ0"] = judgement.context
            if conclusion.context:
                matches = conclusion.context.matches(judgement.context, known, self._values)
                self._require(matches, Misfit.OTHER_PHRASE)
            self.passed = 0
            for premise in self.rule.premises:
                self._claim(premise) if isinstance(premise, Claim) else self._condition(premise)
                self.passed += 1
            self.result = self._result()
            for effect in conclusion.effects:
                self._reach(effect.build(known))
        except Unbound as unbound:
            self.unbound = str(unbound)
            raise Decided(Verdict.REFUSED, Misfit.UNBOUND) from None
        except Undefined:
            raise Decided(Verdict.REFUSED, Misfit.CONDITION) from None

    def next_premise(self, phrase: Phrase, context: object) -> Judgement | None:
        """The judgement's next unread premise, if any. The rule expects it to be about `phrase`."""
        premises = self.judgement.premises
        return premises[len(self.read)] if len(self.read) < len(premises) else None

    def _reach(self, state: Any) -> None:
        self.state = state
        for letter in self.rule.notation.state:
            self._known[letter] = state

    def _require(self, holds: object, misfit: Misfit) -> None:
        if not holds:
            raise Decided(Verdict.REFUSED, misfit)

    def _condition(self, condition: Condition) -> None:
        value, pattern = condition.term.build(self._known), condition.pattern
        holds = pattern.matches(value, self._known, self._values) if pattern else value
        self._require(holds, Misfit.CONDITION)

    def _claim(self, claim: Claim) -> None:
        context = claim.context.build(self._known) if claim.context else self.judgement.context
        phrase = claim.phrase.build(self._known)
        if isinstance(claim.phrase, Repeated):
            result: object = tuple(self._premise(each, context) for each in phrase)
        else:
            result = self._premise(phrase, context)
        matches = claim.result.matches(result, self._known, self._values)
        self._require(matches, Misfit.PREMISE_RESULT)

    def _premise(self, phrase: Phrase, context: object) -> object:
        is_proved = self.judgement.proved
        if (premise := self.next_premise(phrase, context)) is None:
            verdict = Verdict.REFUSED if is_proved else Verdict.UNFINISHED
            raise Decided(verdict, Misfit.MISSING_PREMISE)
        self._require(premise.phrase is phrase or premise.phrase == phrase, Misfit.OTHER_PREMISE)
        self._require(self._values.agree(context, premise.context), Misfit.OTHER_CONTEXT)
        is_next = premise.before is self.state or premise.before == self.state
        self._require(is_next, Misfit.OTHER_CONTEXT)
        if not premise.proved:
            self._require(not is_proved, Misfit.PREMISE_RESULT)
            raise Decided(Verdict.WAITING)
        self._reach(premise.after)
        self.read.append(premise)
        return premise.result

    def _result(self) -> object:
        """The rule's result. A rule with no state may leave part of it unknown, as ALLOC does."""
        result, claimed = self.rule.conclusion.result, self.judgement.result
        try:
            return result.build(self._known)
        except Unbound:
            if self.rule.notation.state or isinstance(result, Variable):
                raise
        matches = not self.judgement.proved or result.matches(claimed, self._known, self._values)
        self._require(matches, Misfit.RESULT)
        return claimed

    def _conclude(self) -> Verdict:
        judgement = self.judgement
        self._require(len(self.read) == len(judgement.premises), Misfit.EXTRA_PREMISE)
        if not judgement.proved:
            return Verdict.UNFINISHED
        self._require(self._values.agree(self.result, judgement.result), Misfit.RESULT)
        self._require(judgement.after is self.state or judgement.after == self.state, Misfit.RESULT)
        return Verdict.INSTANCE

    @property
    def fits(self) -> bool:
        return self.verdict in (Verdict.INSTANCE, Verdict.WAITING)


@dataclass(frozen=True, eq=False)
class RuleBook:
    """Some rules. `level` is the one whose rules these are, if they were chosen by level."""

    rules: Sequence[Rule]
    level: Level | None = None
    _by_level: dict[Level, "RuleBook"] = field(default_factory=dict, init=False, repr=False)

    def at(self, level: Level) -> "RuleBook":
        if level not in self._by_level:
            kept = [r for r in self.rules if rung(r.since) <= rung(level) <= rung(r.until)]
            self._by_level[level] = RuleBook(kept, level)
        return self._by_level[level]

    @cached_property
    def _by_phrase(self) -> dict[type, list[Rule]]:
        by_phrase: dict[type, list[Rule]] = {}
        for rule in self.rules:
            by_phrase.setdefault(rule.phrase, []).append(rule)
        return by_phrase

    def rules_for(self, phrase: Phrase) -> Sequence[Rule]:
        return self._by_phrase.get(type(phrase), ())

    def proofs(self, judgement: Judgement) -> list[Proof]:
        """Try each rule for this kind of phrase. If a rule has two cases, keep the better fit."""
        proofs = [Proof(rule, judgement).checked() for rule in self.rules_for(judgement.phrase)]
        best = {p.rule.name: p for p in sorted(proofs, key=lambda p: (p.fits, p.passed))}
        return [proof for proof in proofs if proof in best.values()]

    def rule_of(self, judgement: Judgement) -> Rule | None:
        """The rule that `judgement` is an instance of. None if it failed or is disputed."""
        if judgement.fails or judgement.disputed:
            return None
        for rule in self.rules_for(judgement.phrase):
            if Proof(rule, judgement).checked().fits:
                return rule
        if judgement.proved:
            raise Disagreement(f"no rule proves the judgement at {judgement.phrase.span}")
        return None

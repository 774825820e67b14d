"""Inference rules as data, and the local check that a judgement is an instance of one."""

import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, TypeVar

from denot.syntax.levels import Level, rung
from denot.syntax.tree import Phrase
from denot.teaching.derivation.judgement import Judgement

Wanted = TypeVar("Wanted")
Same = Callable[[Any, Any], bool]


class Verdict(Enum):
    INSTANCE = auto()
    WAITING = auto()  # Right so far, but a premise has no proof.
    UNFINISHED = auto()  # Right so far, and the rule could go on from here.
    REFUSED = auto()


class Disagreement(Exception):
    """No rule allows a step that the equations took. It would be a bug in denot."""


class _Decided(Exception):
    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


class Proof:
    """A judgement's premises, as a rule reads them from left to right. σ passes through them."""

    def __init__(self, judgement: Judgement, same: Same) -> None:
        self.context, self.σ, self.claimed = judgement.context, judgement.before, judgement.result
        self._judgement, self._same = judgement, same
        self._premises = iter(judgement.premises)
        self.read: list[Judgement] = []

    def premise(self, phrase: Phrase, context: object = None) -> Any:
        """The result of the next premise, which must be about `phrase` in `context`."""
        if (premise := next(self._premises, None)) is None:
            raise _Decided(Verdict.REFUSED if self._judgement.proved else Verdict.UNFINISHED)
        self.require(premise.phrase is phrase or premise.phrase == phrase)
        self.equal(premise.context, self.context if context is None else context)
        self.require(premise.before is self.σ or premise.before == self.σ)
        if not premise.proved:
            raise _Decided(Verdict.REFUSED if self._judgement.proved else Verdict.WAITING)
        self.σ = premise.after
        self.read.append(premise)
        return premise.result

    def require(self, condition: object) -> None:
        if not condition:
            raise _Decided(Verdict.REFUSED)

    def equal(self, one: object, other: object) -> None:
        self.require(one is other or self._same(one, other))

    def of_kind(self, value: object, kind: type[Wanted]) -> Wanted:
        if not isinstance(value, kind):
            raise _Decided(Verdict.REFUSED)
        return value

    def conclude(self, result: object) -> Verdict:
        self.require(next(self._premises, None) is None)
        if not self._judgement.proved:
            return Verdict.UNFINISHED
        self.equal(self._judgement.result, result)
        self.require(self._judgement.after is self.σ or self._judgement.after == self.σ)
        return Verdict.INSTANCE


# Given the premises and the phrase, the result that the conclusion must have.
Check = Callable[[Proof, Any], object]


@dataclass(frozen=True)
class Rule:
    """`premises` holds the side conditions too. The rule has this name from `since` to `until`."""

    name: str
    phrase: type[Phrase] | tuple[type[Phrase], ...]
    premises: tuple[str, ...]
    conclusion: str
    check: Check
    since: Level = "aps0"
    until: Level = "aps3"


@dataclass
class RuleBook:
    same: Same = operator.eq
    rules: list[Rule] = field(default_factory=list)

    def rule(
        self,
        name: str,
        phrase: type[Phrase] | tuple[type[Phrase], ...],
        text: str = "",
        since: Level = "aps0",
        until: Level = "aps3",
    ) -> Callable[[Check], Check]:
        """Add a rule with the check below it. `text` reads `premise ∧ premise ⟹ conclusion`."""
        premises, conclusion = read_rule(text)

        def add(check: Check) -> Check:
            self.rules.append(Rule(name, phrase, premises, conclusion, check, since, until))
            return check

        return add

    def at(self, level: Level) -> "RuleBook":
        kept = [rule for rule in self.rules if rung(rule.since) <= rung(level) <= rung(rule.until)]
        return RuleBook(self.same, kept)

    def verdict(self, rule: Rule, judgement: Judgement) -> Verdict:
        if not isinstance(judgement.phrase, rule.phrase):
            return Verdict.REFUSED
        return self.tried(rule, judgement)[0]

    def tried(self, rule: Rule, judgement: Judgement) -> tuple[Verdict, list[Judgement]]:
        """The verdict of a rule for this kind of phrase, and the premises that led to it."""
        proof = Proof(judgement, self.same)
        try:
            return proof.conclude(rule.check(proof, judgement.phrase)), proof.read
        except _Decided as decided:
            return decided.verdict, proof.read

    def rule_of(self, judgement: Judgement) -> Rule | None:
        """The rule that `judgement` is an instance of. None where the run stopped."""
        if judgement.fails:
            return None
        for rule in self.rules:
            if self.verdict(rule, judgement) in (Verdict.INSTANCE, Verdict.WAITING):
                return rule
        raise Disagreement(f"no rule proves the judgement at {judgement.phrase.span}")


def read_rule(text: str) -> tuple[tuple[str, ...], str]:
    premises, _, conclusion = " ".join(text.split()).rpartition("⟹")
    return tuple(filter(None, map(str.strip, premises.split("∧")))), conclusion.strip()

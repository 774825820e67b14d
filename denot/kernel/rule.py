"""An inference rule. One object prints it and checks derivations, so the two always agree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from denot.kernel.ladder import Level
from denot.kernel.notation import Notation
from denot.kernel.phrase import Phrase
from denot.kernel.terms import Applied, Change, Term, Variable, variables


class Claim(NamedTuple):
    """A judgement in a rule. Only a conclusion has `effects`, which are changes to the state."""

    template: str
    context: Term | None
    phrase: Term
    result: Term
    effects: tuple[Term, ...] = ()

    @property
    def about(self) -> str:
        """Its phrase as the rule names it, such as `e₂`."""
        return self.phrase.text({})

    def text(self, names: Mapping[str, str]) -> str:
        """The judgement as the rule's text has it, without the state."""
        context = self.context.text(names) if self.context else ""
        result = ", ".join(term.text(names) for term in (self.result, *self.effects))
        return self.template.format(context=context, phrase=self.phrase.text(names), result=result)

    def changed(self, change: Change) -> "Claim":
        phrase, result, *effects = (t.changed(change) for t in (*self[2:4], *self.effects))
        context = self.context and self.context.changed(change)
        return Claim(self.template, context, phrase, result, tuple(effects))


class Condition(NamedTuple):
    """A side condition: `term` is true, or else its value matches `pattern`."""

    term: Term
    pattern: Term | None = None

    @property
    def about(self) -> str:
        return self.term.text({})

    def text(self, names: Mapping[str, str]) -> str:
        return " = ".join(term.text(names) for term in self if term)

    def changed(self, change: Change) -> "Condition":
        return Condition(self.term.changed(change), self.pattern and self.pattern.changed(change))


Premise = Claim | Condition


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule of the levels `since` to `until`. `when` says in words in which case it applies.

    Two rules of one form may have one name, where the course has one rule with two cases.
    """

    name: str
    premises: tuple[Premise, ...] = field(repr=False)
    conclusion: Claim = field(repr=False)
    notation: Notation = field(repr=False)
    since: Level = "aps0"
    until: Level = "aps3"
    when: str | None = None
    # Where it is written: its file, and the line of its bar.
    file: str = field(default="", repr=False)
    bar: str = field(default="", repr=False)

    @property
    def phrase(self) -> type[Phrase]:
        """The class of the phrases that it is about."""
        kind = self.conclusion.phrase.kind
        assert issubclass(kind, Phrase)
        return kind

    @property
    def is_recursive(self) -> bool:
        """Whether a premise writes out a phrase of the same form, as that of a loop does."""
        phrases = [premise.phrase for premise in self.premises if isinstance(premise, Claim)]
        return any(isinstance(term, Applied) and term.kind is self.phrase for term in phrases)

    @property
    def passes_on(self) -> bool:
        """Whether the result and the state are simply those of its last premise."""
        last, conclusion = self.premises[-1] if self.premises else None, self.conclusion
        is_same = isinstance(last, Claim) and last.result == conclusion.result
        is_open = isinstance(conclusion.result, Variable) or conclusion.result.kind is type(None)
        return is_same and is_open and not conclusion.effects

    def changed(self, change: Change) -> "Rule":
        """The rule with `change` applied to each of its terms, from the inside out."""
        premises = tuple(premise.changed(change) for premise in self.premises)
        return replace(self, premises=premises, conclusion=self.conclusion.changed(change))

    def stated(self, level: Level | None = None) -> tuple[tuple[str, ...], str]:
        """Its premises and its conclusion, with σ and ω where `level` has them."""
        notation, conclusion, level = self.notation, self.conclusion, level or self.since
        first = {x: x if conclusion.context else initial for x, initial in notation.state.items()}
        now, made = first, {x: 0 if conclusion.context else -1 for x in first}
        premises = []
        for premise in self.premises:
            if isinstance(premise, Condition):
                premises.append(premise.text(now))
                continue
            before, gives = now, notation.shape(premise.phrase.kind, level).gives
            made |= {x: made[x] + 1 for x in gives}
            now = now | {x: x + _primes(made[x]) for x in gives}
            premises.append(self._written(premise, level, before, before, now))
        effects = {self._part_changed_by(effect): effect.text(now) for effect in conclusion.effects}
        return tuple(premises), self._written(conclusion, level, first, now, now | effects, effects)

    def _written(
        self,
        claim: Claim,
        level: Level,
        before: Mapping[str, str],
        names: Mapping[str, str],
        after: Mapping[str, str],
        changed: Mapping[str, str] | Sequence[str] = (),
    ) -> str:
        shape = self.notation.shape(claim.phrase.kind, level)
        takes = [before[x] for x in before if x in shape.takes or x in changed]
        gives = [after[x] for x in after if x in shape.gives or x in changed]
        context = [claim.context.text(names), *takes] if claim.context else []
        result = [*[claim.result.text(names)] * shape.has_result, *gives]
        return claim.template.format(
            context=", ".join(context), phrase=claim.phrase.text(names), result=", ".join(result)
        )

    def _part_changed_by(self, effect: Term) -> str:
        letters = [x.name[0] for x in variables(effect) if x.name[0] in self.notation.state]
        return letters[0] if letters else next(iter(self.notation.state))


def _primes(count: int) -> str:
    return ("", "′", "″", "‴")[count] if count <= 3 else "′" * count

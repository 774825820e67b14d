"""A checker that accepts a wrong type in many rules. The report gives that as one finding."""

from collections.abc import Sequence
from dataclasses import dataclass

from denot.oracle.diagnosis.blame import Blame, Break
from denot.oracle.diagnosis.charges import Charge
from denot.syntax.levels import Level

# A checker makes these mistakes, without their being in its rules, if it compares types wrongly.
_MISMATCHES = ("type-unchecked", "echo-any-type", "if-branches-unchecked")
_OF_COMPARING = (
    *_MISMATCHES,
    "abstraction-parameters-unchecked",
    "abstraction-arity-unchecked",
    "arity-unchecked",
    "missing-return-accepted",
    "stray-return-accepted",
)
_MANY_RULES = 4


@dataclass(frozen=True, eq=False)
class Laxity:
    """These were found apart, but the fault is likely to be in code that the rules share."""

    breaks: Sequence[Break]
    charges: Sequence[Charge]

    @property
    def causes(self) -> list[Break | Charge]:
        return [*self.breaks, *self.charges]


def laxity(breaks: Sequence[Break], charges: Sequence[Charge], level: Level) -> Laxity | None:
    found = Laxity(
        [each for each in breaks if _is_lax(each.blames[0])],
        [each for each in charges if each.mistake.id in _OF_COMPARING],
    )
    named = [each.rules(level) for each in found.charges if each.mistake.id in _MISMATCHES]
    unnamed = [blame.rules for each in found.breaks for blame in each.blames if _is_lax(blame)]
    mismatched = {rule for rules in (*named, *unnamed) for rule in rules}
    return found if len(found.causes) > 1 and len(mismatched) >= _MANY_RULES else None


def _is_lax(blame: Blame) -> bool:
    return blame.symptom.seen == "accepted" and "unbound" not in blame.errors

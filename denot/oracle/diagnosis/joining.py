"""Causes that were found apart, but that the report gives as one finding."""

from collections.abc import Sequence
from dataclasses import dataclass

from denot.oracle.diagnosis.blame import Blame, Break
from denot.oracle.diagnosis.charges import Charge
from denot.oracle.suite.coverage import RuleId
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
class OneRule:
    """A mistake with a name, and failures in its own rules that it does not explain."""

    charge: Charge
    breaks: Sequence[Break]


@dataclass(frozen=True, eq=False)
class WrongTypesAccepted:
    """So many rules accept a wrong type that the fault is likely to be in code that they share."""

    breaks: Sequence[Break]
    charges: Sequence[Charge]


Joined = OneRule | WrongTypesAccepted


def joined(
    breaks: Sequence[Break], charges: Sequence[Charge], level: Level
) -> dict[Break | Charge, Joined]:
    found: dict[Break | Charge, Joined] = {}
    lax = WrongTypesAccepted(
        [each for each in breaks if _is_lax(each.blames[0])],
        [each for each in charges if each.mistake.id in _OF_COMPARING],
    )
    if len(lax.breaks) + len(lax.charges) > 1 and len(_mismatched(lax, level)) >= _MANY_RULES:
        found = dict.fromkeys([*lax.breaks, *lax.charges], lax)
    for charge in [each for each in charges if each not in found and not each.mistake.rule]:
        rules = charge.rules(level)
        if within := [each for each in breaks if each not in found and _is_within(each, rules)]:
            found |= dict.fromkeys([charge, *within], OneRule(charge, within))
    return found


def _is_lax(blame: Blame) -> bool:
    return blame.symptom.seen == "accepted" and "unbound" not in blame.errors


def _mismatched(lax: WrongTypesAccepted, level: Level) -> set[RuleId]:
    named = [each.rules(level) for each in lax.charges if each.mistake.id in _MISMATCHES]
    unnamed = [blame.rules for each in lax.breaks for blame in each.blames if _is_lax(blame)]
    return {rule for rules in (*named, *unnamed) for rule in rules}


def _is_within(broken: Break, rules: Sequence[RuleId]) -> bool:
    first = broken.blames[0]
    is_narrow = not (first.is_wide or first.symptom.unread_by or first.symptom.message)
    return is_narrow and any(rule in rules for rule in first.rules[:1])

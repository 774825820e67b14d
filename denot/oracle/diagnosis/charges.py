"""From the faults that were found to mistakes, each with the places where it is made."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from denot.messages.words import listed
from denot.oracle.mistakes.catalogue import MISTAKE_OF, MODELLED
from denot.oracle.mistakes.mistake import Fault, Mistake, RuleSite
from denot.oracle.suite.case import Case
from denot.oracle.suite.coverage import RuleId, rules_at
from denot.oracle.suite.predictions import Faults
from denot.syntax.levels import Level

# A site's rule has these names at other levels.
_RENAMED = {
    "ID": ("ID2", "IDV"),
    "STATS": ("STATS0", "STAT0"),
    "LOOP1": ("LOOP1A",),
    "IF": ("IF0",),
    "LVAR": ("SET",),
}


def names_of(rule: str) -> tuple[str, ...]:
    return rule, *_RENAMED.get(rule, ())


def is_about(case: Case, rule: RuleId) -> bool:
    """Whether `case` was written to test `rule`."""
    return any(rule.name in names_of(name) for name in case.rules)


def rule_of(fault: Fault, level: Level) -> RuleId | None:
    site, rules = fault.site, rules_at(MISTAKE_OF[fault].stage, level)
    other_if = "expression" if site.role.startswith("if-statement") else "statement"
    for name in names_of(site.rule):
        for rule in rules:
            if rule.name == name and not (name.startswith("IF") and rule.judgement == other_if):
                return rule
    return None


@dataclass(frozen=True, eq=False)
class Charge:
    """`cleared` are the sites of the mistake at which a witness passed."""

    mistake: Mistake
    faults: tuple[Fault, ...]
    cleared: tuple[RuleSite, ...] = ()

    @property
    def sites(self) -> list[RuleSite]:
        return list({fault.site.key: fault.site for fault in self.faults}.values())

    def rules(self, level: Level) -> list[RuleId]:
        return list(dict.fromkeys(filter(None, (rule_of(fault, level) for fault in self.faults))))

    @property
    def places(self) -> str:
        """Such as "parameters", or "`ECHO` and the size given to `alloc`"."""
        in_part = {site.family for site in self.cleared}
        words = [s.family if s.family and s.family not in in_part else s.words for s in self.sites]
        words = list(dict.fromkeys(words))
        # "The body of a FUN and the body of a PROC" says "the body of" once.
        for n in reversed(range(1, len(words))):
            if (opening := words[n - 1].partition(" of ")[0]) and words[n].startswith(
                f"{opening} of "
            ):
                words[n] = words[n].removeprefix(f"{opening} ")
        return listed(words, "and") if self.cleared else ""


def charges(faults: Faults, passing: Sequence[Case]) -> list[Charge]:
    found = {m: own for m in MODELLED if (own := [f for f in m.faults if f in faults])}
    for fault in [fault for fault in MISTAKE_OF if fault in faults]:
        wider = next((m for m, own in found.items() if own and _is_shared(fault, m, own)), None)
        if wider:
            found[MISTAKE_OF[fault]].remove(fault)
            found[wider].append(fault)
    for wide, narrow in combinations(found, 2):
        if _is_covered(found[narrow], found[wide]):
            found[wide] += found[narrow]
            found[narrow] = []
    passed = {name for case in passing for name in case.witnesses}

    def cleared(mistake: Mistake, own: list[Fault]) -> tuple[RuleSite, ...]:
        blamed = {fault.site.words for fault in own}
        return tuple(
            f.site for f in mistake.faults if f.name in passed and f.site.words not in blamed
        )

    return [Charge(m, tuple(own), cleared(m, own)) for m, own in found.items() if own]


def _is_shared(fault: Fault, wider: Mistake, its_faults: Sequence[Fault]) -> bool:
    """The same operator spoils a premise that two rules share, or two spoil the same premise."""
    own = MISTAKE_OF[fault]
    same_operator = any(other.operator is fault.operator for other in its_faults)
    same_site = any(other.site.words == fault.site.words for other in its_faults)
    if wider.id in own.case_of:
        return same_operator or same_site
    return wider.id in own.part_of and same_operator


def _is_covered(faults: Sequence[Fault], others: Sequence[Fault]) -> bool:
    """Each is made in a rule where the same operator spoils another premise."""
    spoilt = {(other.operator, other.site.rule) for other in others}
    return all((fault.operator, fault.site.rule) in spoilt for fault in faults)

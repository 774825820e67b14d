"""The rule that a site belongs to, with its premise marked."""

from collections.abc import Sequence

from toolz import groupby

from denot.kernel.rule import Rule
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.mistakes.mistake import RuleSite
from denot.oracle.report.marking import Marked
from denot.rules.books import evaluation_rules, typing_rules
from denot.syntax import tree
from denot.syntax.levels import Level, rung


def quotations(sites: Sequence[RuleSite], stage: Stage, level: Level) -> list[Marked]:
    by_rule = groupby(lambda site: rule_at(site, stage, level), sites)
    return [quoted(rule, level, its_sites) for rule, its_sites in by_rule.items()]


def rule_at(site: RuleSite, stage: Stage, level: Level) -> Rule:
    """As `level` states it, or else as the nearest level does."""
    book = evaluation_rules() if stage == "run" else typing_rules()
    # One name serves for the expression `if` and for the statement `IF`.
    other_if = tree.If if site.role.startswith("if-statement") else tree.IfStatement
    named = [rule for rule in book.rules if rule.name == site.rule and rule.phrase is not other_if]
    return min(named, key=lambda r: max(rung(r.since) - rung(level), rung(level) - rung(r.until)))


def quoted(rule: Rule, level: Level, sites: Sequence[RuleSite] = ()) -> Marked:
    """With the premises of `sites` marked. If they have none, the fault is in the conclusion."""
    texts, conclusion = rule.stated(min(max(level, rule.since, key=rung), rule.until, key=rung))
    parts: Marked = [(f"({rule.name}) ", False)]
    for n, (premise, text) in enumerate(zip(rule.premises, texts, strict=True)):
        parts += [(" ∧ " * bool(n), False), (text, any(site.has(premise) for site in sites))]
    is_placed = any(is_marked for _, is_marked in parts)
    return [*parts, (" ⟹ " * bool(texts), False), (conclusion, bool(sites) and not is_placed)]

"""The rule that a site belongs to, with its premise marked."""

from collections.abc import Sequence

from denot.oracle.implementation.behaviour import Stage
from denot.oracle.mistakes.mistake import Site
from denot.oracle.report.marking import Marked
from denot.syntax import tree
from denot.syntax.levels import Level, rung
from denot.teaching.derivation.evaluation_rules import evaluation_rules
from denot.teaching.derivation.rules import Rule
from denot.teaching.derivation.typing_rules import TYPING_RULES
from denot.teaching.practice.stated import stated


def quotations(sites: Sequence[Site], stage: Stage, level: Level) -> list[Marked]:
    book = evaluation_rules("static") if stage == "run" else TYPING_RULES
    marks: dict[Rule, list[str]] = {}
    for site in sites:
        marks.setdefault(_rule(site, book.rules, level), []).append(site.mark)
    return [_quoted(rule, its_marks) for rule, its_marks in marks.items()]


def _rule(site: Site, rules: Sequence[Rule], level: Level) -> Rule:
    """As `level` states it, or else as the nearest level does."""
    # One name serves for the expression `if` and for the statement `IF`.
    other_if = tree.If if site.role.startswith("if-statement") else tree.IfStatement
    named = [rule for rule in rules if rule.name == site.rule and rule.phrase is not other_if]
    return min(named, key=lambda r: max(rung(r.since) - rung(level), rung(level) - rung(r.until)))


def _quoted(rule: Rule, marks: Sequence[str]) -> Marked:
    """If no premise has one of the marks, the fault is in the conclusion."""
    premises, conclusion = stated(rule)
    parts: Marked = [(f"({rule.name}) ", False)]
    for n, premise in enumerate(premises):
        parts += [(" ∧ " * bool(n), False), (premise, any(m and m in premise for m in marks))]
    is_placed = any(is_marked for _, is_marked in parts)
    return [*parts, (" ⟹ " * bool(premises), False), (conclusion, not is_placed)]

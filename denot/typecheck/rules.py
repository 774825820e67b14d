"""All the typing rules, combined into a checker."""

from denot.kernel.variants import Table, Variant, combined, tie
from denot.messages.problem import Problem, attempt, problem_of
from denot.syntax.levels import Level
from denot.syntax.tree import Program
from denot.typecheck import commands, definitions, expressions
from denot.typecheck.context import Γ0
from denot.typecheck.judgements import Checker
from denot.typecheck.without_ref import without_ref

RULES: Table = {**expressions.RULES, **definitions.RULES, **commands.RULES}


def rules_of(level: Level | None) -> Variant:
    """What `level` changes in RULES. Put it first: it replaces entries that others may wrap."""
    return without_ref if level in ("aps1", "aps1-2017") else combined()


def checker(*variants: Variant) -> Checker:
    return tie(combined(*variants)(RULES), Checker)


def type_error(program: Program, *variants: Variant) -> Problem | None:
    """The program's type error, if any, without the hints that need a second type check."""
    return problem_of(attempt(lambda: checker(*variants).command(program, Γ0)))

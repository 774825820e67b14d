"""All the typing rules, tied into a checker."""

from denot.messages.problem import Problem, attempt, problem_of
from denot.syntax.tree import Program
from denot.typecheck import commands, definitions, expressions
from denot.typecheck.context import Γ0
from denot.typecheck.judgements import Checker
from denot.variants import Table, Variant, combined, tie

RULES: Table = {**expressions.RULES, **definitions.RULES, **commands.RULES}


def checker(*variants: Variant) -> Checker:
    return tie(combined(*variants)(RULES), Checker)


def type_error(program: Program, *variants: Variant) -> Problem | None:
    return problem_of(attempt(lambda: checker(*variants).command(program, Γ0)))

"""All the typing rules, tied into a checker."""

from contextlib import AbstractContextManager

from denot.kernel.variants import Entry, Table, Variant, around, combined, tie
from denot.messages.problem import Problem, attempt, problem_of
from denot.syntax.levels import Level
from denot.syntax.tree import Phrase, Program
from denot.typecheck import commands, definitions, expressions
from denot.typecheck.advice import advising
from denot.typecheck.context import Γ0, Context
from denot.typecheck.judgements import Checker
from denot.typecheck.without_ref import without_ref

RULES: Table = {**expressions.RULES, **definitions.RULES, **commands.RULES}


def rules_of(level: Level | None) -> Variant:
    """What `level` changes in RULES. Put it first: it replaces entries that others may wrap."""
    return without_ref if level in ("aps1", "aps1-2017") else combined()


def checker(*variants: Variant) -> Checker:
    """Its refusal of a program has a hint."""
    return _tied(*variants, _advised)


def type_error(program: Program, *variants: Variant) -> Problem | None:
    """Without the hints that take a second check to find."""
    return problem_of(attempt(lambda: _tied(*variants).command(program, Γ0)))


def with_hints(root: Phrase, Γ: Context) -> AbstractContextManager[None]:
    """Give a hint to the type error that checking `root` raises inside."""
    return advising(root, Γ, _tied)


def _tied(*variants: Variant) -> Checker:
    return tie(combined(*variants)(RULES), Checker)


@around(Program)
def _advised(rule: Entry, check: Checker, program: Program, Γ: Context) -> object:
    with with_hints(program, Γ):
        return rule(check, program, Γ)

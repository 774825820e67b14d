"""The premises and side conditions that several rules share."""

from collections.abc import Sequence

from denot.messages.problem import Note
from denot.syntax import tree
from denot.typecheck import complaints
from denot.typecheck.context import Assumption, Context
from denot.typecheck.judgements import Checker
from denot.typecheck.types import unify


def demand(
    check: Checker, e: tree.Expr, Γ: Context, t: tree.Type, rule: str, role: str, *notes: Note
) -> None:
    """Γ ⊢ e : t"""
    if not unify(found := check.expression(e, Γ), t):
        raise complaints.mismatch(rule, role, e, found, t, *notes)


def demand_arguments(
    check: Checker, site: tree.CallSite, Γ: Context, types: Sequence[tree.Type], rule: str
) -> None:
    """Γ ⊢ e₁ : t₁, …, Γ ⊢ eₙ : tₙ"""
    if len(site.arguments) != len(types):
        raise complaints.wrong_arity(site, types, Γ, rule)
    for index, (argument, t) in enumerate(zip(site.arguments, types, strict=True)):
        if not unify(found := check.expression(argument, Γ), t):
            raise complaints.wrong_argument(site, index, found, t, rule)


def assumed(use: tree.Name | tree.Variable, Γ: Context, rule: str) -> Assumption:
    """Γ(x)"""
    if use.name not in Γ.assumptions:
        raise complaints.unbound(use, Γ, rule)
    return Γ.assumptions[use.name]


def value_types(rule: str, *types: tree.Type) -> None:
    """Check that each is the type of a value: void may appear only as a function type's result."""
    pending: list[tree.Phrase] = list(reversed(types))
    while pending:
        t = pending.pop()
        if t == tree.VOID:
            raise complaints.misplaced_void(t, rule)
        inner = tree.children(t)
        if isinstance(t, tree.Arrow) and t.result == tree.VOID:
            inner.pop()
        pending += reversed(inner)


def signature(d: tree.Routine, rule: str) -> None:
    """Check that the parameters, and a function's result, have the types of values."""
    result = [] if isinstance(d, tree.Proc) else [d.type]
    value_types(rule, *result, *[parameter.type for parameter in d.parameters])

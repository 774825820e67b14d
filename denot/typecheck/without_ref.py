"""The typing of APS1. It has no `ref`, so a variable and a constant have the same type."""

from denot.kernel.variants import adding
from denot.syntax import tree
from denot.typecheck import complaints
from denot.typecheck.context import Context
from denot.typecheck.judgements import Checker
from denot.typecheck.premises import assumed, value_types
from denot.typecheck.types import Scheme


def variable(check: Checker, d: tree.Var, Γ: Context) -> Context:
    value_types("VAR", d.type)
    return Γ.assume(d, d.type)


def any_name(check: Checker, p: tree.Variable, Γ: Context) -> tree.Type:
    assumption = assumed(p, Γ, "SET")
    if isinstance(assumption.type, Scheme):
        raise complaints.not_a_variable(p, assumption, "SET")
    return assumption.type


without_ref = adding({tree.Var: variable, tree.Variable: any_name})

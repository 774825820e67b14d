"""The typing of expressions and places."""

from denot.kernel.variants import Table
from denot.messages.problem import Note
from denot.syntax import tree
from denot.syntax.printer import brief
from denot.syntax.tree import BOOL, INT, Arrow, Type, Vec
from denot.typecheck import complaints
from denot.typecheck.context import Context
from denot.typecheck.judgements import Checker
from denot.typecheck.premises import assumed, demand, demand_arguments, value_types
from denot.typecheck.types import Ref, Scheme, Unknown, is_procedure, solved, unify, unknown


def number(check: Checker, e: tree.Number, Γ: Context) -> Type:
    return INT


def identifier(check: Checker, e: tree.Name, Γ: Context) -> Type:
    t = assumed(e, Γ, "IDV").type
    if isinstance(t, Scheme):
        raise complaints.not_applied(e)
    return t.content if isinstance(t, Ref) else t


def conditional(check: Checker, e: tree.If, Γ: Context) -> Type:
    demand(check, e.test, Γ, BOOL, "IF", "the condition of `if`")
    t = check.expression(e.yes, Γ)
    first = Note(e.yes.span, f"the first branch is {brief(t)}")
    demand(check, e.no, Γ, t, "IF", "the second branch of `if`", first)
    return t


def conjunction(check: Checker, e: tree.And, Γ: Context) -> Type:
    demand(check, e.left, Γ, BOOL, "AND", "the left side of `and`")
    demand(check, e.right, Γ, BOOL, "AND", "the right side of `and`")
    return BOOL


def disjunction(check: Checker, e: tree.Or, Γ: Context) -> Type:
    demand(check, e.left, Γ, BOOL, "OR", "the left side of `or`")
    demand(check, e.right, Γ, BOOL, "OR", "the right side of `or`")
    return BOOL


def abstraction(check: Checker, e: tree.Abstraction, Γ: Context) -> Type:
    types = tuple(parameter.type for parameter in e.parameters)
    value_types("ABS", *types)
    return Arrow(types, check.expression(e.body, Γ.with_parameters(e.parameters)))


def application(check: Checker, e: tree.Application, Γ: Context) -> Type:
    t = check.expression(e.function, Γ)
    if isinstance(solved(t), Unknown):
        unify(t, Arrow(tuple(unknown() for _ in e.arguments), unknown()))
    if not isinstance(t := solved(t), Arrow) or is_procedure(t):
        raise complaints.not_callable(e, t, Γ)
    demand_arguments(check, e, Γ, t.parameters, "APP")
    return t.result


def address(check: Checker, e: tree.Address, Γ: Context) -> Type:
    if isinstance(e.place, tree.Variable):
        return Ref(_content(e.place, Γ, "REF"))
    return Ref(check.place(e.place, Γ))


def alloc(check: Checker, e: tree.Application, Γ: Context) -> Type:
    demand_arguments(check, e, Γ, [INT], "ALLOC")
    return Vec(unknown())


def length(check: Checker, e: tree.Application, Γ: Context) -> Type:
    demand_arguments(check, e, Γ, [Vec(unknown())], "LEN")
    return INT


def nth(check: Checker, e: tree.Application, Γ: Context) -> Type:
    t = unknown()
    demand_arguments(check, e, Γ, [Vec(t), INT], "NTH")
    return solved(t)


def vset(check: Checker, e: tree.Application, Γ: Context) -> Type:
    t = unknown()
    demand_arguments(check, e, Γ, [Vec(t), INT, t], "VSET")
    return Vec(solved(t))


def variable(check: Checker, p: tree.Variable, Γ: Context) -> Type:
    return _content(p, Γ, "LVAR")


def cell(check: Checker, p: tree.Cell, Γ: Context) -> Type:
    if isinstance(p.vector, tree.Variable):
        # Read as an expression: a vector's cells can be set through a constant too.
        found = check.expression(tree.Name(p.vector.name, span=p.vector.span), Γ)
    else:
        found = check.place(p.vector, Γ)
    if not unify(found, Vec(t := unknown())):
        message = f"`nth` expects a vector, but this is {brief(found)}"
        notes = complaints.declaration(p.vector, Γ)
        raise complaints.refusal("mismatch", "LNTH", message, p.vector.span, notes=notes)
    demand(check, p.index, Γ, INT, "LNTH", "the index")
    return solved(t)


def _content(p: tree.Variable, Γ: Context, rule: str) -> Type:
    assumption = assumed(p, Γ, rule)
    if not isinstance(assumption.type, Ref):
        raise complaints.not_a_variable(p, assumption, rule)
    return assumption.type.content


RULES: Table = {
    tree.Number: number,
    tree.Name: identifier,
    tree.If: conditional,
    tree.And: conjunction,
    tree.Or: disjunction,
    tree.Abstraction: abstraction,
    tree.Application: application,
    tree.Address: address,
    "alloc": alloc,
    "len": length,
    "nth": nth,
    "vset": vset,
    tree.Variable: variable,
    tree.Cell: cell,
}

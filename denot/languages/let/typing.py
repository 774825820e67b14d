"""Γ ⊢ e : t"""

from denot.kernel.maps import Map
from denot.kernel.variants import Table
from denot.languages.infix import Operation, Operator, Truth
from denot.languages.let.syntax import App, If, Let, LetFun
from denot.messages.words import near_miss
from denot.syntax.printer import brief
from denot.syntax.tree import Arrow, Base, Name, Number, Parameter, Type
from denot.typecheck.complaints import refusal
from denot.typecheck.context import Context
from denot.typecheck.judgements import Checker
from denot.typecheck.premises import demand

N, B = Base("N"), Base("B")
NO_TYPES = Context(Map())
OPERATORS = {
    "+": Operator("+", N, N),
    "*": Operator("*", N, N),
    "=": Operator("eq", N, B),
    ">": Operator("gt", N, B),
    "non": Operator("non", B, B),
    "et": Operator("et", B, B),
    "ou": Operator("ou", B, B),
}


def variable(check: Checker, e: Name, Γ: Context) -> Type:
    if e.name not in Γ.assumptions:
        close = near_miss(e.name, sorted(Γ.assumptions))
        hint = f"did you mean `{close}`?" if close else "a `let` binds its name after `in` only"
        raise refusal("unbound", "Var", f"the name `{e.name}` is not defined here", e.span, hint)
    return Γ.assumptions[e.name].type


def conditional(check: Checker, e: If, Γ: Context) -> Type:
    demand(check, e.test, Γ, B, "if", "the condition of `if`")
    t = check.expression(e.yes, Γ)
    demand(check, e.no, Γ, t, "if", "the branch after `else`")
    return t


def let(check: Checker, e: Let, Γ: Context) -> Type:
    t = check.expression(e.value, Γ)
    return check.expression(e.rest, Γ.with_parameters([Parameter(e.name, t)]))


def let_fun(check: Checker, e: LetFun, Γ: Context) -> Type:
    inside = Γ.with_parameters([e.parameter])
    demand(check, e.body, inside, e.result, "letFun", f"the body of `{e.name}`")
    return check.expression(e.rest, Γ.with_parameters([declared(e)]))


def application(check: Checker, e: App, Γ: Context) -> Type:
    name = e.function.name
    if not isinstance(t := check.expression(e.function, Γ), Arrow):
        message = f"expected a function, but `{name}` is {brief(t)}"
        raise refusal("not-callable", "App", message, e.function.span)
    demand(check, e.argument, Γ, t.parameters[0], "App", f"the argument of `{name}`")
    return t.result


def declared(e: LetFun) -> Parameter:
    """f : t₁ → t₂"""
    return Parameter(e.name, Arrow((e.parameter.type,), e.result))


TYPING: Table = {
    Number: lambda check, e, Γ: N,
    Truth: lambda check, e, Γ: B,
    Operation: lambda check, e, Γ: OPERATORS[e.sign].typed(check, e, Γ),
    Name: variable,
    If: conditional,
    Let: let,
    LetFun: let_fun,
    App: application,
}

"""Its tree and its parser. Numbers, names and types are those of APS."""

import os
from functools import partial

from denot.messages.problem import Problem, Refusal
from denot.messages.source import Span
from denot.syntax.expected import plain_problem
from denot.syntax.grammar import Grammar
from denot.syntax.printer import Part, parts
from denot.syntax.tree import Arrow, Base, Expr, Identifier, Name, Parameter, Type, node
from denot.teaching.languages.infix import Open, builders


@node
class If(Open):
    test: Expr
    yes: Expr
    no: Expr


@node
class Let(Open):
    name: Identifier
    value: Expr
    rest: Expr


@node
class LetFun(Open):
    name: Identifier
    parameter: Parameter
    result: Type
    body: Expr
    rest: Expr


@node
class App(Expr):
    function: Name
    argument: Expr


@parts.register
def _(e: If) -> list[Part]:
    return ["if ", e.test, " then ", e.yes, " else ", e.no]


@parts.register
def _(e: Let) -> list[Part]:
    return [f"let {e.name} = ", e.value, " in ", e.rest]


@parts.register
def _(e: LetFun) -> list[Part]:
    return [
        f"let fun {e.name}",
        "(",
        e.parameter,
        ")",
        ":",
        e.result,
        " = ",
        e.body,
        " in ",
        e.rest,
    ]


@parts.register
def _(e: App) -> list[Part]:
    return [e.function, "(", e.argument, ")"]


def _base(name: Identifier, span: Span) -> Base:
    if name not in ("N", "B"):
        message = f"expected the type `N` or `B`, found `{name}`"
        raise Refusal(Problem("syntax-error", "unexpected", message, span))
    return Base(name, span=span)


_STARTS = frozenset({"NUM", "IDENT", "vrai", "true", "faux", "false", "if", "let", "("})
_VOCABULARY = {
    "an expression": _STARTS | {"non", "not"},
    "an operand": _STARTS,
    "an operator": frozenset({"+", "*", "et", "and", "ou", "or"}),
    "a type": frozenset({"IDENT", "("}),
}

GRAMMAR = Grammar(
    os.path.join(os.path.dirname(__file__), "let.lark"),
    ("expr",),
    {
        **builders(
            {"vrai": "vrai", "faux": "faux"},
            {"ou": "ou", "et": "et", "non": "non", "eq": "=", "gt": ">", "plus": "+", "times": "*"},
        ),
        "if": If,
        "let": Let,
        "let_fun": lambda f, x, t, *more, span: LetFun(f, Parameter(x, t), *more, span=span),
        "app": lambda f, argument, span: App(Name(f, span=f.span), argument, span=span),
        "arrow": lambda parameter, result, span: Arrow((parameter,), result, span=span),
        "base": _base,
    },
    partial(plain_problem, vocabulary=_VOCABULARY),
)

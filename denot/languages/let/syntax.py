"""The syntax tree and the parser of `.let`. Numbers, names and types are those of APS."""

import os
from functools import partial

from denot.kernel.form import form
from denot.languages.infix import Open, builders
from denot.messages.problem import Problem, Refusal
from denot.messages.source import Span
from denot.syntax.expected import plain_problem
from denot.syntax.grammar import Grammar
from denot.syntax.tree import Arrow, Base, Expr, Identifier, Name, Parameter, Type


@form("if {test} then {yes} else {no}", "`if`")
class If(Open):
    test: Expr
    yes: Expr
    no: Expr


@form("let {name} = {value} in {rest}", "`let`")
class Let(Open):
    name: Identifier
    value: Expr
    rest: Expr


@form("let fun {name}({parameter}):{result} = {body} in {rest}", "`let fun`")
class LetFun(Open):
    name: Identifier
    parameter: Parameter
    result: Type
    body: Expr
    rest: Expr


@form("{function}({argument})", "an application")
class App(Expr):
    function: Name
    argument: Expr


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

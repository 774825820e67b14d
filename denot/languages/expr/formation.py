"""Which texts are expressions: the grammar, then the exam's rules that form E_A and E_B."""

import os
from functools import partial

from denot.kernel.variants import Table
from denot.languages.infix import Operation, Operator, Truth, builders
from denot.syntax.expected import plain_problem
from denot.syntax.grammar import Grammar
from denot.syntax.tree import Base, Name, Number

_SIGNS = {"plus": "+", "minus": "-", "times": "*", "over": "/", "equal": "=", "at_most": "<="}
_STARTS = frozenset({"NUM", "IDENT", "true", "false", "(", "-"})
_VOCABULARY = {
    "an expression": _STARTS | {"not"},
    "an operand": _STARTS,
    "an operator": frozenset({"+", "-", "*", "×", "/", "and", "or"}),
    "a comparison": frozenset({"=", "<=", "≤"}),
}
GRAMMAR = Grammar(
    os.path.join(os.path.dirname(__file__), "expr.lark"),
    ("expr",),
    builders({"true": "true", "false": "false"}, _SIGNS | {w: w for w in ("and", "or", "not")})
    | {"minus_sign": lambda span: "-"},
    partial(plain_problem, vocabulary=_VOCABULARY),
)

E_A, E_B = Base("arithmetic"), Base("boolean")
OPERATORS = {
    "+": Operator("A3", E_A, E_A),
    "-": Operator("A4", E_A, E_A),
    "*": Operator("A5", E_A, E_A),
    "/": Operator("A6", E_A, E_A),
    "not": Operator("B2", E_B, E_B),
    "or": Operator("B3", E_B, E_B),
    "and": Operator("B4", E_B, E_B),
    "<=": Operator("B5", E_A, E_B),
    "=": Operator("B6", E_A, E_B),
}

FORMATION: Table = {
    Number: lambda check, e, Γ: E_A,
    Name: lambda check, e, Γ: E_A,
    Truth: lambda check, e, Γ: E_B,
    Operation: lambda check, e, Γ: OPERATORS[e.sign].typed(check, e, Γ),
}

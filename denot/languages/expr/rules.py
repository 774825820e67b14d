"""What the signs of `expr.rules` mean."""

import os
from functools import cache
from typing import Any

from returns.result import Result

from denot.engine.settings import Order
from denot.kernel.notation import Notation, operator_of
from denot.kernel.proof import RuleBook
from denot.kernel.terms import Operator, Sort, Values
from denot.languages.expr.formation import E_A, E_B, OPERATORS
from denot.languages.infix import Operation, Truth, in_rules, rules_in
from denot.rules.integers import ARITHMETIC
from denot.syntax.tree import Expr, Identifier, Name, Number


def _arithmetic(e: Any) -> list[object] | None:
    return list(e.operands) if e.sign in "+-*/" else None


_FILE = os.path.join(os.path.dirname(__file__), "expr.rules")
_LETTERS = {
    "e": Sort(Expr),
    "x": Sort(Identifier),
    "n": Sort(int, lambda n: type(n) is int),
    "t": Sort(bool),
    "v": Sort(object, lambda v: type(v) is not int),
    "σ": Sort(dict),
}
_PHRASES = [
    *map(in_rules, OPERATORS),
    Operator("{e} op {e}", Operation, lambda e1, e2: None, _arithmetic),
    Operator("{t}", Truth, lambda t: Truth(str(t).lower()), lambda e: [e.value]),
    operator_of(Number.form),
    operator_of(Name.form),
]
_OPERATORS = [
    Operator("{σ}({x})", int, dict.get),
    Operator("{n} = {n}", bool, lambda n1, n2: n1 == n2),
    Operator("not {t}", bool, lambda t: not t),
]
_VALUES = Values(
    same=lambda one, other: type(one) is type(other) and one == other,
    seen=lambda v: v.value_or("Err") if isinstance(v, Result) else v,
)


@cache
def formation_rules() -> RuleBook:
    sets = {"arithmetic": E_A, "boolean": E_B}
    notation = Notation({"{phrase} : {result}": Expr}, _LETTERS, sets, _PHRASES)
    return RuleBook(rules_in(_FILE, notation, "Formation"))


@cache
def evaluation_rules(order: Order) -> RuleBook:
    notation = Notation(
        {"⟨{phrase}, {context}⟩ ⇝ {result}": Expr},
        _LETTERS,
        {"true": True, "false": False, "Err": "Err"},
        [*_OPERATORS, *ARITHMETIC, *_PHRASES],
        _VALUES,
    )
    return RuleBook(rules_in(_FILE, notation, "Evaluation", f"From the {order}"))

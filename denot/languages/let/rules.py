"""What the signs of `let.rules` mean."""

import os
from functools import cache
from typing import Any

from denot.engine.settings import Binding
from denot.kernel.notation import Notation, operator_of
from denot.kernel.proof import RuleBook
from denot.kernel.terms import Operator, Sort, Values
from denot.languages.infix import Truth, in_rules, rules_in
from denot.languages.let.evaluation import Closure, Stack
from denot.languages.let.syntax import App, If, Let, LetFun
from denot.languages.let.typing import OPERATORS, B, N
from denot.rules.evaluation import under_dynamic_binding
from denot.rules.integers import ARITHMETIC
from denot.rules.typing import TYPES, Typed, assumed, extended
from denot.syntax import tree
from denot.typecheck.context import Context

_FILE = os.path.join(os.path.dirname(__file__), "let.rules")
_LETTERS = {
    "e": Sort(tree.Expr),
    "t": Sort(tree.Type),
    "n": Sort(int, lambda n: type(n) is int),
    **dict.fromkeys("xf", Sort(tree.Identifier)),
}
_NODES = tree.Number, tree.Name, tree.Parameter, tree.Arrow, If, Let, LetFun, App
_PHRASES = [
    *map(in_rules, OPERATORS),
    *[operator_of(node.form) for node in _NODES],
    Operator("vrai", Truth, lambda: Truth("vrai")),
    Operator("faux", Truth, lambda: Truth("faux")),
]


@cache
def typing_rules() -> RuleBook:
    operators = [
        Operator("{Γ}({x})", tree.Type, assumed),
        Operator("{Γ}·({x} : {t})", Context, lambda Γ, x, t: extended(Γ, (Typed(x, t),))),
    ]
    notation = Notation(
        {"{context} ⊢ {phrase} : {result}": tree.Expr},
        _LETTERS | {"Γ": Sort(Context)},
        {"N": N, "B": B},
        [*operators, *_PHRASES],
        TYPES,
    )
    return RuleBook(rules_in(_FILE, notation, "Typing"))


def _parts(f: Any) -> list[object] | None:
    return [f.x, f.e, *filter(None, [f.Δ])] if isinstance(f, Closure) else None


def _same(one: object, other: object) -> bool:
    if isinstance(one, Stack) and isinstance(other, Stack) and one.top and other.top:
        tops_agree = one.top.x == other.top.x and _same(one.top.v, other.top.v)
        return one.below is other.below and tops_agree
    return type(one) is type(other) and one == other


_STATIC = Operator("({x}, {e}, {Δ})", Closure, Closure, _parts)
_DYNAMIC = Operator("({x}, {e})", Closure, lambda x, e: Closure(x, e, None), _parts)
_OPERATORS = [
    Operator("{Γ}({x})", object, lambda Γ, x: Γ.topmost[x].v if x in Γ.topmost else None),
    Operator("{Γ}·({x} = {v})", Stack, Stack.push),
    Operator("{n} = {n}", bool, lambda n1, n2: n1 == n2),
    Operator("non {b}", bool, lambda b: not b),
    Operator("{b} et {b}", bool, lambda b1, b2: b1 and b2),
    Operator("{b} ou {b}", bool, lambda b1, b2: b1 or b2),
]


@cache
def evaluation_rules(binding: Binding) -> RuleBook:
    notation = Notation(
        {"{context} ⊢ {phrase} ⇝ {result}": tree.Expr},
        _LETTERS | {"b": Sort(bool), "v": Sort(object), **dict.fromkeys("ΓΔ", Sort(Stack))},
        {"vrai": True, "faux": False},
        [*_OPERATORS, _STATIC, *ARITHMETIC, *_PHRASES],
        Values(_same),
    )
    rules = rules_in(_FILE, notation, "Evaluation")
    if binding == "dynamic":
        rules = [under_dynamic_binding(rule, {_STATIC: _DYNAMIC}) for rule in rules]
    return RuleBook(rules)

"""Γ ⊢ e ⇝ v, where Γ is a stack of pairs x = v."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from denot.kernel.maps import Map
from denot.kernel.variants import Entry, Table, around
from denot.languages.infix import Evaluator, Operation, Truth
from denot.languages.let.syntax import App, If, Let, LetFun
from denot.languages.let.typing import OPERATORS, B
from denot.messages.limits import has_too_many_digits
from denot.messages.words import short_number
from denot.semantics import undefined
from denot.semantics.functions import Part
from denot.syntax.printer import brief
from denot.syntax.tree import Expr, Identifier, Name, Number


@dataclass(frozen=True)
class Closure:
    """(x, e, Δ), or (x, e) under dynamic binding."""

    x: Identifier
    e: Expr
    Δ: "Stack | None"


Value = int | bool | Closure


@dataclass(frozen=True, eq=False)
class Pair:
    x: Identifier
    v: Value
    serial: int


@dataclass(frozen=True, eq=False)
class Stack:
    """`below · (top)`. `topmost` finds a name's highest pair without a search."""

    below: "Stack | None" = None
    top: Pair | None = None
    topmost: Map[str, Pair] = field(default_factory=Map)
    serials: Iterator[int] = field(default_factory=count)

    def push(self, x: Identifier, v: Value) -> "Stack":
        pair = Pair(x, v, next(self.serials))
        return Stack(self, pair, self.topmost.set(x, pair), self.serials)


def written(v: Value, stack_name: Callable[[Stack], str] = lambda Δ: "Δ") -> str:
    if isinstance(v, Closure):
        return f"({v.x}, {brief(v.e, 32)}{f', {stack_name(v.Δ)}' if v.Δ else ''})"
    return ("vrai" if v else "faux") if isinstance(v, bool) else short_number(v)


_OPERATIONS: dict[str, Callable[..., int]] = {
    "+": operator.add,
    "*": operator.mul,
    "=": operator.eq,
    ">": operator.gt,
    "non": operator.not_,
    "et": min,
    "ou": max,
}
_KINDS = {int: "a number", bool: "a boolean", Closure: "a function"}


def operation(run: Evaluator, e: Operation, Γ: Stack) -> Value:
    values = [run.value(operand, Γ) for operand in e.operands]
    for v, operand in zip(values, e.operands, strict=True):
        _expect(bool if OPERATORS[e.sign].operand == B else int, v, OPERATORS[e.sign].rule, operand)
    n = _OPERATIONS[e.sign](*values)
    if e.sign == "*" and has_too_many_digits(n):
        raise undefined.product_too_large(e)
    return n


def variable(run: Evaluator, e: Name, Γ: Stack) -> Value:
    if e.name not in Γ.topmost:
        raise undefined.unbound("Var", e)
    return Γ.topmost[e.name].v


def conditional(run: Evaluator, e: If, Γ: Stack) -> object:
    _expect(bool, test := run.value(e.test, Γ), "if", e.test)
    return run.value(e.yes if test else e.no, Γ)


def let(run: Evaluator, e: Let, Γ: Stack) -> object:
    return run.value(e.rest, Γ.push(e.name, run.value(e.value, Γ)))


def let_fun(run: Evaluator, e: LetFun, Γ: Stack) -> object:
    return run.value(e.rest, Γ.push(e.name, run.rule(Part.CLOSURE)(e, Γ)))


def application(run: Evaluator, e: App, Γ: Stack) -> object:
    _expect(Closure, f := run.value(e.function, Γ), "App", e.function)
    return run.rule(Part.ENTER)(e)(f, run.value(e.argument, Γ), Γ, None)


def enter(run: Evaluator, site: App) -> Callable[[Closure, Value, Stack, None], object]:
    """Run a closure's body. This has the signature of APS's `enter`, so the same limits apply."""
    return lambda f, v, Γ, σ: run.value(f.e, (f.Δ or Γ).push(f.x, v))


def _expect(kind: type, v: Value, rule: str, e: Expr) -> None:
    if type(v) is not kind:
        raise undefined.stuck(rule, _KINDS[kind], written(v), e)


EVALUATION: Table = {
    Number: lambda run, e, Γ: e.value,
    Truth: lambda run, e, Γ: e.value,
    Operation: operation,
    Name: variable,
    If: conditional,
    Let: let,
    LetFun: let_fun,
    App: application,
    Part.CLOSURE: lambda run, e, Γ: Closure(e.parameter.name, e.body, Γ),
    Part.ENTER: enter,
}


@around(Part.CLOSURE)
def dynamic_binding(rule: Entry, run: Evaluator, e: LetFun, Γ: Stack) -> Closure:
    closure: Closure = rule(run, e, Γ)
    return replace(closure, Δ=None)

"""⟨e, σ⟩ ⇝ v. Err is a Failure, so `bind` implements all the rules that propagate Err."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import replace

from returns.result import Failure, Result, Success

from denot.kernel.variants import Entry, Table, around
from denot.languages.infix import Evaluator, Operation, Truth
from denot.messages.advice import advice
from denot.messages.limits import has_too_many_digits
from denot.semantics import undefined
from denot.semantics.primitives import quotient
from denot.syntax.tree import Name, Number

Value = Result[int, str]
Valuation = Mapping[str, int]
ERR: Value = Failure("Err")

_ON_INTEGERS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": quotient,
    "=": operator.eq,
    "<=": operator.le,
}


def variable(run: Evaluator, e: Name, σ: Valuation) -> Value:
    if e.name not in σ:
        how = advice(flag=f"add `--set {e.name}=3`", control=f"write `{e.name}=3` in Variables")
        hint = f"give it one: {how}"
        raise undefined.no_rule("unbound", "A2", f"σ has no value for `{e.name}`", e, hint)
    return Success(σ[e.name])


def operation(run: Evaluator, e: Operation, σ: Valuation) -> Value:
    def operand(index: int) -> Value:
        v: Value = run.value(e.operands[index], σ)
        return v

    if e.sign == "not":
        return operand(0).map(operator.not_)
    if e.sign == "and":
        return operand(0).bind(lambda t: operand(1) if t else Success(False))
    if e.sign == "or":
        return operand(0).bind(lambda t: Success(True) if t else operand(1))
    return operand(0).bind(lambda n1: operand(1).bind(lambda n2: _computed(e, n1, n2)))


def _computed(e: Operation, n1: int, n2: int) -> Value:
    if (e.sign, n2) == ("/", 0):
        return ERR
    n = _ON_INTEGERS[e.sign](n1, n2)
    if e.sign == "*" and has_too_many_digits(n):
        raise undefined.product_too_large(e)
    return Success(n)


EVALUATION: Table = {
    Number: lambda run, e, σ: Success(e.value),
    Truth: lambda run, e, σ: Success(e.value),
    Name: variable,
    Operation: operation,
}


@around(Operation)
def from_the_right(rule: Entry, run: Evaluator, e: Operation, σ: Valuation) -> object:
    """B'8 to B'13 in place of B8 to B13."""
    return rule(run, replace(e, operands=e.operands[::-1]) if e.sign in ("and", "or") else e, σ)


def written(v: Value) -> str:
    return v.map(lambda value: str(value).lower()).value_or("Err")

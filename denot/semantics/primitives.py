"""The primitives of APS0: π₁, π₂, and the closures that stand for them."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import field

from denot.kernel.phrase import Part
from denot.messages.limits import has_too_many_digits
from denot.semantics import undefined
from denot.semantics.domains import FALSE, TRUE, Env, Extension, F, Value, Z
from denot.semantics.functions import curried
from denot.semantics.state import State
from denot.syntax.tree import Application, Expr, Identifier, Name, node

Operation = Callable[[Sequence[Value], State, Application], tuple[Value, State]]


@node
class Primitive(Expr):
    """The body of a primitive's closure. `apply` receives the application, to locate errors."""

    name: str
    apply: Operation = field(kw_only=True, repr=False)

    def spelling(self) -> list[Part]:
        return [self.name]


def primitive(name: str, arity: int, apply: Operation) -> F:
    """A primitive is a closure like any other, so it can be passed, returned and hidden."""
    parameters = tuple(Identifier(f"x{i + 1}") for i in range(arity))
    site = Application(Name(Identifier(name)), tuple(map(Name, parameters)))

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
        return apply([ρ[x] for x in parameters], σ, site)

    return F(Primitive(name, apply=apply), Extension(parameters, Env()), meaning)


def negation(values: Sequence[Value], σ: State, site: Application) -> tuple[Value, State]:
    """π₁(not)(0) = 1 and π₁(not)(1) = 0.  (PRIM1)"""
    rule = undefined.primitive_rule
    if len(values) != 1:
        raise undefined.wrong_arity(rule("not", site), 1, site)
    v = values[0]
    if not isinstance(v, Z) or v.n not in (0, 1):
        raise undefined.stuck(rule("not", site), "a boolean", v, site.arguments[0])
    return FALSE if v.n else TRUE, σ


def binary(name: str, π: Callable[[int, int], int]) -> F:
    """(x e₁ e₂) gives inZ(π₂(x)(n₁, n₂)).  (PRIM2)"""

    def apply(values: Sequence[Value], σ: State, site: Application) -> tuple[Value, State]:
        if len(values) != 2:
            raise undefined.wrong_arity(undefined.primitive_rule(name, site), 2, site)
        v1, v2 = values
        if type(v1) is not Z or type(v2) is not Z:
            raise undefined.not_integers(name, values, site)
        if name == "div" and v2.n == 0:
            raise undefined.division_by_zero(site)
        n = π(v1.n, v2.n)
        if name == "mul" and has_too_many_digits(n):
            raise undefined.product_too_large(site)
        return Z(n), σ

    return primitive(name, 2, apply)


def quotient(n1: int, n2: int) -> int:
    """Rounded toward zero, where Python's // rounds down."""
    return n1 // n2 if (n1 < 0) == (n2 < 0) else -(-n1 // n2)


π2: dict[str, Callable[[int, int], int]] = {
    "eq": lambda n1, n2: 1 if n1 == n2 else 0,
    "lt": lambda n1, n2: 1 if n1 < n2 else 0,
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": quotient,
}

PRIMITIVES: dict[str, Value] = {
    "true": TRUE,
    "false": FALSE,
    "not": primitive("not", 1, negation),
    **{name: binary(name, π) for name, π in π2.items()},
}

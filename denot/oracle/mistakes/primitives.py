"""Operators that put another primitive in the place of one."""

import operator
from collections.abc import Callable, Sequence

from denot.kernel.variants import Entry
from denot.oracle.mistakes.mistake import Layer, Operator, wrapping
from denot.semantics import aps2
from denot.semantics.domains import B, F, Meaning, Value, Z
from denot.semantics.equations import ρ0
from denot.semantics.functions import Semantics
from denot.semantics.primitives import binary, primitive
from denot.semantics.state import State
from denot.syntax import tree


def replacing(name: str, change: Callable[[F], F]) -> Operator:
    def wrapper(equation: Entry, sem: Semantics, e: tree.Name) -> Meaning[Value]:
        named: Meaning[Value] = equation(sem, e)

        def changed(v: Value, σ: State) -> tuple[Value, State]:
            return change(v) if isinstance(v, F) else v, σ

        return lambda ρ: lambda σ: changed(*named(ρ)(σ))

    return wrapping(name)(wrapper)


def _forgetful_vset(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
    return aps2.vset(values, σ, e)[0], σ


def _allowing(name: str, allows: Callable[[int], bool]) -> Operator:
    def lenient(alloc: F) -> F:
        def apply(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
            if isinstance(size := values[0], Z) and allows(size.n):
                return B(σ.size, size.n), σ
            vector, σ = alloc.meaning(alloc.r(values, ρ0))(σ)
            assert vector
            return vector, σ

        return primitive("alloc", 1, apply)

    return replacing(name, lenient)


rounded_down = replacing("rounded-down", lambda _: binary("div", operator.floordiv))
write_lost = replacing("write-lost", lambda _: primitive("vset", 3, _forgetful_vset))
negative_size = _allowing("negative-size", lambda n: n < 0)
zero_size = _allowing("zero-size", lambda n: n == 0)


@wrapping("first-binding", layer=Layer.OUTERMOST)
def first_binding(equation: Entry, sem: Semantics, e: tree.Name) -> Meaning[Value]:
    return lambda ρ: lambda σ: (ρ0[e.name], σ)

"""Variants in which one primitive is wrong."""

import operator
from collections.abc import Sequence

from denot.semantics import aps2
from denot.semantics.domains import B, Env, F, Meaning, Value, Z
from denot.semantics.equations import ρ0
from denot.semantics.functions import Semantics, curried
from denot.semantics.primitives import binary, primitive
from denot.semantics.state import State
from denot.syntax import tree
from denot.variants import Entry, Variant, around


def with_primitive(name: str, wrong: F) -> Variant:
    @around(tree.Name)
    def variant(equation: Entry, sem: Semantics, e: tree.Name) -> Meaning[Value]:
        named: Meaning[Value] = equation(sem, e)

        @curried
        def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
            v, σ = named(ρ)(σ)
            return wrong if v is ρ0[name] else v, σ

        return meaning if e.name == name else named

    return variant


def _forgetful_vset(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
    return aps2.vset(values, σ, e)[0], σ


def _lenient_alloc(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
    match values:
        case [Z(n)] if n <= 0:
            return B(σ.size, 0), σ
    return aps2.alloc(values, σ, e)


floor_division = with_primitive("div", binary("div", operator.floordiv))
vset_write_lost = with_primitive("vset", primitive("vset", 3, _forgetful_vset))
any_alloc_size = with_primitive("alloc", primitive("alloc", 1, _lenient_alloc))

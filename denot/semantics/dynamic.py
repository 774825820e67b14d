"""Dynamic binding: a closure keeps no environment, so a call extends the caller's."""

from collections.abc import Callable

from denot.kernel.variants import around
from denot.semantics.domains import Closure, DynamicExtension, Env
from denot.semantics.functions import Close, Part, Semantics
from denot.syntax.tree import Phrase


def forgetting(
    equation: Callable[[Semantics, Phrase], Close], sem: Semantics, function: Phrase
) -> Close:
    """ρ ↦ inF(e, (x₁; …; xₙ)), whatever ρ is."""
    static = equation(sem, function)(Env())
    closure: Closure = type(static)(
        static.body, DynamicExtension(static.r.parameters), static.meaning
    )
    return lambda ρ: closure


dynamic_binding = around(Part.CLOSURE, Part.BLOCK_CLOSURE)(forgetting)

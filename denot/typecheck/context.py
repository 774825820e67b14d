"""Γ: the type of each name in scope."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from denot.kernel.maps import Map
from denot.syntax.scopes import Binder
from denot.syntax.tree import BOOL, INT, Arrow, Definition, Identifier, Parameter, Routine, Type
from denot.typecheck.types import Scheme, parameter_type, routine_type


@dataclass(frozen=True, eq=False)
class Assumption:
    """x : t, with the phrase that declares it and the older assumption on x that it hides."""

    name: str
    type: Type
    binder: Binder | None = None
    hidden: "Assumption | None" = field(default=None, repr=False)


@dataclass(frozen=True, eq=False)
class Context:
    """`parent[added]`. `routine` is the definition whose body is being checked."""

    assumptions: Map[str, Assumption]
    parent: "Context | None" = field(default=None, repr=False)
    added: tuple[Assumption, ...] = ()
    routine: Routine | None = None

    def assume(self, binder: Binder, t: Type) -> "Context":
        """Γ[x : t]"""
        return self._extended([(binder, t)], self.routine)

    def bind(self, x: Identifier, t: Type) -> "Context":
        """Γ[x : t], where x is a constant that an extension's construct binds."""
        if not isinstance(t, Type):
            raise TypeError(f"expected a type, such as tree.INT, found {t!r}")
        name = x if isinstance(x, Identifier) else Identifier(x)
        return self.assume(Definition(name, t, span=name.span), t)

    def with_parameters(self, parameters: Sequence[Parameter]) -> "Context":
        """Γ[x₁ : t₁; …; xₙ : tₙ]"""
        return self._extended([(x, parameter_type(x)) for x in parameters], self.routine)

    def inside(self, routine: Routine) -> "Context":
        """The context of a body: the parameters, then the routine's own name if it is recursive."""
        parameters = [(x, parameter_type(x)) for x in routine.parameters]
        own_name = [(routine, routine_type(routine))] if routine.recursive else []
        return self._extended([*parameters, *own_name], routine)

    def _extended(self, typed: Sequence[tuple[Binder, Type]], routine: Routine | None) -> "Context":
        assumptions, added = self.assumptions, []
        for binder, t in typed:
            added.append(Assumption(binder.name, t, binder, assumptions.get(binder.name)))
            assumptions = assumptions.set(binder.name, added[-1])
        return Context(assumptions, self, tuple(added), routine)


_PRIMITIVE_TYPES: dict[str, Type] = {
    **dict.fromkeys(["true", "false"], BOOL),
    "not": Arrow((BOOL,), BOOL),
    **dict.fromkeys(["eq", "lt"], Arrow((INT, INT), BOOL)),
    **dict.fromkeys(["add", "sub", "mul", "div"], Arrow((INT, INT), INT)),
    "alloc": Scheme("(int -> (vec t))"),
    "len": Scheme("((vec t) -> int)"),
    "nth": Scheme("((vec t) * int -> t)"),
    "vset": Scheme("((vec t) * int * t -> (vec t))"),
}
Γ0 = Context(Map({name: Assumption(name, t) for name, t in _PRIMITIVE_TYPES.items()}))

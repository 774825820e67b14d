"""A ρ and a σ that record their history. The equations only extend them, so it is never lost."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

from denot.kernel.maps import Map
from denot.messages.source import NOWHERE, Span
from denot.semantics.domains import NOT_VALUES, Env, RecursiveClosure, Value, not_a_value
from denot.semantics.equations import ρ0
from denot.semantics.state import Output, State
from denot.syntax.tree import Identifier, Name, Phrase


@dataclass(frozen=True, slots=True, eq=False)
class Binding:
    """One x = v. Bindings are numbered as they are made; the primitives' number is 0."""

    name: str
    value: Value
    serial: int = 0

    @property
    def span(self) -> Span | None:
        span = self.name.span if isinstance(self.name, Identifier) else NOWHERE
        return None if span is NOWHERE else span


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class TracedEnv(Env):
    """`parent[added]`. `origins` gives the binding that each name reaches."""

    origins: Map[str, Binding] = field(default_factory=Map)
    serials: Iterator[int] = field(default_factory=lambda: count(1))
    parent: "TracedEnv | None" = None
    added: tuple[Binding, ...] = ()

    def bind(self, x: str, v: Value) -> "TracedEnv":
        if type(v) in NOT_VALUES:
            raise not_a_value(v)
        return self.extend([x], [v])

    def extend(self, xs: Sequence[str], vs: Sequence[Value]) -> "TracedEnv":
        bindings, origins, added = self.bindings, self.origins, []
        for x, v in zip(xs, vs, strict=True):
            added.append(Binding(x, v, next(self.serials)))
            bindings, origins = bindings.set(x, v), origins.set(x, added[-1])
        return TracedEnv(bindings, origins, self.serials, self, tuple(added))

    def newest_first(self) -> Iterator[Binding]:
        """The program's own bindings, the hidden ones too."""
        ρ: TracedEnv | None = self
        while ρ:
            yield from reversed(ρ.added)
            ρ = ρ.parent

    def is_predefined(self, x: str) -> bool:
        """Whether x still has its binding from ρ0."""
        return x in self.origins and not self.origins[x].serial

    def is_hidden(self, binding: Binding) -> bool:
        return self.origins[binding.name] is not binding

    def visible(self) -> list[Binding]:
        """The program's own bindings that are not hidden, oldest first."""
        own = [binding for binding in self.origins.values() if binding.serial]
        return sorted(own, key=lambda binding: binding.serial)


def traced_ρ0() -> TracedEnv:
    return TracedEnv(ρ0.bindings, Map({x: Binding(x, v) for x, v in ρ0.bindings.items()}))


def traced(ρ: object) -> TracedEnv:
    assert isinstance(ρ, TracedEnv), "a watched run starts from traced_ρ0()"
    return ρ


def first_binding(e: Phrase, ρ: TracedEnv) -> str | None:
    """The name of the primitive, if `e` is one that the program has not bound again."""
    return e.name if isinstance(e, Name) and ρ.is_predefined(e.name) else None


def names_itself(binding: Binding) -> bool:
    """Whether this is a REC definition's name, which every call binds again to the same value."""
    return isinstance(binding.value, RecursiveClosure) and binding.value.φ.x is binding.name


@dataclass(frozen=True, slots=True, eq=False)
class Change:
    """How a store differs from `parent`: fresh cells from `a`, or `value` written at `a`."""

    parent: "Change | None"
    a: int
    cells: int = 1
    value: Value | None = None


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class TracedState(State):
    change: Change | None = None

    def echo(self, n: int) -> "TracedState":
        return TracedState(self.store, self.size, Output(n, self.ω), self.change)

    def allocate(self, n: int, span: Span | None = None) -> tuple[int, "TracedState"]:
        a, σ = State.allocate(self, n, span)
        return a, TracedState(σ.store, σ.size, σ.ω, Change(self.change, a, n))

    def write(self, a: int, v: Value) -> "TracedState":
        return TracedState(self.store.set(a, v), self.size, self.ω, Change(self.change, a, 1, v))

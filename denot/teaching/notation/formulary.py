"""Values, environments, stores and outputs in the formulary's notation."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from denot.engine.outcome import Rows
from denot.messages.words import short_number
from denot.semantics.domains import (
    A,
    B,
    Closure,
    Extension,
    RecursiveClosure,
    Summand,
    Value,
    Z,
)
from denot.semantics.primitives import Primitive
from denot.semantics.state import Output, State, newest_first
from denot.syntax.printer import brief
from denot.teaching.notation.history import Binding, Change, TracedEnv, TracedState, traced
from denot.teaching.notation.legend import Legend, listing

CELLS_SHOWN = 8
_INLINE_OUTPUT = 3


def plain_closure(v: Closure | RecursiveClosure) -> Closure:
    return v.φ.closure if isinstance(v, RecursiveClosure) else v


def captured(v: Value) -> TracedEnv | None:
    """The environment that a closure keeps. A dynamic one, or a primitive, keeps none."""
    if isinstance(v, Closure | RecursiveClosure):
        r = plain_closure(v).r
        if isinstance(r, Extension) and isinstance(r.ρ, TracedEnv):
            return r.ρ
    return None


def plainly(v: Value | None, σ: State, cells: int = CELLS_SHOWN, depth: int = 3) -> str:
    """A value in plain notation. A variable is shown as the value that it holds."""
    match v:
        case None:
            return "unset"
        case Z(n):
            return str(n)
        case A(a):
            return plainly(σ.store.get(a), σ, cells, depth)
        case B(a, n):
            shown = min(n, cells) if depth else 0
            texts = [plainly(σ.store.get(a + i), σ, cells, depth - 1) for i in range(shown)]
            return f"⟨{', '.join(texts + ['…'] * (shown < n))}⟩"
        case Summand():
            return f"({', '.join(v.written(lambda part: plainly(part, σ, cells, depth)))})"
    closure = plain_closure(v)
    if isinstance(closure.body, Primitive):
        return f"the primitive {closure.body.name}"
    return f"[{', '.join(closure.r.parameters)}]{brief(closure.body, 32)}"


class Notation:
    """Writes values and gives them short names. Each name that it gives goes into its legend."""

    def __init__(self, body_width: int = 32) -> None:
        self._body_width = body_width
        self._bodies: dict[int, str] = {}
        self._states: dict[Change, State] = {}
        self.environments = Legend[TracedEnv](
            "ρ",
            "the primitives",
            lambda ρ: ρ.parent,
            lambda ρ: list(self._bindings(ρ.added)),
            flat=self.flat_environment,
        )
        self._no_change = Change(None, 0, 0)
        self._stores = Legend[Change](
            "σ",
            "the empty store",
            lambda change: None if change is self._no_change else change.parent or self._no_change,
            lambda change: [self._change(change)],
            flat=lambda change, most: self.flat_store(self._states[change], most),
        )
        self._no_output = Output(0, None)
        self._outputs = Legend[Output](
            "ω",
            "ε",
            lambda ω: None if ω is self._no_output else ω.older or self._no_output,
            lambda ω: [short_number(ω.n)],
            flat_output,
            lambda base, numbers: " · ".join([*reversed(numbers), base]),
        )

    def value(self, v: Value) -> str:
        match v:
            case Z(n):
                return f"inZ({short_number(n)})"
            case A(a):
                return f"inA(a{a})"
            case B(a, n):
                return f"inB(a{a}, {n})"
            case Summand():
                return f"in{type(v).__name__}({', '.join(v.written(self.value))})"
        body = plain_closure(v).body
        return f"inF({body.name})" if isinstance(body, Primitive) else self.closure(v)

    def closure(self, v: Closure | RecursiveClosure) -> str:
        closure = plain_closure(v)
        parts = [self.body(closure), f"({'; '.join(closure.r.parameters)})"]
        if isinstance(v, RecursiveClosure):
            parts.insert(1, v.φ.x)
        if ρ := captured(v):
            parts.append(self.environment(ρ))
        return f"in{type(v).__name__}({', '.join(parts)})"

    def body(self, closure: Closure) -> str:
        if id(closure.body) not in self._bodies:
            self._bodies[id(closure.body)] = brief(closure.body, self._body_width)
        return self._bodies[id(closure.body)]

    def environment(self, ρ: object) -> str:
        return self.environments.name(traced(ρ))

    def store(self, σ: State) -> str:
        assert isinstance(σ, TracedState)
        change = σ.change or self._no_change
        self._states[change] = σ
        return self._stores.name(change)

    def output(self, ω: Output | None) -> str:
        if ω and len(list(islice(newest_first(ω), _INLINE_OUTPUT + 1))) > _INLINE_OUTPUT:
            return self._outputs.name(ω)
        return flat_output(ω)

    def flat_environment(self, ρ: TracedEnv, most: int | None) -> str:
        return listing(self._bindings(ρ.visible()), most)

    def flat_store(self, σ: State, most: int | None) -> str:
        return listing(map(" = ".join, contents(σ, self.value)), most)

    def updated_store(self, σ: State) -> str:
        """σ, written as an update of the newest store that has a name."""
        assert isinstance(σ, TracedState) and σ.change
        return self._stores.definition(σ.change)

    def legend(self) -> Rows:
        # A store can mention an environment, but not the reverse.
        stores = self._stores.rows()
        return (*self.environments.rows(), *stores, *self._outputs.rows())

    def flat_legend(self, most: int | None) -> Rows:
        stores = self._stores.flat_rows(most)
        return (*self.environments.flat_rows(most), *stores, *self._outputs.flat_rows(most))

    def _bindings(self, bindings: Iterable[Binding]) -> Iterator[str]:
        return (f"{binding.name} = {self.value(binding.value)}" for binding in bindings)

    def _change(self, change: Change) -> str:
        if change.value:
            return f"a{change.a} := {self.value(change.value)}"
        return f"{addresses(change.a, change.a + change.cells)} = any"


def flat_output(
    ω: Output | None, most: int | None = None, number: Callable[[int], str] = short_number
) -> str:
    newest = list(islice(newest_first(ω), None if most is None else most + 1))
    rest = "ε" if newest == newest[:most] else "…"
    return f"({' · '.join([*map(number, newest[:most]), rest])})" if newest else "ε"


def contents(σ: State, written: Callable[[Value], str]) -> Iterator[tuple[str, str]]:
    """Each address with what it holds. Neighbours that were never set share one entry."""
    unlisted = 0
    for a in [*sorted(σ.store), σ.size]:
        if unlisted < a:
            yield addresses(unlisted, a), "any"
        if a < σ.size:
            yield f"a{a}", written(σ.store[a])
        unlisted = a + 1


def addresses(start: int, end: int) -> str:
    return f"a{start}" if end == start + 1 else f"a{start}…a{end - 1}"

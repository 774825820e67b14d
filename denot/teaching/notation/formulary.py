"""Values, environments, stores and outputs in the formulary's notation."""

from itertools import islice

from denot.messages.words import short_number
from denot.semantics.domains import (
    A,
    B,
    Closure,
    Extension,
    RecursiveClosure,
    Value,
    Z,
)
from denot.semantics.primitives import Primitive
from denot.semantics.state import Output, State, newest_first
from denot.syntax.printer import brief
from denot.teaching.notation.history import Change, TracedEnv, TracedState, traced
from denot.teaching.notation.legend import Legend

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
    """A value as a programmer thinks of it: a variable is what it holds."""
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
    closure = plain_closure(v)
    if isinstance(closure.body, Primitive):
        return f"the primitive {closure.body.name}"
    return f"[{', '.join(closure.r.parameters)}]{brief(closure.body, 32)}"


class Notation:
    """One blackboard: whatever it names stays in its legend."""

    def __init__(self, body_width: int = 32) -> None:
        self._body_width = body_width
        self.environments = Legend[TracedEnv](
            "ρ",
            "the primitives",
            lambda ρ: ρ.parent,
            lambda ρ: [f"{binding.name} = {self.value(binding.value)}" for binding in ρ.added],
        )
        self._no_change = Change(None, 0, 0)
        self._stores = Legend[Change](
            "σ",
            "the empty store",
            lambda change: None if change is self._no_change else change.parent or self._no_change,
            lambda change: [self._change(change)],
        )
        self._no_output = Output(0, None)
        self._outputs = Legend[Output](
            "ω",
            "ε",
            lambda ω: None if ω is self._no_output else ω.older or self._no_output,
            lambda ω: [short_number(ω.n)],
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
        closure = plain_closure(v)
        if isinstance(closure.body, Primitive):
            return f"inF({closure.body.name})"
        parts = [brief(closure.body, self._body_width), f"({'; '.join(closure.r.parameters)})"]
        if isinstance(v, RecursiveClosure):
            parts.insert(1, v.φ.x)
        if ρ := captured(v):
            parts.append(self.environment(ρ))
        return f"in{type(v).__name__}({', '.join(parts)})"

    def environment(self, ρ: object) -> str:
        return self.environments.name(traced(ρ))

    def store(self, σ: State) -> str:
        assert isinstance(σ, TracedState)
        return self._stores.name(σ.change or self._no_change)

    def output(self, ω: Output | None) -> str:
        newest = list(islice(newest_first(ω), _INLINE_OUTPUT + 1))
        if ω and len(newest) > _INLINE_OUTPUT:
            return self._outputs.name(ω)
        return f"({' · '.join([*map(short_number, newest), 'ε'])})" if newest else "ε"

    def legend(self) -> tuple[tuple[str, str], ...]:
        # A store can mention an environment, but not the reverse.
        stores = self._stores.rows()
        return (*self.environments.rows(), *stores, *self._outputs.rows())

    def _change(self, change: Change) -> str:
        if change.value:
            return f"a{change.a} := {self.value(change.value)}"
        return f"{addresses(change.a, change.a + change.cells)} = any"


def addresses(start: int, end: int) -> str:
    return f"a{start}" if end == start + 1 else f"a{start}…a{end - 1}"

"""The ρ and σ that a program ends with, or stops with."""

from collections.abc import Callable
from dataclasses import dataclass, field

from denot.engine.outcome import FinalState
from denot.kernel.variants import Entry, Variant, around, combined
from denot.messages.source import Span
from denot.messages.words import QUOTE_WIDTH
from denot.semantics.domains import Env, Meaning, Value, Z
from denot.semantics.functions import Semantics, curried
from denot.semantics.state import State, σ0
from denot.syntax import tree
from denot.teaching.notation.formulary import Notation, contents
from denot.teaching.notation.history import TracedEnv, traced, traced_ρ0


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class _Reporting(State):
    """A state that reports each state made from it. The newest one is the run's current σ."""

    report: Callable[[State], None] = field(kw_only=True)

    def echo(self, n: int) -> State:
        return self._next(State.echo(self, n))

    def allocate(self, n: int, span: Span | None = None) -> tuple[int, State]:
        a, σ = State.allocate(self, n, span)
        return a, self._next(σ)

    def write(self, a: int, v: Value) -> State:
        return self._next(State.write(self, a, v))

    def _next(self, σ: State) -> State:
        self.report(σ)
        return _Reporting(σ.store, σ.size, σ.ω, report=self.report)


class TopLevel:
    """Keeps the ρ after the last top-level definition, and the σ of this moment."""

    def __init__(self, program: tree.Program) -> None:
        self.ρ: TracedEnv = traced_ρ0()
        self.σ: State = σ0
        definitions = [d for d in program.block.commands if isinstance(d, tree.Definition)]
        self._definitions = set(map(id, definitions))
        self.watcher: Variant = combined(
            around(*set(map(type, definitions)))(self._definition),
            around(tree.Program)(self._program),
        )

    def _definition(self, equation: Entry, sem: Semantics, d: tree.Definition) -> Meaning[Env]:
        inner: Meaning[Env] = equation(sem, d)

        @curried
        def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
            ρ, σ = inner(ρ)(σ)
            self.ρ = traced(ρ)
            return ρ, σ

        return meaning if id(d) in self._definitions else inner

    def _program(self, equation: Entry, sem: Semantics, program: tree.Program) -> Meaning[object]:
        inner: Meaning[object] = equation(sem, program)
        return lambda ρ: lambda σ: inner(ρ)(_Reporting(σ.store, σ.size, σ.ω, report=self._keep))

    def _keep(self, σ: State) -> None:
        self.σ = σ


def final_state(ρ: TracedEnv, σ: State) -> FinalState:
    notation = Notation(QUOTE_WIDTH)

    def whole(v: Value) -> str:
        return f"inZ({v.n})" if isinstance(v, Z) else notation.value(v)

    environment = tuple((str(binding.name), whole(binding.value)) for binding in ρ.visible())
    store = tuple(contents(σ, whole))
    return FinalState(environment, notation.legend(), store)

"""The ρ and σ that a program ends with."""

from denot.engine.outcome import FinalState
from denot.messages.words import QUOTE_WIDTH
from denot.semantics.domains import Env, Meaning, Value, Z
from denot.semantics.functions import Semantics, curried
from denot.semantics.state import State, σ0
from denot.syntax import tree
from denot.teaching.notation.formulary import Notation, addresses
from denot.teaching.notation.history import TracedEnv, traced, traced_ρ0
from denot.variants import Entry, Variant, around


class TopLevel:
    """Keeps the ρ and σ after the last top-level command that ended."""

    def __init__(self, program: tree.Program) -> None:
        self.ρ: TracedEnv = traced_ρ0()
        self.σ: State = σ0
        self._commands = {id(command) for command in program.block.commands}
        self.watcher: Variant = around(*set(map(type, program.block.commands)))(self._watch)

    def _watch(self, equation: Entry, sem: Semantics, command: tree.Command) -> Meaning[object]:
        inner: Meaning[object] = equation(sem, command)

        @curried
        def meaning(ρ: Env, σ: State) -> tuple[object, State]:
            result, self.σ = inner(ρ)(σ)
            self.ρ = traced(result if isinstance(result, Env) else ρ)
            return result, self.σ

        return meaning if id(command) in self._commands else inner


def final_state(ρ: TracedEnv, σ: State) -> FinalState:
    notation = Notation(QUOTE_WIDTH)

    def whole(v: Value) -> str:
        return f"inZ({v.n})" if isinstance(v, Z) else notation.value(v)

    environment = tuple((str(binding.name), whole(binding.value)) for binding in ρ.visible())
    store, unlisted = [], 0
    for a in [*sorted(σ.store), σ.size]:
        if unlisted < a:
            store.append((addresses(unlisted, a), "any"))
        if a < σ.size:
            store.append((f"a{a}", whole(σ.store[a])))
        unlisted = a + 1
    return FinalState(environment, notation.legend(), tuple(store))

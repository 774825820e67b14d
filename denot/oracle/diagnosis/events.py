"""What happens at each phrase when a program runs, in words that follow the phrase's own."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from denot.engine.guards import step_limit
from denot.kernel.variants import Entry, around
from denot.messages.problem import attempt
from denot.oracle.suite.case import Case
from denot.semantics.domains import B, Closure, Env, Meaning, RecursiveExtension, Value, Z
from denot.semantics.equations import EQUATIONS, semantics, ρ0
from denot.semantics.functions import Arguments, Enter, Part, Semantics, curried
from denot.semantics.state import State, σ0
from denot.syntax import tree

_CELLS_LOOKED_AT = 100


def events(case: Case) -> dict[int, set[str]]:
    """By the id of each phrase that the run reaches."""
    seen: defaultdict[int, set[str]] = defaultdict(set)
    turns: dict[int, int] = {}

    @around(*[key for key in EQUATIONS if isinstance(key, type)])
    def phrases(equation: Entry, sem: Semantics, phrase: tree.Phrase) -> Meaning[object]:
        inner: Meaning[object] = equation(sem, phrase)

        @curried
        def meaning(ρ: Env, σ: State) -> tuple[object, State]:
            here, turns[id(phrase)] = seen[id(phrase)], 0
            here.update(["once a cell exists"] * bool(σ.size))
            result, after = inner(ρ)(σ)
            here.update(["with a negative result"] * (isinstance(result, Z) and result.n < 0))
            if isinstance(phrase, tree.Set) and len(after.store) == len(σ.store):
                here.add("on a place that has a value")
                older = σ.store.items() if σ.size < _CELLS_LOOKED_AT else ()
                if any(isinstance(v, B) and after.store[a] != v for a, v in older):
                    here.add("on a place that holds a vector")
            return result, after

        return meaning

    @around(Part.TURN)
    def loops(equation: Entry, sem: Semantics, loop: tree.While) -> Meaning[object]:
        inner: Meaning[object] = equation(sem, loop)

        @curried
        def meaning(ρ: Env, σ: State) -> tuple[object, State]:
            turns[id(loop)] += 1
            seen[id(loop)].add("that turns again" if turns[id(loop)] > 1 else "that turns")
            return inner(ρ)(σ)

        return meaning

    @around(Part.ARGUMENTS)
    def operands(equation: Entry, sem: Semantics, site: tree.CallSite) -> Arguments:
        inner: Arguments = equation(sem, site)

        def meaning(ρ: Env, σ: State) -> tuple[Sequence[Value], State]:
            values, σ = inner(ρ, σ)
            seen[id(site)].update(_of_operands(values))
            return values, σ

        return meaning

    @around(Part.ENTER)
    def calls(equation: Entry, sem: Semantics, site: tree.CallSite) -> object:
        enter: Enter = equation(sem, site)

        def run(f: Closure, values: Sequence[Value], ρ: Env, σ: State) -> object:
            is_recursive = isinstance(f.r, RecursiveExtension)
            seen[id(site)].add(
                f"of something defined {'with' if is_recursive else 'without'} `REC`"
            )
            return enter(f, values, ρ, σ)

        return run

    watched = semantics(phrases, loops, operands, calls, step_limit(case.max_steps))
    attempt(lambda: watched.C(case.program)(ρ0)(σ0))
    return dict(seen)


def _of_operands(values: Sequence[Value]) -> Iterator[str]:
    match values:
        case [Z(n1), Z(n2)]:
            relation = "equal" if n1 == n2 else "increasing" if n1 < n2 else "decreasing"
            yield f"on {relation} integers"
            for position, n in (("first", n1), ("second", n2)):
                yield from [f"with {'0' if n == 0 else 'a negative integer'} {position}"] * (n <= 0)

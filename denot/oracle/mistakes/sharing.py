"""Operators that copy what should be shared, or share what should be copied."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from denot.kernel.variants import Entry
from denot.oracle.mistakes.effects import amending, unpredictable
from denot.oracle.mistakes.mistake import Layer, Operator, wrapping
from denot.semantics.domains import A, B, Closure, Env, Meaning, Value
from denot.semantics.functions import Completion, Enter, Part, Semantics, curried
from denot.semantics.state import State
from denot.syntax import tree


def _copied(v: A | B, σ: State) -> tuple[Value, State]:
    """Fresh cells that hold what those of a variable or of a vector hold."""
    size = v.n if isinstance(v, B) else 1
    a, σ = σ.allocate(size)
    for i in range(size):
        σ = σ.write(a + i, σ.store[v.a + i]) if v.a + i in σ.store else σ
    return replace(v, a=a), σ


def _variables_copied(values: Iterable[Value], σ: State) -> tuple[list[Value], State]:
    copies = []
    for v in values:
        v, σ = _copied(v, σ) if isinstance(v, A) else (v, σ)
        copies.append(v)
    return copies, σ


def _copying(name: str, kind: type[A | B]) -> Operator:
    return amending(name, lambda v, _, σ: _copied(v, σ) if isinstance(v, kind) else (v, σ))


variable_copied, vector_copied = _copying("variable-copied", A), _copying("vector-copied", B)


@wrapping("variables-copied")
def variables_copied(equation: Entry, sem: Semantics, f: tree.Phrase) -> Meaning[object]:
    inner: Meaning[object] = equation(sem, f)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[object, State]:
        names = list(ρ.bindings)
        copies, σ = _variables_copied([ρ[x] for x in names], σ)
        result, σ = inner(ρ.extend(names, copies))(σ)
        if isinstance(result, Env) and isinstance(f, tree.Routine):
            return ρ.bind(f.name, result[f.name]), σ
        return result, σ

    return meaning


@wrapping("address-kept", tree.Name, layer=Layer.REPLACES)
def address_kept(equation: Entry, sem: Semantics, e: tree.Name) -> Meaning[Value]:
    read: Meaning[Value] = equation(sem, e)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
        return (v, σ) if isinstance(v := ρ.bindings.get(e.name), A) else read(ρ)(σ)

    return meaning


@wrapping("copy-in-copy-out", Part.ENTER)
def copy_in_copy_out(equation: Entry, sem: Semantics, site: tree.CallSite) -> Enter:
    enter: Enter = equation(sem, site)

    def run(f: Closure, values: Sequence[Value], ρ: Env, σ: State) -> tuple[Completion, State]:
        copies, σ = _variables_copied(values, σ)
        result, σ = enter(f, copies, ρ, σ)
        for original, copy in zip(values, copies, strict=True):
            if isinstance(original, A) and isinstance(copy, A) and copy.a in σ.store:
                σ = σ.write(original.a, σ.store[copy.a])
        return result, σ

    return run


@wrapping("missed", layer=Layer.REPLACES)
def missed(equation: Entry, sem: Semantics, phrase: tree.Phrase) -> Meaning[object]:
    """The rule has no case for these phrases."""

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[object, State]:
        raise unpredictable(phrase)

    return meaning


@wrapping("row-followed")
def row_followed(equation: Entry, sem: Semantics, p: tree.Cell) -> Meaning[int]:
    """The place goes on into the vector that its cell holds, if it holds one."""
    place: Meaning[int] = equation(sem, p)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[int, State]:
        a, σ = place(ρ)(σ)
        if isinstance(σ.store.get(a), B):
            raise unpredictable(p)
        return a, σ

    return meaning

"""Variants that copy what should be shared, or share what should be copied."""

from collections.abc import Sequence
from dataclasses import replace

from denot.oracle.mistakes.scope import ROUTINES
from denot.semantics.domains import A, B, Closure, Env, Meaning, Value
from denot.semantics.functions import Completion, Enter, Part, Semantics, curried
from denot.semantics.state import State
from denot.syntax import tree
from denot.variants import Entry, around, combined


def _copied(v: Value, σ: State) -> tuple[Value, State]:
    """Fresh cells that hold what those of a variable or of a vector hold."""
    assert isinstance(v, A | B)
    size = v.n if isinstance(v, B) else 1
    a, σ = σ.allocate(size)
    held = {a + i: σ.store[v.a + i] for i in range(size) if v.a + i in σ.store}
    return replace(v, a=a), replace(σ, store=σ.store.update(held))


def _copies(values: Sequence[Value], kind: type[A | B], σ: State) -> tuple[list[Value], State]:
    copies = []
    for v in values:
        v, σ = _copied(v, σ) if isinstance(v, kind) else (v, σ)
        copies.append(v)
    return copies, σ


@around(tree.Abstraction, *ROUTINES)
def closure_copies_variables(equation: Entry, sem: Semantics, f: tree.Phrase) -> Meaning[object]:
    inner: Meaning[object] = equation(sem, f)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[object, State]:
        copies, σ = _copies(list(ρ.bindings.values()), A, σ)
        result, σ = inner(type(ρ)(ρ.bindings.update(zip(ρ.bindings, copies, strict=True))))(σ)
        if isinstance(result, Env) and isinstance(f, tree.Routine):
            return ρ.bind(f.name, result[f.name]), σ
        return result, σ

    return meaning


@around(tree.Const)
def const_aliases_variable(equation: Entry, sem: Semantics, d: tree.Const) -> Meaning[Env]:
    copying: Meaning[Env] = equation(sem, d)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
        v = ρ.bindings.get(d.value.name) if isinstance(d.value, tree.Name) else None
        return (ρ.bind(d.name, v), σ) if isinstance(v, A) else copying(ρ)(σ)

    return meaning


@around(tree.Address)
def var_by_value(equation: Entry, sem: Semantics, e: tree.Address) -> Meaning[Value]:
    address: Meaning[Value] = equation(sem, e)
    return lambda ρ: lambda σ: _copied(*address(ρ)(σ))


@around(Part.ENTER)
def var_copy_in_copy_out(equation: Entry, sem: Semantics, site: tree.CallSite) -> Enter:
    enter: Enter = equation(sem, site)

    def run(f: Closure, values: Sequence[Value], ρ: Env, σ: State) -> tuple[Completion, State]:
        copies, σ = _copies(values, A, σ)
        result, σ = enter(f, copies, ρ, σ)
        for original, copy in zip(values, copies, strict=True):
            if isinstance(original, A) and isinstance(copy, A) and copy.a in σ.store:
                σ = σ.write(original.a, σ.store[copy.a])
        return result, σ

    return run


@around(Part.ENTER)
def _passing_copies(equation: Entry, sem: Semantics, site: tree.CallSite) -> Enter:
    enter: Enter = equation(sem, site)

    def run(f: Closure, values: Sequence[Value], ρ: Env, σ: State) -> tuple[Completion, State]:
        copies, σ = _copies(values, B, σ)
        return enter(f, copies, ρ, σ)

    return run


@around(tree.Const)
def _binding_copies(equation: Entry, sem: Semantics, d: tree.Const) -> Meaning[Env]:
    constant: Meaning[Env] = equation(sem, d)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
        extended, σ = constant(ρ)(σ)
        (copy,), σ = _copies([extended[d.name]], B, σ)
        return ρ.bind(d.name, copy), σ

    return meaning


vectors_copied = combined(_passing_copies, _binding_copies)

"""What APS2 adds: vectors, as four primitives and one kind of place."""

from collections.abc import Sequence

from denot.kernel.variants import adding
from denot.semantics import undefined
from denot.semantics.aps1 import content
from denot.semantics.domains import B, Env, Meaning, Value, Z
from denot.semantics.functions import Semantics, curried
from denot.semantics.primitives import primitive
from denot.semantics.state import State
from denot.syntax import tree


def alloc(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
    """alloc(inZ(n))σ = inB(a, n), σ with n fresh cells from a, if n > 0.  (ALLOC)"""
    if len(values) != 1:
        raise undefined.wrong_arity("ALLOC", 1, e)
    if not isinstance(size := values[0], Z):
        raise undefined.stuck("ALLOC", "an integer", size, e)
    if size.n <= 0:
        raise undefined.bad_size(size.n, e)
    a, σ = σ.allocate(size.n, e.span)
    return B(a, size.n), σ


def length(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
    """len(inB(a, n))σ = inZ(n), σ.  (LEN)"""
    if len(values) != 1:
        raise undefined.wrong_arity("LEN", 1, e)
    return Z(_vector(values[0], "LEN", e).n), σ


def nth(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
    """nth(inB(a, n), inZ(i))σ = σ(a + i), σ, if 0 ≤ i < n.  (NTH)"""
    if len(values) != 2:
        raise undefined.wrong_arity("NTH", 2, e)
    return content(cell_address(values[0], values[1], "NTH", e), σ, "NTH", e), σ


def vset(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
    """vset(inB(a, n), inZ(i), v)σ = inB(a, n), σ[a + i := v], if 0 ≤ i < n.  (VSET)"""
    if len(values) != 3:
        raise undefined.wrong_arity("VSET", 3, e)
    vector, index, v = values
    return vector, σ.write(cell_address(vector, index, "VSET", e), v)


def cell(sem: Semantics, p: tree.Cell) -> Meaning[int]:
    """L⟦(nth p e)⟧ρσ = let inZ(i), σ″ = E⟦e⟧ρσ′ in a + i, σ″, if 0 ≤ i < n,
    where p is a name with ρ(p) = inB(a, n), and σ′ = σ,
    or L⟦p⟧ρσ = a′, σ′ and σ′(a′) = inB(a, n).  (LNTH1, LNTH2)"""
    holder, index = sem.L(p.vector), sem.E(p.index)
    x = p.vector.name if isinstance(p.vector, tree.Variable) else ""

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[int, State]:
        if isinstance(vector := ρ.bindings.get(x), B):
            rule = "LNTH1"
        else:
            rule = "LNTH2"
            a, σ = holder(ρ)(σ)
            vector = _vector(content(a, σ, rule, p.vector), rule, p.vector)
        i, σ = index(ρ)(σ)
        return cell_address(vector, i, rule, p), σ

    return meaning


def _vector(v: Value, rule: str, phrase: tree.Phrase) -> B:
    if not isinstance(v, B):
        raise undefined.stuck(rule, "a vector", v, phrase)
    return v


def cell_address(vector: Value, index: Value, rule: str, phrase: tree.Phrase) -> int:
    cells = _vector(vector, rule, phrase)
    if not isinstance(index, Z):
        raise undefined.stuck(rule, "an integer", index, phrase)
    if not 0 <= index.n < cells.n:
        raise undefined.out_of_bounds(rule, index.n, cells.n, phrase)
    return cells.a + index.n


VECTOR_PRIMITIVES: dict[str, Value] = {
    "alloc": primitive("alloc", 1, alloc),
    "len": primitive("len", 1, length),
    "nth": primitive("nth", 2, nth),
    "vset": primitive("vset", 3, vset),
}

aps2 = adding({tree.Cell: cell})

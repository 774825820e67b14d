"""What APS2 adds: vectors, as four primitives and one kind of place."""

from collections.abc import Sequence

from denot.semantics import undefined
from denot.semantics.aps1 import bound
from denot.semantics.domains import B, Env, Meaning, Value, Z
from denot.semantics.functions import Semantics, curried
from denot.semantics.primitives import primitive
from denot.semantics.state import State
from denot.syntax import tree
from denot.variants import adding


def alloc(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
    """alloc(inZ(n))σ = inB(a, n), σ with n fresh cells from a, if n > 0.  (ALLOC)"""
    (size,) = _exactly(1, values, "ALLOC", e)
    n = _integer(size, "ALLOC", e)
    if n <= 0:
        raise undefined.bad_size(n, e)
    a, σ = σ.allocate(n, e.span)
    return B(a, n), σ


def length(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
    """len(inB(a, n))σ = inZ(n), σ.  (LEN)"""
    (vector,) = _exactly(1, values, "LEN", e)
    return Z(_vector(vector, "LEN", e).n), σ


def nth(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
    """nth(inB(a, n), inZ(i))σ = σ(a + i), σ, if 0 ≤ i < n.  (NTH)"""
    vector, index = _exactly(2, values, "NTH", e)
    return _content(_address(_vector(vector, "NTH", e), index, "NTH", e), σ, "NTH", e), σ


def vset(values: Sequence[Value], σ: State, e: tree.Application) -> tuple[Value, State]:
    """vset(inB(a, n), inZ(i), v)σ = inB(a, n), σ[a + i := v], if 0 ≤ i < n.  (VSET)"""
    vector, index, v = _exactly(3, values, "VSET", e)
    return vector, σ.write(_address(_vector(vector, "VSET", e), index, "VSET", e), v)


def cell(sem: Semantics, p: tree.Cell) -> Meaning[int]:
    """L⟦(nth p e)⟧ρσ = let inZ(i), σ″ = E⟦e⟧ρσ′ in a + i, σ″, if 0 ≤ i < n,
    where p is a name with ρ(p) = inB(a, n), and σ′ = σ,
    or L⟦p⟧ρσ = a′, σ′ and σ′(a′) = inB(a, n).  (LNTH1, LNTH2)"""
    holder, index = sem.L(p.vector), sem.E(p.index)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[int, State]:
        vector = bound(p.vector, ρ, "LNTH1") if isinstance(p.vector, tree.Variable) else None
        if isinstance(vector, B):
            rule = "LNTH1"
        else:
            rule = "LNTH2"
            a, σ = holder(ρ)(σ)
            vector = _vector(_content(a, σ, rule, p.vector), rule, p.vector)
        i, σ = index(ρ)(σ)
        return _address(vector, i, rule, p), σ

    return meaning


def _exactly(
    arity: int, values: Sequence[Value], rule: str, e: tree.Application
) -> Sequence[Value]:
    if len(values) != arity:
        raise undefined.wrong_arity(rule, arity, e)
    return values


def _integer(v: Value, rule: str, phrase: tree.Phrase) -> int:
    if not isinstance(v, Z):
        raise undefined.stuck(rule, "an integer", v, phrase)
    return v.n


def _vector(v: Value, rule: str, phrase: tree.Phrase) -> B:
    if not isinstance(v, B):
        raise undefined.stuck(rule, "a vector", v, phrase)
    return v


def _address(vector: B, index: Value, rule: str, phrase: tree.Phrase) -> int:
    if not 0 <= (i := _integer(index, rule, phrase)) < vector.n:
        raise undefined.out_of_bounds(rule, i, vector.n, phrase)
    return vector.a + i


def _content(a: int, σ: State, rule: str, phrase: tree.Phrase) -> Value:
    if (v := σ.store.get(a)) is None:
        raise undefined.uninitialised(rule, phrase)
    return v


VECTOR_PRIMITIVES: dict[str, Value] = {
    "alloc": primitive("alloc", 1, alloc),
    "len": primitive("len", 1, length),
    "nth": primitive("nth", 2, nth),
    "vset": primitive("vset", 3, vset),
}

aps2 = adding({tree.Cell: cell})

"""Call by name: an argument is evaluated at each use, in the caller's environment."""

from collections.abc import Sequence
from dataclasses import replace

from denot.kernel.variants import Entry, adding, around, combined
from denot.semantics.aps2 import cell_address
from denot.semantics.domains import Env, Extension, F, Meaning, Value
from denot.semantics.functions import Arguments, Part, Semantics, curried
from denot.semantics.primitives import Primitive
from denot.semantics.state import State
from denot.syntax import tree


def is_delayed(v: object) -> bool:
    """A delayed argument is a closure without parameters, which no program can write."""
    return isinstance(v, F) and not v.r.parameters


def delaying(sem: Semantics, site: tree.CallSite) -> Arguments:
    """The argument e stands for inF(e, (), ρ). (adr p) still gives its address at once."""
    each = [(e, sem.E(e)) for e in site.arguments]

    def meaning(ρ: Env, σ: State) -> tuple[Sequence[Value], State]:
        values = []
        for e, of_e in each:
            v, σ = of_e(ρ)(σ) if isinstance(e, tree.Address) else (F(e, Extension((), ρ), of_e), σ)
            values.append(v)
        return values, σ

    return meaning


def using(equation: Entry, sem: Semantics, x: tree.Name) -> Meaning[Value | None]:
    """E⟦x⟧ρσ = E⟦e⟧ρ′σ if ρ(x) = inF(e, (), ρ′). The limits count this as a call."""
    named, enter = equation(sem, x), sem.enter(tree.Application(x, (), span=x.span))

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value | None, State]:
        v, σ = named(ρ)(σ)
        return enter(v, (), ρ, σ) if is_delayed(v) else (_strict(v, x), σ)

    return meaning


def indexing(equation: Entry, sem: Semantics, p: tree.Cell) -> Meaning[int]:
    """The place (nth x e) is a use of x too."""
    plain: Meaning[int] = equation(sem, p)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[int, State]:
        if not (isinstance(x := p.vector, tree.Variable) and is_delayed(ρ.bindings.get(x.name))):
            return plain(ρ)(σ)
        vector, σ = sem.E(tree.Name(x.name, span=x.span))(ρ)(σ)
        index, σ = sem.E(p.index)(ρ)(σ)
        return cell_address(vector, index, "LNTH1", p), σ

    return meaning


def _strict(v: Value, x: tree.Name) -> Value:
    """A primitive uses each of its arguments once, from left to right."""
    if not (isinstance(v, F) and isinstance(body := v.body, Primitive) and body.name == x.name):
        return v

    def apply(delayed: Sequence[Value], σ: State, site: tree.Application) -> tuple[Value, State]:
        values = []
        for f in delayed:
            value, σ = f.meaning(f.r((), Env()))(σ) if isinstance(f, F) else (f, σ)
            assert value
            values.append(value)
        return body.apply(values, σ, site)

    return F(replace(body, apply=apply), v.r, v.meaning)


call_by_name = combined(
    adding({Part.ARGUMENTS: delaying}), around(tree.Name)(using), around(tree.Cell)(indexing)
)

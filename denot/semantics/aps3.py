"""What APS3 adds: RETURN, and functions whose body is a block.

Such a function is the same closure as a procedure. A sequence or a loop already stops at a result
other than ε, so what remains is to make that result, and to say where it may arrive.
"""

from collections.abc import Callable, Sequence

from denot.kernel.variants import adding, around, combined
from denot.semantics.aps1 import procedure, recursive_procedure
from denot.semantics.domains import Closure, Env, Meaning, Value
from denot.semantics.functions import Completion, Enter, Part, Semantics, curried, ε
from denot.semantics.state import State
from denot.semantics.undefined import stuck
from denot.syntax import tree


def returning(sem: Semantics, c: tree.Return) -> Meaning[Completion]:
    """S⟦RETURN e⟧ρσ = E⟦e⟧ρσ.  (RET)"""
    return sem.E(c.value)


def applied_block(
    equation: Callable[[Semantics, tree.CallSite], Enter], sem: Semantics, site: tree.CallSite
) -> Enter:
    """E⟦(e e₁ … eₙ)⟧ρσ = C⟦b⟧(r(v₁, …, vₙ))σ″ if f = inP(b, r), and if that is not ε;
    the same if f = inPR(φ) and φ(inPR(φ)) = inP(b, r).  (AFP, AFPR)"""
    enter = equation(sem, site)

    def run(f: Closure, values: Sequence[Value], ρ: Env, σ: State) -> tuple[Completion, State]:
        outcome = enter(f, values, ρ, σ)
        if outcome[0] is ε:
            raise stuck("AFP", "a returned value", "a block that ends without `RETURN`", site)
        return outcome

    return run if isinstance(site, tree.Application) else enter


def whole_program(
    equation: Callable[[Semantics, tree.Program], Meaning[Completion]],
    sem: Semantics,
    p: tree.Program,
) -> Meaning[Completion]:
    block = equation(sem, p)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Completion, State]:
        result, σ = block(ρ)(σ)
        if result is not ε:
            raise stuck("PROG", "no result from a program", result, p)
        return ε, σ

    return meaning


aps3 = combined(
    adding(
        {tree.Return: returning, tree.FunBlock: procedure, tree.FunBlockRec: recursive_procedure}
    ),
    around(Part.ENTER)(applied_block),
    around(tree.Program)(whole_program),
)

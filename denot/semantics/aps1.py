"""What APS1 and APS1a add: variables and the store, statements, procedures, `adr`."""

from collections.abc import Callable

from denot.kernel.fixpoint import Again, fix_tail, unfold
from denot.kernel.variants import adding
from denot.semantics.aps0 import is_true
from denot.semantics.domains import PR, A, Env, Extension, Meaning, P, Phi, Value
from denot.semantics.functions import Close, Completion, Part, Semantics, curried, ε
from denot.semantics.state import State
from denot.semantics.undefined import stuck, unbound, uninitialised
from denot.syntax import tree


def variable(sem: Semantics, d: tree.Var) -> Meaning[Env]:
    """D⟦VAR x t⟧ρσ = ρ[x = inA(a)], σ[a = any], where a is fresh.  (VAR)"""

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
        a, σ = σ.allocate(1, d.span)
        return ρ.bind(d.name, A(a)), σ

    return meaning


def identifier(sem: Semantics, e: tree.Name) -> Meaning[Value]:
    """E⟦x⟧ρσ = σ(a), σ if ρ(x) = inA(a), else ρ(x), σ.  (ID1, ID2)"""
    x = e.name

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
        v = ρ.bindings.get(x)
        if v is None:
            raise unbound("ID2", e)
        return content(v.a, σ, "ID1", e) if type(v) is A else v, σ

    return meaning


def named_place(sem: Semantics, p: tree.Variable) -> Meaning[int]:
    """L⟦x⟧ρσ = a, σ, where ρ(x) = inA(a).  (LID)"""

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[int, State]:
        v = ρ.bindings.get(p.name)
        if v is None:
            raise unbound("LID", p)
        if not isinstance(v, A):
            raise stuck("LID", "a variable", v, p)
        return v.a, σ

    return meaning


def assignment(sem: Semantics, s: tree.Set) -> Meaning[Completion]:
    """S⟦SET p e⟧ρσ = let v, σ′ = E⟦e⟧ρσ in let a, σ″ = L⟦p⟧ρσ′ in ε, σ″[a := v].  (SET)"""
    value, place = sem.E(s.value), sem.L(s.place)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Completion, State]:
        v, σ = value(ρ)(σ)
        a, σ = place(ρ)(σ)
        return ε, σ.write(a, v)

    return meaning


def conditional(sem: Semantics, s: tree.IfStatement) -> Meaning[Completion]:
    """S⟦IF e b₁ b₂⟧ρσ = let v, σ′ = E⟦e⟧ρσ in
    C⟦b₁⟧ρσ′ if v = inZ(1), and C⟦b₂⟧ρσ′ if v = inZ(0).  (IF1, IF0)"""
    test, yes, no = sem.E(s.test), sem.C(s.yes), sem.C(s.no)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Completion, State]:
        v, σ = test(ρ)(σ)
        return (yes if is_true(v, "IF1", s.test) else no)(ρ)(σ)

    return meaning


def loop(sem: Semantics, s: tree.While) -> Meaning[Completion]:
    """S⟦WHILE e b⟧ρ = fix(λagain. λσ. let v, σ′ = E⟦e⟧ρσ in
    ε, σ′ if v = inZ(0), else let c, σ″ = C⟦b⟧ρσ′ in
    again(σ″) if c = ε, else c, σ″).  (LOOP0, LOOP1, LOOP1A, LOOP1B)"""
    test, turn = sem.E(s.test), sem.turn(s)
    Outcome = tuple[Completion, State]

    def meaning(ρ: Env) -> Callable[[State], Outcome]:
        def functional(
            again: Callable[[State], Again[State]],
        ) -> Callable[[State], Outcome | Again[State]]:
            def once(σ: State) -> Outcome | Again[State]:
                v, σ = test(ρ)(σ)
                if not is_true(v, "LOOP1A", s.test):
                    return ε, σ
                result, σ = turn(ρ)(σ)
                return again(σ) if result is ε else (result, σ)

            return once

        return fix_tail(functional)

    return meaning


def procedure(sem: Semantics, d: tree.Proc | tree.FunBlock) -> Meaning[Env]:
    """D⟦PROC x [x₁:t₁, …] b⟧ρσ = ρ[x = inP(b, λv₁…vₙ. ρ[x₁ = v₁; …])], σ.  (PROC, FUNP)"""
    close = sem.block_closure(d)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
        return ρ.bind(d.name, close(ρ)), σ

    return meaning


def recursive_procedure(sem: Semantics, d: tree.ProcRec | tree.FunBlockRec) -> Meaning[Env]:
    """D⟦PROC REC x [x₁:t₁, …] b⟧ρσ =
    ρ[x = inPR(λf. inP(b, λv₁…vₙ. ρ[x₁ = v₁; …][x = f]))], σ.  (PROCREC, FUNRECP)"""
    close = sem.block_closure(d)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
        return ρ.bind(d.name, PR(Phi(d.name, close(ρ)))), σ

    return meaning


def call(sem: Semantics, s: tree.Call) -> Meaning[Completion]:
    """S⟦CALL x e₁ … eₙ⟧ρσ = let v₁ … vₙ, σ′ = E⟦e₁ … eₙ⟧ρσ in C⟦b⟧(r(v₁, …, vₙ))σ′,
    where x names inP(b, r), or inPR(φ) and φ(inPR(φ)) = inP(b, r).  (CALL, CALLR)"""
    named, arguments, enter = sem.E(s.function), sem.arguments(s), sem.enter(s)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Completion, State]:
        p, σ = named(ρ)(σ)
        if isinstance(p, PR):
            p = unfold(p)
        if not isinstance(p, P):
            raise stuck("CALL", "a procedure", p, s.function)
        values, σ = arguments(ρ, σ)
        result, σ = enter(p, values, ρ, σ)
        if result is not ε:
            raise stuck("CALL", "no result from a procedure", result, s)
        return ε, σ

    return meaning


def address(sem: Semantics, e: tree.Address) -> Meaning[Value]:
    """E⟦(adr p)⟧ρσ = let a, σ′ = L⟦p⟧ρσ in inA(a), σ′.  (REF)"""
    place = sem.L(e.place)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
        a, σ = place(ρ)(σ)
        return A(a), σ

    return meaning


def block_closure(sem: Semantics, routine: tree.Proc | tree.FunBlock) -> Close:
    """ρ ↦ inP(b, λv₁…vₙ. ρ[x₁ = v₁; …]). ρ holds addresses, so the store is not captured."""
    parameters, body = tuple(x.name for x in routine.parameters), sem.C(routine.body)
    return lambda ρ: P(routine.body, Extension(parameters, ρ), body)


def content(a: int, σ: State, rule: str, phrase: tree.Phrase) -> Value:
    """σ(a), where a has been set."""
    v = σ.store.get(a)
    if v is None:
        raise uninitialised(rule, phrase)
    return v


def turn(sem: Semantics, s: tree.While) -> Meaning[Completion]:
    return sem.C(s.body)


aps1 = adding(
    {
        tree.Var: variable,
        tree.Name: identifier,
        tree.Variable: named_place,
        tree.Set: assignment,
        tree.IfStatement: conditional,
        tree.While: loop,
        tree.Proc: procedure,
        tree.ProcRec: recursive_procedure,
        tree.Call: call,
        tree.Address: address,
        Part.BLOCK_CLOSURE: block_closure,
        Part.TURN: turn,
    }
)

"""The equations of APS0.

Each takes the semantic functions, `sem`, and a phrase. It works out the meanings of the parts,
once, and gives a function of ρ and σ. In APS0, σ is only the output ω, and only ECHO changes it.
"""

from collections.abc import Sequence
from typing import Any

from denot.kernel.fixpoint import unfold
from denot.kernel.variants import Table
from denot.semantics.domains import (
    FALSE,
    FR,
    TRUE,
    Closure,
    Env,
    Extension,
    F,
    Meaning,
    Phi,
    RecursiveClosure,
    Value,
    Z,
)
from denot.semantics.functions import (
    Arguments,
    Close,
    Completion,
    Enter,
    Part,
    Semantics,
    curried,
    ε,
)
from denot.semantics.primitives import Primitive
from denot.semantics.state import State
from denot.semantics.undefined import stuck, unbound, wrong_arity
from denot.syntax import tree

# Expressions


def number(sem: Semantics, e: tree.Number) -> Meaning[Value]:
    """E⟦n⟧ρσ = inZ(ν(n)), σ.  (NUM)"""
    v = Z(e.value)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
        return v, σ

    return meaning


def identifier(sem: Semantics, e: tree.Name) -> Meaning[Value]:
    """E⟦x⟧ρσ = ρ(x), σ.  (ID, TRUE, FALSE)"""
    x = e.name

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
        try:
            return ρ[x], σ
        except KeyError:
            raise unbound("ID2", e) from None

    return meaning


def conditional(sem: Semantics, e: tree.If) -> Meaning[Value]:
    """E⟦(if e₁ e₂ e₃)⟧ρσ = let v, σ′ = E⟦e₁⟧ρσ in
    E⟦e₂⟧ρσ′ if v = inZ(1), and E⟦e₃⟧ρσ′ if v = inZ(0).  (IF1, IF0)"""
    test, yes, no = sem.E(e.test), sem.E(e.yes), sem.E(e.no)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
        v, σ = test(ρ)(σ)
        return (yes if is_true(v, "IF1", e.test) else no)(ρ)(σ)

    return meaning


def conjunction(sem: Semantics, e: tree.And) -> Meaning[Value]:
    """E⟦(and e₁ e₂)⟧ρσ = let v, σ′ = E⟦e₁⟧ρσ in
    E⟦e₂⟧ρσ′ if v = inZ(1), and inZ(0), σ′ if v = inZ(0).  (AND1, AND0)"""
    left, right = sem.E(e.left), sem.E(e.right)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
        v, σ = left(ρ)(σ)
        return right(ρ)(σ) if is_true(v, "AND1", e.left) else (FALSE, σ)

    return meaning


def disjunction(sem: Semantics, e: tree.Or) -> Meaning[Value]:
    """E⟦(or e₁ e₂)⟧ρσ = let v, σ′ = E⟦e₁⟧ρσ in
    inZ(1), σ′ if v = inZ(1), and E⟦e₂⟧ρσ′ if v = inZ(0).  (OR1, OR0)"""
    left, right = sem.E(e.left), sem.E(e.right)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
        v, σ = left(ρ)(σ)
        return (TRUE, σ) if is_true(v, "OR1", e.left) else right(ρ)(σ)

    return meaning


def abstraction(sem: Semantics, e: tree.Abstraction) -> Meaning[Value]:
    """E⟦[x₁:t₁, …]e⟧ρσ = inF(e, λv₁…vₙ. ρ[x₁ = v₁; …]), σ.  (ABS)"""
    close = sem.closure(e)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
        return close(ρ), σ

    return meaning


def application(sem: Semantics, e: tree.Application) -> Meaning[Completion]:
    """E⟦(e e₁ … eₙ)⟧ρσ = let f, σ′ = E⟦e⟧ρσ in let v₁ … vₙ, σ″ = E⟦e₁ … eₙ⟧ρσ′ in
    E⟦e′⟧(r(v₁, …, vₙ))σ″ if f = inFR(φ) and φ(inFR(φ)) = inF(e′, r),
    π(f)(v₁, …, vₙ), σ″ if f is a primitive,
    E⟦e′⟧(r(v₁, …, vₙ))σ″ if f = inF(e′, r).  (PRIM1, PRIM2, APPPRIM, APP, APPR)"""
    function, arguments, enter = sem.E(e.function), sem.arguments(e), sem.enter(e)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Completion, State]:
        f, σ = function(ρ)(σ)
        if not isinstance(f, (Closure, RecursiveClosure)):
            raise stuck("APP", "a function", f, e.function)
        values, σ = arguments(ρ, σ)
        if isinstance(f, RecursiveClosure):
            return enter(unfold(f), values, ρ, σ)
        if type(f.body) is Primitive:
            return f.body.apply(values, σ, e)
        return enter(f, values, ρ, σ)

    return meaning


# Definitions


def constant(sem: Semantics, d: tree.Const) -> Meaning[Env]:
    """D⟦CONST x t e⟧ρσ = let v, σ′ = E⟦e⟧ρσ in ρ[x = v], σ′.  (CONST)"""
    value = sem.E(d.value)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
        v, σ = value(ρ)(σ)
        return ρ.bind(d.name, v), σ

    return meaning


def function(sem: Semantics, d: tree.Fun) -> Meaning[Env]:
    """D⟦FUN x t [x₁:t₁, …] e⟧ρσ = ρ[x = inF(e, λv₁…vₙ. ρ[x₁ = v₁; …])], σ.  (FUN)"""
    close = sem.closure(d)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
        return ρ.bind(d.name, close(ρ)), σ

    return meaning


def recursive_function(sem: Semantics, d: tree.FunRec) -> Meaning[Env]:
    """D⟦FUN REC x t [x₁:t₁, …] e⟧ρσ =
    ρ[x = inFR(λf. inF(e, λv₁…vₙ. ρ[x₁ = v₁; …][x = f]))], σ.  (FUNREC)"""
    close = sem.closure(d)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
        return ρ.bind(d.name, FR(Phi(d.name, close(ρ)))), σ

    return meaning


# Statements, sequences and programs


def echo(sem: Semantics, s: tree.Echo) -> Meaning[Completion]:
    """S⟦ECHO e⟧ρσ = let inZ(n), σ′ = E⟦e⟧ρσ in ε, σ′ with n · ω for ω.  (ECHO)"""
    value = sem.E(s.value)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Completion, State]:
        v, σ = value(ρ)(σ)
        if not isinstance(v, Z):
            raise stuck("ECHO", "an integer", v, s.value)
        return ε, σ.echo(v.n)

    return meaning


def commands(sem: Semantics, block: tree.Block) -> Meaning[Completion]:
    """C⟦d; cs⟧ρσ = let ρ′, σ′ = D⟦d⟧ρσ in C⟦cs⟧ρ′σ′.
    C⟦s⟧ρσ = S⟦s⟧ρσ.
    C⟦s; cs⟧ρσ = let c, σ′ = S⟦s⟧ρσ in C⟦cs⟧ρσ′ if c = ε, else c, σ′.
    (DEFS, END, DECS, BLOCK, STATS, STATS0, STATS1)"""
    meanings: list[tuple[tree.Command, Meaning[Any]]] = [
        (command, sem.D(command) if isinstance(command, tree.Definition) else sem.S(command))
        for command in block.commands
    ]

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Completion, State]:
        for command, first in meanings:
            if isinstance(command, tree.Definition):
                ρ, σ = first(ρ)(σ)
            else:
                c, σ = first(ρ)(σ)
                if c is not ε:
                    return c, σ
        return ε, σ

    return meaning


def program(sem: Semantics, p: tree.Program) -> Meaning[Completion]:
    """C⟦[cs]⟧ρ0σ0 = ε, σ, and the program's meaning is the ω of σ.  (PROG)"""
    return sem.C(p.block)


# What the equations above share


def closure(sem: Semantics, function: tree.Abstraction | tree.Fun) -> Close:
    """ρ ↦ inF(e, λv₁…vₙ. ρ[x₁ = v₁; …]): static binding is the ρ kept here."""
    parameters, body = tuple(x.name for x in function.parameters), sem.E(function.body)
    return lambda ρ: F(function.body, Extension(parameters, ρ), body)


def arguments(sem: Semantics, site: tree.CallSite) -> Arguments:
    """E⟦e₁ … eₙ⟧ρσ₀ = let vᵢ, σᵢ = E⟦eᵢ⟧ρσᵢ₋₁ for i from 1 to n in v₁ … vₙ, σₙ.  (VAL)"""
    each = [sem.E(argument) for argument in site.arguments]

    def meaning(ρ: Env, σ: State) -> tuple[Sequence[Value], State]:
        values = []
        for argument in each:
            v, σ = argument(ρ)(σ)
            values.append(v)
        return values, σ

    return meaning


def enter(sem: Semantics, site: tree.CallSite) -> Enter:
    """inF(e′, r), v₁ … vₙ, σ ↦ E⟦e′⟧(r(v₁, …, vₙ))σ: the body, in the environment that r makes."""
    rule = "CALL" if isinstance(site, tree.Call) else "APP"

    def run(f: Closure, values: Sequence[Value], ρ: Env, σ: State) -> tuple[Completion, State]:
        if len(values) != len(f.r.parameters) and f.r.parameters:
            raise wrong_arity(rule, len(f.r.parameters), site)
        return f.meaning(f.r(values, ρ))(σ)

    return run


def is_true(v: Value, rule: str, condition: tree.Phrase) -> bool:
    if not isinstance(v, Z) or v.n not in (0, 1):
        raise stuck(rule, "a boolean", v, condition)
    return v.n == 1


APS0: Table = {
    tree.Number: number,
    tree.Name: identifier,
    tree.If: conditional,
    tree.And: conjunction,
    tree.Or: disjunction,
    tree.Abstraction: abstraction,
    tree.Application: application,
    tree.Const: constant,
    tree.Fun: function,
    tree.FunRec: recursive_function,
    tree.Echo: echo,
    tree.Block: commands,
    tree.Program: program,
    Part.CLOSURE: closure,
    Part.ARGUMENTS: arguments,
    Part.ENTER: enter,
}

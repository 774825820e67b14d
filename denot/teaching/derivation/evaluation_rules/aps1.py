"""The rules that APS1 and APS1a add: the store, statements, procedures, `adr`."""

from functools import partial

from denot.engine.settings import Binding
from denot.semantics.domains import PR, A, P
from denot.syntax import tree
from denot.teaching.derivation.evaluation_rules.conditions import (
    Callee,
    address_of,
    body,
    bound,
    first_branch,
    named,
    recursive_block,
    routine,
    second_branch,
    stored,
    tested,
)
from denot.teaching.derivation.premises import Argument, Commands, as_argument, commands_of
from denot.teaching.derivation.rules import Proof, RuleBook


def add_rules(book: RuleBook, binding: Binding) -> None:
    @book.rule("ID1", tree.Name, "ρ(x) = inA(a) ⟹ ρ, σ ⊢ x ⇝ σ(a)", since="aps1")
    def _(p: Proof, e: tree.Name) -> object:
        return stored(p, p.of_kind(bound(p, e.name), A).a)

    text = "ρ ⊢ e ⇝ inZ(1) ∧ ρ ⊢ b₁ ⇝ c ⟹ ρ ⊢ IF e b₁ b₂ ⇝ c"
    book.rule("IF1", tree.IfStatement, text, "aps1")(first_branch)

    text = "ρ ⊢ e ⇝ inZ(0) ∧ ρ ⊢ b₂ ⇝ c ⟹ ρ ⊢ IF e b₁ b₂ ⇝ c"
    book.rule("IF0", tree.IfStatement, text, "aps1")(second_branch)

    text = "⟹ ρ ⊢ PROC x [x₁:t₁, …] b ⇝ ρ[x = inP(b, (x₁; …), ρ)]"
    book.rule("PROC", tree.Proc, text, "aps1")(partial(routine, binding))

    text = "⟹ ρ ⊢ PROC REC x [x₁:t₁, …] b ⇝ ρ[x = inPR(b, x, (x₁; …), ρ)]"
    book.rule("PROCREC", tree.ProcRec, text, "aps1")(partial(recursive_block, binding))

    def call(name: str, kind: type[Callee], callee: str, extended: str) -> None:
        text = f"x names {callee} ∧ ρ ⊢ eᵢ ⇝ vᵢ ∧ {extended} ⊢ b ⇝ ε ⟹ ρ ⊢ CALL x e₁ … ⇝ ε"

        @book.rule(name, tree.Call, text, "aps1", "aps1")
        def _(p: Proof, s: tree.Call) -> None:
            f: Callee = p.of_kind(named(p, s.function.name), kind)
            p.equal(body(p, f, s.arguments, binding), None)

        @book.rule(name, tree.Call, text, "aps1a")
        def _(p: Proof, s: tree.Call) -> None:
            f: Callee = p.of_kind(named(p, s.function.name), kind)
            p.equal(body(p, f, [as_argument(argument) for argument in s.arguments], binding), None)

    call("CALL", P, "inP(b, (x₁; …), ρ′)", "ρ′[x₁ = v₁; …]")
    call("CALLR", PR, "f = inPR(b, y, (x₁; …), ρ′)", "ρ′[x₁ = v₁; …][y = f]")

    @book.rule("VAL", Argument, "ρ ⊢ e ⇝ v ⟹ ρ ⊢ e ⇝ v, as an argument", "aps1a")
    def _(p: Proof, argument: Argument) -> object:
        return p.premise(argument.value)

    @book.rule(
        "REF",
        tree.Address,
        "ρ(p) = inA(a), or ρ ⊢ p ⇝ a if p is no name ⟹ ρ ⊢ (adr p) ⇝ inA(a)",
        "aps1a",
    )
    def _(p: Proof, e: tree.Address) -> object:
        return A(address_of(p, e.place, is_condition=True))

    @book.rule("PROG", tree.Program, "ρ0, σ0, ε ⊢ b ⇝ ε, σ, ω ⟹ ⊢ b ⇝ σ, ω", since="aps1")
    def _(p: Proof, program: tree.Program) -> None:
        p.equal(p.premise(program.block), None)

    @book.rule("BLOCK", tree.Block, "ρ ⊢ cs ⇝ c ⟹ ρ ⊢ [cs] ⇝ c", "aps1")
    def _(p: Proof, block: tree.Block) -> object:
        return p.premise(commands_of(block))

    statement_then = "ρ ⊢ s ⇝ ε ∧ ρ ⊢ cs ⇝ c ⟹ ρ ⊢ (s; cs) ⇝ c"

    @book.rule("STATS", Commands, statement_then, "aps1", "aps2")
    @book.rule("STATS0", Commands, statement_then, "aps3")
    def _(p: Proof, cs: Commands) -> object:
        p.require(not cs.is_last)
        p.equal(p.premise(p.of_kind(cs.first, tree.Statement)), None)
        return p.premise(cs.rest)

    @book.rule("VAR", tree.Var, "a is fresh ⟹ ρ, σ ⊢ VAR x t ⇝ ρ[x = inA(a)], σ[a = any]", "aps1")
    def _(p: Proof, d: tree.Var) -> object:
        a, p.σ = p.σ.allocate(1)
        return p.context.bind(d.name, A(a))

    def assign(p: Proof, s: tree.Set, is_condition: bool) -> None:
        v = p.premise(s.value)
        a = address_of(p, s.place, is_condition)
        p.σ = p.σ.write(a, v)

    @book.rule(
        "SET", tree.Set, "ρ ⊢ e ⇝ v ∧ ρ(x) = inA(a) ⟹ ρ ⊢ SET x e ⇝ σ[a := v]", "aps1", "aps1a"
    )
    def _(p: Proof, s: tree.Set) -> None:
        assign(p, s, is_condition=True)

    @book.rule("SET", tree.Set, "ρ ⊢ e ⇝ v ∧ ρ ⊢ p ⇝ a ⟹ ρ ⊢ SET p e ⇝ σ[a := v]", "aps2")
    def _(p: Proof, s: tree.Set) -> None:
        assign(p, s, is_condition=False)

    @book.rule("LOOP0", tree.While, "ρ ⊢ e ⇝ inZ(0) ⟹ ρ ⊢ WHILE e b ⇝ ε", "aps1")
    def _(p: Proof, s: tree.While) -> None:
        tested(p, s.test, 0)

    again = "ρ ⊢ e ⇝ inZ(1) ∧ ρ ⊢ b ⇝ ε ∧ ρ ⊢ WHILE e b ⇝ c ⟹ ρ ⊢ WHILE e b ⇝ c"

    @book.rule("LOOP1", tree.While, again, "aps1", "aps2")
    @book.rule("LOOP1A", tree.While, again, "aps3")
    def _(p: Proof, s: tree.While) -> object:
        tested(p, s.test, 1)
        p.equal(p.premise(s.body), None)
        return p.premise(s)

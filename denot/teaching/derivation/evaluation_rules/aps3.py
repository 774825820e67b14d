"""The rules that APS3 adds: RETURN, and functions whose body is a block."""

from functools import partial

from denot.engine.settings import Binding
from denot.semantics.domains import PR, P
from denot.syntax import tree
from denot.teaching.derivation.evaluation_rules.conditions import (
    Callee,
    applied,
    body,
    recursive_block,
    routine,
    tested,
)
from denot.teaching.derivation.premises import Commands, as_argument
from denot.teaching.derivation.rules import Proof, RuleBook


def add_rules(book: RuleBook, binding: Binding) -> None:
    text = "⟹ ρ ⊢ FUN x t [x₁:t₁, …] b ⇝ ρ[x = inP(b, (x₁; …), ρ)]"
    book.rule("FUNP", tree.FunBlock, text, "aps3")(partial(routine, binding))

    text = "⟹ ρ ⊢ FUN REC x t [x₁:t₁, …] b ⇝ ρ[x = inPR(b, x, (x₁; …), ρ)]"
    book.rule("FUNRECP", tree.FunBlockRec, text, "aps3")(partial(recursive_block, binding))

    def returned(p: Proof, f: Callee, e: tree.Application) -> object:
        v = body(p, f, [as_argument(argument) for argument in e.arguments], binding)
        p.require(v is not None)
        return v

    @book.rule(
        "AFP",
        tree.Application,
        """ρ ⊢ e ⇝ inP(b, (x₁; …), ρ′) ∧ ρ ⊢ eᵢ ⇝ vᵢ ∧ ρ′[x₁ = v₁; …] ⊢ b ⇝ v
        ⟹ ρ ⊢ (e e₁ …) ⇝ v""",
        "aps3",
    )
    def _(p: Proof, e: tree.Application) -> object:
        return returned(p, applied(p, e, P), e)

    @book.rule(
        "AFPR",
        tree.Application,
        """ρ ⊢ e ⇝ f ∧ f = inPR(b, x, (x₁; …), ρ′) ∧ ρ ⊢ eᵢ ⇝ vᵢ
        ∧ ρ′[x₁ = v₁; …][x = f] ⊢ b ⇝ v ⟹ ρ ⊢ (e e₁ …) ⇝ v""",
        "aps3",
    )
    def _(p: Proof, e: tree.Application) -> object:
        return returned(p, applied(p, e, PR), e)

    @book.rule("STATS1", Commands, "ρ ⊢ s ⇝ v ⟹ ρ ⊢ (s; cs) ⇝ v", "aps3")
    def _(p: Proof, cs: Commands) -> object:
        p.require(not cs.is_last)
        p.require((v := p.premise(p.of_kind(cs.first, tree.Statement))) is not None)
        return v

    @book.rule("RET", tree.Return, "ρ ⊢ e ⇝ v ⟹ ρ ⊢ RETURN e ⇝ v", "aps3")
    def _(p: Proof, c: tree.Return) -> object:
        return p.premise(c.value)

    @book.rule("LOOP1B", tree.While, "ρ ⊢ e ⇝ inZ(1) ∧ ρ ⊢ b ⇝ v ⟹ ρ ⊢ WHILE e b ⇝ v", "aps3")
    def _(p: Proof, s: tree.While) -> object:
        tested(p, s.test, 1)
        p.require((v := p.premise(s.body)) is not None)
        return v

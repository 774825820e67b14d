"""The rules that APS2 adds: vectors, and places."""

from denot.syntax import tree
from denot.teaching.derivation.evaluation_rules.conditions import (
    address_of,
    bound,
    cell_of,
    operands,
    stored,
    π,
)
from denot.teaching.derivation.rules import Proof, RuleBook


def add_rules(book: RuleBook) -> None:
    def primitive(name: str, text: str) -> None:
        book.rule(name.upper(), tree.Application, text, "aps2")(
            lambda p, e: π(p, name, operands(p, e, name))
        )

    indexed = "ρ ⊢ e₁ ⇝ inB(a, n) ∧ ρ ⊢ e₂ ⇝ inZ(i) ∧ 0 ≤ i < n"
    primitive("alloc", "ρ ⊢ e ⇝ inZ(n) ∧ n > 0 ∧ n fresh cells from a ⟹ ρ ⊢ (alloc e) ⇝ inB(a, n)")
    primitive("len", "ρ ⊢ e ⇝ inB(a, n) ⟹ ρ ⊢ (len e) ⇝ inZ(n)")
    primitive("nth", f"{indexed} ⟹ ρ ⊢ (nth e₁ e₂) ⇝ σ(a + i)")
    primitive("vset", f"{indexed} ∧ ρ ⊢ e₃ ⇝ v ⟹ ρ ⊢ (vset e₁ e₂ e₃) ⇝ inB(a, n), σ[a + i := v]")

    @book.rule("LID", tree.Variable, "ρ(x) = inA(a) ⟹ ρ ⊢ x ⇝ a", "aps2")
    def _(p: Proof, place: tree.Variable) -> object:
        return address_of(p, place, is_condition=True)

    @book.rule(
        "LNTH1",
        tree.Cell,
        "ρ(x) = inB(a, n) ∧ ρ ⊢ e ⇝ inZ(i) ∧ 0 ≤ i < n ⟹ ρ ⊢ (nth x e) ⇝ a + i",
        "aps2",
    )
    def _(p: Proof, place: tree.Cell) -> object:
        return cell_of(p, bound(p, p.of_kind(place.vector, tree.Variable).name), place.index)

    @book.rule(
        "LNTH2",
        tree.Cell,
        "ρ ⊢ p ⇝ a′ ∧ σ(a′) = inB(a, n) ∧ ρ ⊢ e ⇝ inZ(i) ∧ 0 ≤ i < n ⟹ ρ ⊢ (nth p e) ⇝ a + i",
        "aps2",
    )
    def _(p: Proof, place: tree.Cell) -> object:
        return cell_of(p, stored(p, p.premise(place.vector)), place.index)

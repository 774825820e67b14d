"""The rules of APS0. One that a later level only renames has both its names here."""

from functools import partial

from denot.engine.settings import Binding
from denot.semantics import domains
from denot.semantics.domains import FR, A, F, Z
from denot.semantics.primitives import Primitive
from denot.syntax import tree
from denot.teaching.derivation.evaluation_rules.conditions import (
    applied,
    body,
    bound,
    closure,
    first_binding,
    first_branch,
    operands,
    routine,
    second_branch,
    tested,
    π,
    π2,
)
from denot.teaching.derivation.premises import Commands, commands_of
from denot.teaching.derivation.rules import Proof, RuleBook
from denot.teaching.notation.formulary import plain_closure


def add_rules(book: RuleBook, binding: Binding) -> None:
    @book.rule("TRUE", tree.Name, "⟹ ρ ⊢ true ⇝ inZ(1)")
    def _(p: Proof, e: tree.Name) -> object:
        p.require(first_binding(e, p.context) == "true")
        return Z(1)

    @book.rule("FALSE", tree.Name, "⟹ ρ ⊢ false ⇝ inZ(0)")
    def _(p: Proof, e: tree.Name) -> object:
        p.require(first_binding(e, p.context) == "false")
        return Z(0)

    @book.rule("NUM", tree.Number, "⟹ ρ ⊢ n ⇝ inZ(ν(n))")
    def _(p: Proof, e: tree.Number) -> object:
        return Z(e.value)

    @book.rule("ID", tree.Name, "ρ(x) = v ⟹ ρ ⊢ x ⇝ v", until="aps0")
    @book.rule("ID2", tree.Name, "ρ(x) = v ∧ v is no address ⟹ ρ ⊢ x ⇝ v", since="aps1")
    def _(p: Proof, e: tree.Name) -> object:
        p.require(first_binding(e, p.context) not in ("true", "false"))
        p.require(not isinstance(v := bound(p, e.name), A))
        return v

    @book.rule("PRIM1", tree.Application, "ρ ⊢ e ⇝ inZ(n) ⟹ ρ ⊢ (not e) ⇝ inZ(π₁(not)(n))")
    def _(p: Proof, e: tree.Application) -> object:
        return π(p, "not", operands(p, e, "not"))

    @book.rule(
        "PRIM2",
        tree.Application,
        """x is eq, lt, add, sub, mul or div ∧ ρ ⊢ e₁ ⇝ inZ(n₁) ∧ ρ ⊢ e₂ ⇝ inZ(n₂)
        ⟹ ρ ⊢ (x e₁ e₂) ⇝ inZ(π₂(x)(n₁, n₂))""",
    )
    def _(p: Proof, e: tree.Application) -> object:
        return π(p, first_binding(e.function, p.context) or "", operands(p, e, *π2))

    book.rule("IF1", tree.If, "ρ ⊢ e₁ ⇝ inZ(1) ∧ ρ ⊢ e₂ ⇝ v ⟹ ρ ⊢ (if e₁ e₂ e₃) ⇝ v")(first_branch)
    book.rule("IF0", tree.If, "ρ ⊢ e₁ ⇝ inZ(0) ∧ ρ ⊢ e₃ ⇝ v ⟹ ρ ⊢ (if e₁ e₂ e₃) ⇝ v")(second_branch)

    @book.rule("AND1", tree.And, "ρ ⊢ e₁ ⇝ inZ(1) ∧ ρ ⊢ e₂ ⇝ v ⟹ ρ ⊢ (and e₁ e₂) ⇝ v")
    def _(p: Proof, e: tree.And) -> object:
        tested(p, e.left, 1)
        return p.premise(e.right)

    @book.rule("AND0", tree.And, "ρ ⊢ e₁ ⇝ inZ(0) ⟹ ρ ⊢ (and e₁ e₂) ⇝ inZ(0)")
    def _(p: Proof, e: tree.And) -> object:
        tested(p, e.left, 0)
        return Z(0)

    @book.rule("OR1", tree.Or, "ρ ⊢ e₁ ⇝ inZ(1) ⟹ ρ ⊢ (or e₁ e₂) ⇝ inZ(1)")
    def _(p: Proof, e: tree.Or) -> object:
        tested(p, e.left, 1)
        return Z(1)

    @book.rule("OR0", tree.Or, "ρ ⊢ e₁ ⇝ inZ(0) ∧ ρ ⊢ e₂ ⇝ v ⟹ ρ ⊢ (or e₁ e₂) ⇝ v")
    def _(p: Proof, e: tree.Or) -> object:
        tested(p, e.left, 0)
        return p.premise(e.right)

    @book.rule("ABS", tree.Abstraction, "⟹ ρ ⊢ [x₁:t₁, …]e ⇝ inF(e, (x₁; …), ρ)")
    def _(p: Proof, e: tree.Abstraction) -> object:
        return closure(p, F, e, binding)

    @book.rule(
        "APP",
        tree.Application,
        """ρ ⊢ e ⇝ inF(e′, (x₁; …), ρ′) ∧ ρ ⊢ eᵢ ⇝ vᵢ ∧ ρ′[x₁ = v₁; …] ⊢ e′ ⇝ v
        ⟹ ρ ⊢ (e e₁ …) ⇝ v""",
    )
    def _(p: Proof, e: tree.Application) -> object:
        return body(p, applied(p, e, F), e.arguments, binding)

    @book.rule(
        "APPR",
        tree.Application,
        """ρ ⊢ e ⇝ f ∧ f = inFR(e′, x, (x₁; …), ρ′) ∧ ρ ⊢ eᵢ ⇝ vᵢ
        ∧ ρ′[x₁ = v₁; …][x = f] ⊢ e′ ⇝ v ⟹ ρ ⊢ (e e₁ …) ⇝ v""",
    )
    def _(p: Proof, e: tree.Application) -> object:
        return body(p, applied(p, e, FR), e.arguments, binding)

    @book.rule(
        "APPPRIM",
        tree.Application,
        "ρ ⊢ e ⇝ the primitive x ∧ ρ ⊢ eᵢ ⇝ inZ(nᵢ) ⟹ ρ ⊢ (e e₁ …) ⇝ inZ(π(x)(n₁, …))",
    )
    def _(p: Proof, e: tree.Application) -> object:
        name = p.of_kind(plain_closure(applied(p, e, F)).body, Primitive).name
        return π(p, name, [p.premise(argument) for argument in e.arguments])

    @book.rule("CONST", tree.Const, "ρ ⊢ e ⇝ v ⟹ ρ ⊢ CONST x t e ⇝ ρ[x = v]")
    def _(p: Proof, d: tree.Const) -> object:
        return p.context.bind(d.name, p.premise(d.value))

    text = "⟹ ρ ⊢ FUN x t [x₁:t₁, …] e ⇝ ρ[x = inF(e, (x₁; …), ρ)]"
    book.rule("FUN", tree.Fun, text)(partial(routine, binding))

    @book.rule(
        "FUNREC", tree.FunRec, "⟹ ρ ⊢ FUN REC x t [x₁:t₁, …] e ⇝ ρ[x = inFR(e, x, (x₁; …), ρ)]"
    )
    def _(p: Proof, d: tree.FunRec) -> object:
        return p.context.bind(d.name, FR(domains.Phi(d.name, closure(p, F, d, binding))))

    @book.rule("ECHO", tree.Echo, "ρ ⊢ e ⇝ inZ(n) ⟹ ρ, ω ⊢ ECHO e ⇝ n · ω")
    def _(p: Proof, s: tree.Echo) -> None:
        n = p.of_kind(p.premise(s.value), Z).n
        p.σ = p.σ.echo(n)

    definition_then = "ρ ⊢ d ⇝ ρ′ ∧ ρ′ ⊢ cs ⇝ c ⟹ ρ ⊢ (d; cs) ⇝ c"

    @book.rule("DEFS", Commands, definition_then, until="aps0")
    @book.rule("DECS", Commands, definition_then, since="aps1")
    def _(p: Proof, cs: Commands) -> object:
        ρ = p.premise(p.of_kind(cs.first, tree.Definition))
        return p.premise(cs.rest, ρ)

    @book.rule("END", Commands, "ρ ⊢ s ⇝ c ⟹ ρ ⊢ (s) ⇝ c")
    def _(p: Proof, cs: Commands) -> object:
        p.require(cs.is_last)
        return p.premise(cs.first)

    @book.rule("PROG", tree.Program, "ρ0, ε ⊢ cs ⇝ ω ⟹ ⊢ [cs] ⇝ ω", until="aps0")
    def _(p: Proof, program: tree.Program) -> None:
        p.equal(p.premise(commands_of(program.block)), None)

"""FOR i e₁ e₂ b runs the block b once for each i from e₁ to e₂, both included.

The two bounds are evaluated once, first. In the block, i is a constant.

    denot --with examples/extensions/for_loop.py program.aps
"""

from denot import APS, Z, curried, form, tree, ε


@form("FOR {counter} {low} {high} {body}", binds={"body": "counter"})
class For(tree.Statement):
    counter: tree.Identifier
    low: tree.Expr
    high: tree.Expr
    body: tree.Block


def typing(check, s, Γ):
    check.expect(s.low, Γ, tree.INT)
    check.expect(s.high, Γ, tree.INT)
    # The block may not be run at all, so a RETURN in it is never certain.
    return check.command(s.body, Γ.bind(s.counter, tree.INT)).or_void()


def equation(sem, s):
    low, high, body = sem.E(s.low), sem.E(s.high), sem.C(s.body)

    @curried
    def meaning(ρ, σ):
        first, σ = low(ρ)(σ)
        last, σ = high(ρ)(σ)
        for n in range(sem.expect(first, Z).n, sem.expect(last, Z).n + 1):
            c, σ = body(ρ.bind(s.counter, Z(n)))(σ)
            if c is not ε:
                return c, σ
        return ε, σ

    return meaning


RULES = """
Γ ⊢ e₁ : int    Γ ⊢ e₂ : int    Γ[x : int] ⊢ b : k
────────────────────────────────────────────────── FOR
Γ ⊢ FOR x e₁ e₂ b : k + void

ρ ⊢ e₁ ⇝ inZ(n₁)    ρ ⊢ e₂ ⇝ inZ(n₂)    n₁ > n₂
─────────────────────────────────────────────── FOR0
ρ ⊢ FOR x e₁ e₂ b ⇝ ε
when the first bound is greater than the second

ρ ⊢ e₁ ⇝ inZ(n₁)    ρ ⊢ e₂ ⇝ inZ(n₂)    n₁ ≤ n₂
ρ[x = inZ(n₁)] ⊢ b ⇝ ε    ρ ⊢ FOR x (n₁ + 1) n₂ b ⇝ c
───────────────────────────────────────────────────── FOR1
ρ ⊢ FOR x e₁ e₂ b ⇝ c
when there is a turn to run, and the block does not return

ρ ⊢ e₁ ⇝ inZ(n₁)    ρ ⊢ e₂ ⇝ inZ(n₂)    n₁ ≤ n₂    ρ[x = inZ(n₁)] ⊢ b ⇝ v
───────────────────────────────────────────────────────────────────────── FOR2 since aps3
ρ ⊢ FOR x e₁ e₂ b ⇝ v
when there is a turn to run, and the block returns a value
"""

language = APS.extended(For, typing={For: typing}, equations={For: equation}, rules=RULES)

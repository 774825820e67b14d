"""Pairs: the type (pair t₁ t₂), the values inPair(v₁, v₂), and `pair`, `fst` and `snd`."""

from dataclasses import dataclass

from denot import APS, Summand, V, curried, form, tree


@dataclass(frozen=True)
class Pair(Summand):
    first: V
    second: V


@form("(pair {first} {second})", "the type `pair`")
class PairType(tree.Type):
    first: tree.Type
    second: tree.Type


@form("(pair {first} {second})")
class MakePair(tree.Expr):
    first: tree.Expr
    second: tree.Expr


@form("(fst {pair})")
class Fst(tree.Expr):
    pair: tree.Expr


@form("(snd {pair})")
class Snd(tree.Expr):
    pair: tree.Expr


def type_of_pair(check, e, Γ):
    return PairType(check.expression(e.first, Γ), check.expression(e.second, Γ))


def type_of_part(check, e, Γ):
    t = PairType(check.unknown(), check.unknown())
    check.expect(e.pair, Γ, t)
    return t.first if isinstance(e, Fst) else t.second


def pair(sem, e):
    first, second = sem.E(e.first), sem.E(e.second)

    @curried
    def meaning(ρ, σ):
        v1, σ = first(ρ)(σ)
        v2, σ = second(ρ)(σ)
        return Pair(v1, v2), σ

    return meaning


def part(sem, e):
    whole = sem.E(e.pair)

    @curried
    def meaning(ρ, σ):
        v, σ = whole(ρ)(σ)
        v = sem.expect(v, Pair)
        return v.first if isinstance(e, Fst) else v.second, σ

    return meaning


RULES = """
Γ ⊢ e₁ : t₁    Γ ⊢ e₂ : t₂
─────────────────────────────── PAIR
Γ ⊢ (pair e₁ e₂) : (pair t₁ t₂)

Γ ⊢ e : (pair t₁ t₂)
──────────────────── FST
Γ ⊢ (fst e) : t₁

Γ ⊢ e : (pair t₁ t₂)
──────────────────── SND
Γ ⊢ (snd e) : t₂

ρ ⊢ e₁ ⇝ v₁    ρ ⊢ e₂ ⇝ v₂
───────────────────────────────── PAIR
ρ ⊢ (pair e₁ e₂) ⇝ inPair(v₁, v₂)

ρ ⊢ e ⇝ inPair(v₁, v₂)
────────────────────── FST
ρ ⊢ (fst e) ⇝ v₁

ρ ⊢ e ⇝ inPair(v₁, v₂)
────────────────────── SND
ρ ⊢ (snd e) ⇝ v₂
"""

language = APS.extended(
    PairType,
    MakePair,
    Fst,
    Snd,
    summands=[Pair],
    typing={MakePair: type_of_pair, Fst: type_of_part, Snd: type_of_part},
    equations={MakePair: pair, Fst: part, Snd: part},
    rules=RULES,
)

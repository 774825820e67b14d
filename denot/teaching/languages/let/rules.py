"""The slides' rules as data, each named after its constructor."""

from collections.abc import Callable
from functools import partial

from denot.engine.settings import Binding
from denot.syntax.tree import Arrow, Name, Number, Parameter
from denot.teaching.derivation.rules import Proof, RuleBook
from denot.teaching.derivation.typing_rules import same_typing
from denot.teaching.languages.infix import Operation, Truth, operand_names, spelt
from denot.teaching.languages.let.evaluation import Closure, Stack
from denot.teaching.languages.let.syntax import App, If, Let, LetFun
from denot.teaching.languages.let.typing import OPERATORS, B, N, declared


def typing_rules() -> RuleBook:
    book = RuleBook(same_typing)
    book.rule("Cte", Number, "⟹ Γ ⊢ n : N")(lambda p, e: N)
    for word in ("vrai", "faux"):
        book.rule(word, Truth, f"⟹ Γ ⊢ {word} : B")(partial(_truth, word, B))
    for sign, operator in OPERATORS.items():
        book.rule(operator.rule, Operation, operator.text(sign, "Γ ⊢ "))(
            partial(operator.checked, sign)
        )

    @book.rule("Var", Name, "x : t ∈ Γ ⟹ Γ ⊢ x : t")
    def assumed(p: Proof, e: Name) -> object:
        p.require(e.name in p.context.assumptions)
        return p.context.assumptions[e.name].type

    @book.rule("if", If, "Γ ⊢ e₁ : B ∧ Γ ⊢ e₂ : t ∧ Γ ⊢ e₃ : t ⟹ Γ ⊢ if e₁ then e₂ else e₃ : t")
    def _(p: Proof, e: If) -> object:
        p.equal(p.premise(e.test), B)
        p.equal(t := p.premise(e.yes), p.premise(e.no))
        return t

    @book.rule("let", Let, "Γ ⊢ e₁ : t₁ ∧ Γ·(x : t₁) ⊢ e₂ : t₂ ⟹ Γ ⊢ let x = e₁ in e₂ : t₂")
    def _(p: Proof, e: Let) -> object:
        return p.premise(e.rest, p.context.with_parameters([Parameter(e.name, p.premise(e.value))]))

    @book.rule("letFun", LetFun, "Γ·(x : t₁) ⊢ e₁ : t₂ ∧ Γ·(f : t₁ → t₂) ⊢ e₂ : t₃ ⟹ Γ ⊢ … : t₃")
    def _(p: Proof, e: LetFun) -> object:
        p.equal(p.premise(e.body, p.context.with_parameters([e.parameter])), e.result)
        return p.premise(e.rest, p.context.with_parameters([declared(e)]))

    @book.rule("App", App, "f : t₁ → t₂ ∈ Γ ∧ Γ ⊢ e : t₁ ⟹ Γ ⊢ f(e) : t₂")
    def _(p: Proof, e: App) -> object:
        t = p.of_kind(assumed(p, e.function), Arrow)
        p.equal(p.premise(e.argument), t.parameters[0])
        return t.result

    return book


def evaluation_rules(binding: Binding) -> RuleBook:
    book = RuleBook(_same)
    book.rule("Cte", Number, "⟹ Γ ⊢ n ⇝ n")(lambda p, e: e.value)
    book.rule("vrai", Truth, "⟹ Γ ⊢ vrai ⇝ vrai")(partial(_truth, "vrai", True))
    book.rule("faux", Truth, "⟹ Γ ⊢ faux ⇝ faux")(partial(_truth, "faux", False))

    def operation(sign: str, kind: type, result: Callable[..., object]) -> None:
        es, vs = operand_names(sign), operand_names(sign, "v")
        premises = " ∧ ".join(map("Γ ⊢ {} ⇝ {}".format, es, vs))
        text = f"{premises} ⟹ Γ ⊢ {spelt(sign, es)} ⇝ {spelt(sign, vs)}"

        @book.rule(OPERATORS[sign].rule, Operation, text)
        def _(p: Proof, e: Operation) -> object:
            p.require(e.sign == sign)
            values = [p.premise(operand) for operand in e.operands]
            p.require(all(type(v) is kind for v in values))
            return result(*values)

    operation("+", int, lambda v1, v2: v1 + v2)
    operation("*", int, lambda v1, v2: v1 * v2)
    operation("=", int, lambda v1, v2: v1 == v2)
    operation(">", int, lambda v1, v2: v1 > v2)
    operation("non", bool, lambda v: not v)
    operation("et", bool, lambda v1, v2: v1 and v2)
    operation("ou", bool, lambda v1, v2: v1 or v2)

    @book.rule("Var", Name, "x = v ∈ Γ ⟹ Γ ⊢ x ⇝ v")
    def found(p: Proof, e: Name) -> object:
        p.require(e.name in p.context.topmost)
        return p.context.topmost[e.name].v

    @book.rule("if", If, "Γ ⊢ e₁ ⇝ vrai (faux) ∧ Γ ⊢ e₂ (e₃) ⇝ v ⟹ Γ ⊢ if e₁ then e₂ else e₃ ⇝ v")
    def _(p: Proof, e: If) -> object:
        return p.premise(e.yes if p.of_kind(p.premise(e.test), bool) else e.no)

    @book.rule("let", Let, "Γ ⊢ e₁ ⇝ v₁ ∧ Γ·(x = v₁) ⊢ e₂ ⇝ v₂ ⟹ Γ ⊢ let x = e₁ in e₂ ⇝ v₂")
    def _(p: Proof, e: Let) -> object:
        return p.premise(e.rest, p.context.push(e.name, p.premise(e.value)))

    @book.rule("letFun", LetFun, "Γ·(f = (x, e₁, Γ)) ⊢ e₂ ⇝ v ⟹ Γ ⊢ let fun f(x) = e₁ in e₂ ⇝ v")
    def _(p: Proof, e: LetFun) -> object:
        closure = Closure(e.parameter.name, e.body, p.context if binding == "static" else None)
        return p.premise(e.rest, p.context.push(e.name, closure))

    @book.rule("App", App, "f = (x, e₂, Δ) ∈ Γ ∧ Γ ⊢ e₁ ⇝ v₁ ∧ Δ·(x = v₁) ⊢ e₂ ⇝ v ⟹ Γ ⊢ f(e₁) ⇝ v")
    def _(p: Proof, e: App) -> object:
        f = p.of_kind(found(p, e.function), Closure)
        Δ = p.of_kind(f.Δ if binding == "static" else p.context, Stack)
        return p.premise(f.e, Δ.push(f.x, p.premise(e.argument)))

    return book


def _truth(word: str, result: object, p: Proof, e: Truth) -> object:
    p.require(e.word == word)
    return result


def _same(one: object, other: object) -> bool:
    if isinstance(one, Stack) and isinstance(other, Stack) and one.top and other.top:
        tops_agree = one.top.x == other.top.x and _same(one.top.v, other.top.v)
        return one.below is other.below and tops_agree
    return type(one) is type(other) and one == other

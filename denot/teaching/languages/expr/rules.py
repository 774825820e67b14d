"""The exam's rules of evaluation, as data."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache

from returns.result import Success

from denot.engine.settings import Order
from denot.syntax.tree import Name, Number
from denot.teaching.derivation.rules import Proof, RuleBook
from denot.teaching.languages.expr.evaluation import ERR, Value, written
from denot.teaching.languages.infix import Operation, Truth, operand_names, spelt

# What a rule asks of the result of a premise.
_PATTERNS: dict[str, Callable[[object], bool]] = {
    "n": lambda v: type(v) is int,
    "n ≠ 0": lambda v: type(v) is int and v != 0,
    "0": lambda v: type(v) is int and v == 0,
    "t": lambda v: type(v) is bool,
    "true": lambda v: v is True,
    "false": lambda v: v is False,
    "Err": lambda v: v is None,
    "v": lambda v: type(v) is not int,
}


@cache
def evaluation_rules(order: Order) -> RuleBook:
    book = RuleBook(_same)

    def rule(
        name: str, signs: str, premises: dict[int, str], shown: str, result: Callable[..., object]
    ) -> None:
        """`premises` gives, in order, an operand's index and the pattern of its result."""

        @book.rule(name, Operation, _text(signs, premises, shown))
        def _(p: Proof, e: Operation) -> object:
            p.require(e.sign in signs.split())
            values = []
            for index, pattern in premises.items():
                values.append(p.premise(e.operands[index]).value_or(None))
                p.require(_PATTERNS[pattern](values[-1]))
            return ERR if (v := result(*values)) is None else Success(v)

    def err(*values: object) -> None:
        return None

    @book.rule("A2", Name, "⟹ ⟨x, σ⟩ ⇝ σ(x)")
    def _(p: Proof, e: Name) -> object:
        p.require(e.name in p.context)
        return Success(p.context[e.name])

    book.rule("A1", Number, "⟹ ⟨n, σ⟩ ⇝ n")(lambda p, e: Success(e.value))
    rule("A3", "+ - * /", {0: "Err"}, "Err", err)
    rule("A4", "+ - * /", {0: "n", 1: "Err"}, "Err", err)
    rule("A5", "+", {0: "n", 1: "n"}, "n₁ + n₂", lambda n1, n2: n1 + n2)
    rule("A6", "*", {0: "n", 1: "n"}, "n₁ × n₂", lambda n1, n2: n1 * n2)
    rule("A7", "-", {0: "n", 1: "n"}, "n₁ - n₂", lambda n1, n2: n1 - n2)
    rule("A8", "/", {0: "n", 1: "0"}, "Err", err)
    rule("A9", "/", {0: "n", 1: "n ≠ 0"}, "n₁ / n₂", lambda n1, n2: int(Fraction(n1, n2)))

    book.rule("B1", Truth, "t is true or false ⟹ ⟨t, σ⟩ ⇝ t")(lambda p, e: Success(e.value))
    rule("B2", "=", {0: "n", 1: "n"}, "n₁ = n₂", lambda n1, n2: n1 == n2)
    rule("B3", "<=", {0: "n", 1: "n"}, "n₁ ≤ n₂", lambda n1, n2: n1 <= n2)
    rule("B4", "<=", {0: "Err"}, "Err", err)
    rule("B5", "<=", {0: "n", 1: "Err"}, "Err", err)
    rule("B6", "=", {0: "Err"}, "Err", err)
    rule("B7", "=", {0: "n", 1: "Err"}, "Err", err)
    prefix, first, second = ("B", 0, 1) if order == "left" else ("B'", 1, 0)
    rule(f"{prefix}8", "and", {first: "true", second: "v"}, "v", lambda t, v: v)
    rule(f"{prefix}9", "and", {first: "false"}, "false", lambda t: False)
    rule(f"{prefix}10", "and", {first: "Err"}, "Err", err)
    rule(f"{prefix}11", "or", {first: "false", second: "v"}, "v", lambda t, v: v)
    rule(f"{prefix}12", "or", {first: "true"}, "true", lambda t: True)
    rule(f"{prefix}13", "or", {first: "Err"}, "Err", err)
    rule("B14", "not", {0: "t"}, "not t", lambda t: not t)
    rule("B15", "not", {0: "Err"}, "Err", err)
    return book


def _text(signs: str, premises: dict[int, str], result: str) -> str:
    es, ns = operand_names(signs), operand_names(signs, "n")
    above = [f"⟨{es[i]}, σ⟩ ⇝ {pattern.replace('n', ns[i])}" for i, pattern in premises.items()]
    above += [f"op is one of {signs}"] if " " in signs else []
    return f"{' ∧ '.join(above)} ⟹ ⟨{spelt('op' if ' ' in signs else signs, es)}, σ⟩ ⇝ {result}"


def _same(one: Value, other: Value) -> bool:
    return one == other and written(one) == written(other)

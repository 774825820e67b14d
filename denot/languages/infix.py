"""What the two languages share: infix operators, their typing, and a way to call a rule."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from denot.kernel import terms
from denot.kernel.form import form
from denot.kernel.notation import Notation
from denot.kernel.phrase import Part
from denot.kernel.rule import Rule
from denot.kernel.rule_text import blocks_of, read_rule
from denot.kernel.variants import Lookup
from denot.messages.source import Span
from denot.syntax import tree
from denot.syntax.grammar import Builder, integer
from denot.syntax.tables import package_text
from denot.typecheck.context import Context
from denot.typecheck.judgements import Checker
from denot.typecheck.premises import demand

_LOOSEST_FIRST = ("ou or", "et and", "non not", "= > <=", "+ -", "* /")
_BINDING_POWER = {
    sign: power for power, signs in enumerate(_LOOSEST_FIRST, 1) for sign in signs.split()
}


@form("{word}", "a boolean constant")
class Truth(tree.Expr):
    word: str

    @property
    def value(self) -> bool:
        return self.word in ("vrai", "true")


@form("{sign} {operands …}", "an operation")
class Operation(tree.Expr):
    sign: str
    operands: tuple[tree.Expr, ...]

    def spelling(self) -> list[Part]:
        """Infix, with the parentheses that the operands need."""

        def operand(e: tree.Expr, least: int) -> list[Part]:
            is_looser = isinstance(e, Operation) and _BINDING_POWER[e.sign] < least
            return ["(", e, ")"] if is_looser or isinstance(e, Open) else [e]

        power, (*left, right) = _BINDING_POWER[self.sign], self.operands
        if not left:
            return [f"{self.sign} ", *operand(right, len(_LOOSEST_FIRST) + 1)]
        least = power + (power == _BINDING_POWER["="])
        return [*operand(left[0], least), f" {self.sign} ", *operand(right, power + 1)]


class Open(tree.Expr):
    """An expression such as `let`, which reaches as far to the right as it can."""


def spelt(sign: str, operands: Sequence[str]) -> str:
    return " ".join([*operands[:-1], sign, operands[-1]])


def computation(sign: str, values: Sequence[str]) -> str:
    """An operation on values. A comparison gets parentheses, as the line starts with `=`."""
    is_comparison = _BINDING_POWER[sign] == _BINDING_POWER["="]
    return f"({spelt(sign, values)})" if is_comparison else spelt(sign, values)


def in_rules(sign: str) -> terms.Operator:
    """How a rule writes an operation."""

    def parts(e: object) -> Sequence[object] | None:
        return e.operands if isinstance(e, Operation) and e.sign == sign else None

    holes = ["{e}"] if sign in ("non", "not") else ["{e}", "{e}"]
    return terms.Operator(spelt(sign, holes), Operation, lambda *es: Operation(sign, es), parts)


def rules_in(file: str, notation: Notation, *sections: str) -> list[Rule]:
    """The rules under the given headings of the file, such as `# Typing`."""
    _, *parts = re.split(r"(?m)^# (\w[\w ]*)$", package_text(file))
    texts = dict(zip(parts[::2], parts[1::2], strict=True))
    blocks = [lines for section in sections for lines in blocks_of(texts[section])]
    return [read_rule(lines, notation, "aps0", file) for lines in blocks]


def builders(truths: Mapping[str, str], signs: Mapping[str, str]) -> dict[str, Builder]:
    """For the grammar's aliases: numbers, names, and the given booleans and operators."""

    def truth(word: str) -> Builder:
        return lambda span: Truth(word, span=span)

    def operation(sign: str) -> Builder:
        return lambda *operands, span: Operation(sign, operands, span=span)

    def number(*digits: str, span: Span) -> tree.Number:
        return tree.Number(integer(tree.Identifier("".join(digits), span)), span=span)

    return {
        "number": number,
        "identifier": tree.Name,
        **{alias: truth(word) for alias, word in truths.items()},
        **{alias: operation(sign) for alias, sign in signs.items()},
    }


@dataclass(frozen=True)
class Operator:
    """The name of its typing rule, the type of each operand, and that of the result."""

    rule: str
    operand: tree.Type
    result: tree.Type

    def typed(self, check: Checker, e: Operation, Γ: Context) -> tree.Type:
        for operand in e.operands:
            demand(check, operand, Γ, self.operand, self.rule, f"an operand of `{e.sign}`")
        return self.result


@dataclass(frozen=True, slots=True)
class Evaluator:
    """What each evaluation rule receives. Contexts and results differ with the language."""

    rule: Lookup

    def value(self, e: tree.Expr, context: object) -> Any:
        return self.rule(type(e))(e, context)

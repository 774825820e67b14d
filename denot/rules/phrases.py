"""The phrases that the rules have besides those of the syntax tree: sequences and arguments."""

from collections.abc import Sequence

from denot.kernel.form import Form, form, separated
from denot.kernel.notation import operator_of
from denot.kernel.phrase import Part
from denot.kernel.terms import Operator, Sort
from denot.syntax import tree
from denot.syntax.scopes import PRIMITIVES
from denot.typecheck.types import parameter_type

_COMMANDS_PRINTED = 20


@form("({block})", "a sequence of commands, in parentheses")
class Commands(tree.Phrase):
    """The notes' cs: the commands of `block` from `start` on."""

    block: tree.Block
    start: int

    @property
    def first(self) -> tree.Command:
        return self.block.commands[self.start]

    @property
    def is_last(self) -> bool:
        return self.start == len(self.block.commands) - 1

    @property
    def rest(self) -> tree.Phrase:
        return commands_of(self.block, self.start + 1)

    def spelling(self) -> list[Part]:
        # A judgement is shortened for display long before its twentieth command.
        shown = self.block.commands[self.start : self.start + _COMMANDS_PRINTED]
        return ["(", *separated(shown, "; "), ")"]


@form("{value}", "an expression that is passed as an argument")
class Argument(tree.Phrase):
    """An expression passed where `adr` could stand: the phrase of the rule VAL."""

    value: tree.Expr


def commands_of(block: tree.Block, start: int = 0) -> tree.Phrase:
    """RETURN e is a sequence by itself, and not a statement."""
    first = block.commands[start]
    return first if isinstance(first, tree.Return) else Commands(block, start, span=first.span)


def as_argument(e: tree.Expr) -> tree.Phrase:
    return e if isinstance(e, tree.Address) else Argument(e, span=e.span)


# The letters that stand for phrases, in both systems of rules.
LETTERS = {
    "e": Sort(tree.Expr),
    "p": Sort(tree.Place),
    "d": Sort(tree.Definition),
    "s": Sort(tree.Statement),
    "cs": Sort(tree.Phrase),
    "b": Sort(tree.Block),
    **dict.fromkeys("xy", Sort(tree.Identifier)),
    **dict.fromkeys("nmi", Sort(int)),
}
PRIMITIVE_NAMES = {name: tree.Identifier(name) for name in PRIMITIVES}
TYPE_NAMES = {t.name: t for t in (tree.INT, tree.BOOL, tree.VOID)}


def judgements(sign: str) -> dict[str, type]:
    """The ways to write a judgement, with `sign` before the result."""
    kinds: dict[str, type] = {
        "{context} ⊢arg": Argument,
        "{context} ⊢place": tree.Place,
        "{context} ⊢": tree.Phrase,
        "⊢": tree.Program,
    }
    return {f"{start} {{phrase}} {sign} {{result}}": kind for start, kind in kinds.items()}


def _from_parts(*parts: object) -> None:
    """A rule can take such a phrase apart, but has no need to make one."""


# The rules split these phrases into other parts than the parser does.
_OWN = [
    Operator("[{cs}]", tree.Block, _from_parts, lambda block: [commands_of(block)]),
    Operator(
        "({cs}; {cs})",
        Commands,
        _from_parts,
        lambda cs: None if cs.is_last else [cs.first, cs.rest],
    ),
    Operator("({s})", Commands, _from_parts, lambda cs: [cs.first] if cs.is_last else None),
    Operator("{x}:{t}", tree.Parameter, tree.Parameter, lambda x: [x.name, parameter_type(x)]),
    Operator("{e}", Argument, as_argument, lambda argument: [argument.value]),
]


def phrase_operators(forms: Sequence[Form]) -> list[Operator]:
    left_out = {tree.Base, tree.VarParameter, *[operator.kind for operator in _OWN]}
    return [*[operator_of(form) for form in forms if form.node not in left_out], *_OWN]

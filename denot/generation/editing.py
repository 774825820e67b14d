"""Short ways to build phrases, and copies of a frozen tree with something changed."""

from collections.abc import Callable
from typing import Any, TypeVar

from denot.syntax.tree import (
    Application,
    Expr,
    Identifier,
    Name,
    Number,
    Phrase,
    Type,
    Variable,
    field_names,
)

Edited = TypeVar("Edited", bound=Phrase)


def rewritten(phrase: Edited, change: Callable[[Phrase], Phrase | None]) -> Edited:
    """Copy all but the types. `change` gives a node's replacement, or None to look inside it.

    The caller must ensure that a replacement has the same category as the node that it replaces.
    """

    def copy(part: Any) -> Any:
        if isinstance(part, tuple):
            return tuple([copy(item) for item in part])
        if not isinstance(part, Phrase) or isinstance(part, Type):
            return part
        if changed := change(part):
            return changed
        return type(part)(*[copy(getattr(part, name)) for name in field_names(part)])

    edited: Edited = copy(phrase)
    return edited


def replaced(phrase: Edited, old: Phrase, new: Phrase) -> Edited:
    return rewritten(phrase, lambda node: new if node is old else None)


def copied(phrase: Edited) -> Edited:
    return rewritten(phrase, lambda node: None)


def name(text: str) -> Name:
    return Name(Identifier(text))


def variable(text: str) -> Variable:
    return Variable(Identifier(text))


def apply(function: str, *arguments: Expr | int | str) -> Application:
    return Application(name(function), tuple(map(_expression, arguments)))


def _expression(part: Expr | int | str) -> Expr:
    return Number(part) if isinstance(part, int) else name(part) if isinstance(part, str) else part

"""Copies of a frozen tree with something changed."""

from collections.abc import Callable
from typing import Any, TypeVar

from denot.syntax.tree import Phrase, Type, field_names

Edited = TypeVar("Edited", bound=Phrase)


def rewritten(phrase: Edited, change: Callable[[Phrase], Phrase | None]) -> Edited:
    """A copy that shares only types. `change` gives a node's replacement, or None to look inside.

    The caller sees to it that a replacement is of the same category as what it replaces.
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

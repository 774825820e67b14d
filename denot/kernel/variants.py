"""Tables of equations or of rules, the variants that change them, and their fixpoint.

An entry of a table never calls another by name. It calls them through its first argument, which is
the finished table. So when a variant changes one entry, all the others use the new one.
"""

from collections.abc import Callable, Mapping
from enum import Enum
from functools import reduce
from types import MethodType
from typing import Any, TypeVar

from denot.kernel.fixpoint import fix

Whole = TypeVar("Whole")

Key = type | str | Enum
# Entries differ in the phrase that they take; `Semantics` and `Checker` give each its type.
Entry = Callable[..., Any]
Table = Mapping[Key, Entry]
Variant = Callable[[Table], Table]
Lookup = Callable[[Key], Entry]


def adding(entries: Table) -> Variant:
    """The variant that has `entries` too."""
    return lambda table: {**table, **entries}


def around(*keys: Key) -> Callable[[Entry], Variant]:
    """Make a variant of a function that takes the entry it wraps, then that entry's arguments."""

    def variant_of(wrapper: Entry) -> Variant:
        return lambda table: adding({key: _wrapped(table[key], wrapper) for key in keys})(table)

    return variant_of


def _wrapped(entry: Entry, wrapper: Entry) -> Entry:
    """The two signatures of an entry are written out. `partial`, `*arguments` and a method of a
    method would call through C, and such calls cannot nest as deep as phrases can."""

    def wrapped(whole: object, phrase: object, *context: object) -> object:
        if not context:
            return wrapper(entry, whole, phrase)
        (Γ,) = context
        return wrapper(entry, whole, phrase, Γ)

    return wrapped


def combined(*variants: Variant) -> Variant:
    """All the variants at once. A later one wraps the earlier ones."""
    return lambda table: reduce(lambda changed, variant: variant(changed), variants, table)


def tie(table: Table, whole: Callable[[Lookup], Whole]) -> Whole:
    """Take the fixpoint: build the object whose entries each receive that same object."""

    def functional(lookup: Lookup) -> Lookup:
        return lambda key: MethodType(table[key], whole(lookup))

    return whole(fix(functional))

"""Tables of equations or of rules, how a variant changes one, and how `fix` closes it.

An entry of a table never calls another by name. Its first argument is the finished whole, so
a variant of one entry is seen from all the others.
"""

from collections.abc import Callable, Mapping
from enum import Enum
from types import MethodType
from typing import Any, TypeVar

from toolz import compose_left, merge

from denot.fixpoint import fix

Whole = TypeVar("Whole")

Key = type | str | Enum
# Entries differ in the phrase that they take; `Semantics` and `Checker` give each its type.
Entry = Callable[..., Any]
Table = Mapping[Key, Entry]
Variant = Callable[[Table], Table]
Lookup = Callable[[Key], Entry]


def adding(entries: Table) -> Variant:
    """The variant that has `entries` too."""

    def variant(table: Table) -> Table:
        larger: Table = merge(table, entries)
        return larger

    return variant


def instead_of(*keys: Key) -> Callable[[Entry], Variant]:
    """Make a variant of a function that replaces the entries for `keys`."""
    return lambda entry: adding(dict.fromkeys(keys, entry))


def around(*keys: Key) -> Callable[[Entry], Variant]:
    """Make a variant of a function that takes the entry it wraps, then that entry's arguments."""

    def variant_of(wrapper: Entry) -> Variant:
        # Unlike functools.partial, a bound method uses no C stack, so it can recurse deeply.
        return lambda table: adding({key: MethodType(wrapper, table[key]) for key in keys})(table)

    return variant_of


def combined(*variants: Variant) -> Variant:
    """All the variants at once. A later one wraps the earlier ones."""
    variant: Variant = compose_left(*variants)
    return variant


def tie(table: Table, whole: Callable[[Lookup], Whole]) -> Whole:
    """Tie the knot: the whole whose every entry receives that same whole."""

    def functional(lookup: Lookup) -> Lookup:
        return lambda key: MethodType(table[key], whole(lookup))

    return whole(fix(functional))

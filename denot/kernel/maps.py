"""The finite maps behind ρ, σ and Γ. Extending one leaves it as it was, in logarithmic time.

The libraries for this need a compiler somewhere, or cannot run in a browser, or are slower.
"""

import sys
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Self, TypeVar, overload

Key = TypeVar("Key")
Item = TypeVar("Item")
Default = TypeVar("Default")

# A trie on the bits of a key's hash: a leaf is a small dict, and a branch a list of tries.
_Trie = dict[Key, Item] | list["_Trie[Key, Item]"]
_BITS = 5
_WIDTH = 1 << _BITS
_MASK = _WIDTH - 1
_LEAF, _NEWEST = 16, 32


class Map(Mapping[Key, Item]):
    """The newest keys are used most, so they are in a dict. It hides a trie of the older keys."""

    __slots__ = ("_newest", "_older", "_older_size")
    _newest: dict[Key, Item]
    _older: _Trie[Key, Item]
    _older_size: int

    def __init__(self, items: Mapping[Key, Item] | Iterable[tuple[Key, Item]] = ()) -> None:
        pairs = list(dict(items).items())
        self._newest, self._older = dict(pairs[-_NEWEST:]), _trie_of(dict(pairs[:-_NEWEST]), 0)
        self._older_size = len(pairs) - len(self._newest)

    def __getitem__(self, key: Key) -> Item:
        return (self._newest if key in self._newest else _leaf(self._older, hash(key)))[key]

    @overload
    def get(self, key: Key, /) -> Item | None: ...

    @overload
    def get(self, key: Key, /, default: Default) -> Item | Default: ...

    def get(self, key: Key, /, default: object = None) -> object:
        if key in self._newest:
            return self._newest[key]
        return _leaf(self._older, hash(key)).get(key, default)

    def set(self, key: Key, item: Item) -> "Map[Key, Item]":
        newest, older, older_size = self._newest.copy(), self._older, self._older_size
        newest[key] = item
        if len(newest) > _NEWEST:
            first = next(iter(newest))
            older_size += first not in _leaf(older, hash(first))
            older = _with(older, first, newest.pop(first), 0)
        extended: Map[Key, Item] = object.__new__(Map)
        extended._newest, extended._older, extended._older_size = newest, older, older_size
        return extended

    def update(self, items: Mapping[Key, Item] | Iterable[tuple[Key, Item]]) -> "Map[Key, Item]":
        for key, item in dict(items).items():
            self = self.set(key, item)
        return self

    def __iter__(self) -> Iterator[Key]:
        older = (key for leaf in _leaves(self._older) for key in leaf if key not in self._newest)
        return chain(older, self._newest)

    def __len__(self) -> int:
        if not self._older_size:
            return len(self._newest)
        added = sum(key not in _leaf(self._older, hash(key)) for key in self._newest)
        return self._older_size + added

    def __hash__(self) -> int:
        return hash(frozenset(self))

    def __repr__(self) -> str:
        return f"Map({dict(self)})"

    def __reduce__(self) -> tuple[type[Self], tuple[dict[Key, Item]]]:
        """Pickle the entries and not the trie, as another process hashes strings differently."""
        return type(self), (dict(self),)


def _leaf(trie: _Trie[Key, Item], bits: int) -> dict[Key, Item]:
    while not isinstance(trie, dict):
        trie, bits = trie[bits & _MASK], bits >> _BITS
    return trie


def _with(trie: _Trie[Key, Item], key: Key, item: Item, shift: int) -> _Trie[Key, Item]:
    if isinstance(trie, dict):
        leaf = trie.copy()
        leaf[key] = item
        return leaf if len(leaf) <= _LEAF else _trie_of(leaf, shift)
    branch, i = trie.copy(), hash(key) >> shift & _MASK
    branch[i] = _with(trie[i], key, item, shift + _BITS)
    return branch


def _trie_of(items: dict[Key, Item], shift: int) -> _Trie[Key, Item]:
    if len(items) <= _LEAF or shift >= sys.hash_info.width:
        return items
    shares: list[dict[Key, Item]] = [{} for _ in range(_WIDTH)]
    for key, item in items.items():
        shares[hash(key) >> shift & _MASK][key] = item
    return [_trie_of(share, shift + _BITS) for share in shares]


def _leaves(trie: _Trie[Key, Item]) -> list[dict[Key, Item]]:
    return [trie] if isinstance(trie, dict) else [leaf for t in trie for leaf in _leaves(t)]

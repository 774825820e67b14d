"""The finite maps behind ρ, σ and Γ. Extending one leaves it as it was, in logarithmic time.

The libraries for this either need a compiler on some platform and cannot run in a browser, or make
the equations twice as slow.
"""

import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import Self, TypeVar, overload

Key = TypeVar("Key")
Item = TypeVar("Item")
Default = TypeVar("Default")

# A trie on the bits of a key's hash: a leaf is a small dict, and a branch a list of tries.
_Trie = dict[Key, Item] | list["_Trie[Key, Item]"]
_BITS = 5
_WIDTH = 1 << _BITS
_MASK = _WIDTH - 1
_LEAF = 42
_blank = object.__new__


class Map(Mapping[Key, Item]):
    __slots__ = ("_trie",)
    _trie: _Trie[Key, Item]

    def __init__(self, items: Mapping[Key, Item] | Iterable[tuple[Key, Item]] = ()) -> None:
        self._trie = _trie_of(dict(items), 0)

    def __getitem__(self, key: Key) -> Item:
        return _leaf(self._trie, hash(key))[key]

    @overload
    def get(self, key: Key, /) -> Item | None: ...

    @overload
    def get(self, key: Key, /, default: Default) -> Item | Default: ...

    def get(self, key: Key, /, default: object = None) -> object:
        trie = self._trie
        return (trie if isinstance(trie, dict) else _leaf(trie, hash(key))).get(key, default)

    def set(self, key: Key, item: Item) -> "Map[Key, Item]":
        extended: Map[Key, Item] = _blank(Map)
        extended._trie = _with(self._trie, key, item, 0)
        return extended

    def update(self, items: Mapping[Key, Item] | Iterable[tuple[Key, Item]]) -> "Map[Key, Item]":
        for key, item in dict(items).items():
            self = self.set(key, item)
        return self

    def __iter__(self) -> Iterator[Key]:
        return (key for leaf in _leaves(self._trie) for key in leaf)

    def __len__(self) -> int:
        return sum(map(len, _leaves(self._trie)))

    def __hash__(self) -> int:
        return hash(frozenset(self))

    def __repr__(self) -> str:
        return f"Map({dict(self)})"

    def __reduce__(self) -> tuple[type[Self], tuple[dict[Key, Item]]]:
        """Another process hashes strings differently."""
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

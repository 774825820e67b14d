"""The notation of a system of rules, and the parser that reads a text in it as terms."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from denot.kernel.form import Form, Hole
from denot.kernel.ladder import Level
from denot.kernel.phrase import Phrase
from denot.kernel.terms import (
    Applied,
    Constant,
    Listed,
    Operator,
    Repeated,
    Sort,
    Term,
    Values,
    Variable,
)

Words = tuple[str, ...]
Pattern = Sequence[str | Hole]

_WORD = re.compile(r"[A-Za-zα-ωΓΔ][A-Za-z0-9]*[₀-₉]*[′″]*|[0-9]+|->|:=|\S")
_IN_ASCII = {"::": "·", "|-": "⊢", "~>": "⇝", "...": "…", "'": "′", "<=": "≤", ">=": "≥", "!=": "≠"}
_GREEK = {"rho": "ρ", "sigma": "σ", "omega": "ω", "epsilon": "ε", "eps": "ε"}
_GREEK |= dict.fromkeys(["Gamma", "gamma"], "Γ")
_SUBSCRIPTS = str.maketrans("123456789", "₁₂₃₄₅₆₇₈₉")
_DEPTHS = {**dict.fromkeys("([⟨", 1), **dict.fromkeys(")]⟩", -1)}


class Anything:
    """The kind of an operator whose value may stand for anything but a phrase."""


class Shape(NamedTuple):
    """What a judgement shows at some level: the parts of the state that it takes and gives."""

    takes: Sequence[str] = ()
    gives: Sequence[str] = ()
    has_result: bool = True


@dataclass(frozen=True, eq=False)
class Notation:
    """`judgements` maps each way to write a judgement to the class of its phrase.

    `state` maps each letter of the state to the name of its initial value. A rule omits these
    letters, because the state goes through its premises from left to right. `shape` says where to
    print them.
    """

    judgements: Mapping[str, type]
    letters: Mapping[str, Sort]
    constants: Mapping[str, object]
    operators: Sequence[Operator]
    values: Values = field(default_factory=Values)
    state: Mapping[str, str] = field(default_factory=dict)
    shape: Callable[[type, Level], Shape] = lambda kind, level: Shape()
    _read: dict[tuple[Words, type], Term | None] = field(default_factory=dict, init=False)

    def words(self, text: str) -> Words:
        """A text in ASCII, such as `rho |- e1 ~> v`, gives the same words as `ρ ⊢ e₁ ⇝ v`."""
        for sign, meant in _IN_ASCII.items():
            text = text.replace(sign, meant)
        text = re.sub(rf"\b({'|'.join(_GREEK)})(?![A-Za-z])", lambda name: _GREEK[name[1]], text)
        return tuple(
            word.translate(_SUBSCRIPTS) if self._sort(word) else word
            for word in _WORD.findall(text)
        )

    def pattern(self, pieces: Pattern) -> Pattern:
        return [w for p in pieces for w in (self.words(p) if isinstance(p, str) else [p])]

    def term(self, words: Words, kind: type = object) -> Term | None:
        if (words, kind) not in self._read:
            self._read[words, kind] = None
            self._read[words, kind] = next(self._terms(words, kind), None)
        return self._read[words, kind]

    def terms(self, words: Words, kind: type, separator: str) -> Term | None:
        """A list, written out or with `…`."""
        between = self.words(separator)
        if words[-1 - len(between) :] == (*between, "…"):
            first = self.term(words[: -1 - len(between)], kind)
            return first and Repeated(first, separator)
        if only := self.term(words, kind):
            return Listed((only,), separator)
        for start, end in splits([_ITEM, *between, _ITEM], words):
            earlier, last = self.terms(start, kind, separator), self.term(end, kind)
            if isinstance(earlier, Listed) and last:
                return Listed((*earlier.parts, last), separator)
        return None

    def _sort(self, word: str) -> Sort | None:
        return self.letters.get(word.rstrip("0123456789₀₁₂₃₄₅₆₇₈₉′″"))

    @cached_property
    def _patterns(self) -> list[tuple[Operator, Pattern, set[str]]]:
        patterns = [(operator, self.pattern(operator.pieces)) for operator in self.operators]
        # An operator that is only a hole matches too many texts, so it is tried last.
        patterns.sort(key=lambda pair: len(pair[1]) == 1 and isinstance(pair[1][0], Hole))
        return [(o, pattern, {w for w in pattern if isinstance(w, str)}) for o, pattern in patterns]

    def _terms(self, words: Words, kind: type) -> Iterator[Term]:
        if len(words) == 1 and (atom := self._atom(words[0])) and _fits(atom.kind, kind):
            yield atom
        present = set(words)
        for operator, pattern, needed in self._patterns:
            if needed <= present and _fits(operator.kind, kind):
                for filling in splits(pattern, words):
                    parts = list(self._parts(operator, filling))
                    if len(parts) == len(filling):
                        yield Applied(operator, tuple(parts))

    def _atom(self, word: str) -> Term | None:
        if word in self.constants or word.isdecimal():
            return Constant(word, int(word) if word.isdecimal() else self.constants[word])
        return Variable(word, sort) if (sort := self._sort(word)) else None

    def _parts(self, operator: Operator, filling: Sequence[Words]) -> Iterator[Term]:
        holes = [piece for piece in operator.pieces if isinstance(piece, Hole)]
        kinds = operator.holes or [(self._sort(h.field) or Sort(object)).kind for h in holes]
        for hole, kind, words in zip(holes, kinds, filling, strict=True):
            is_list = hole.separator is not None
            part = (
                self.terms(words, kind, hole.separator or "") if is_list else self.term(words, kind)
            )
            if not part:
                return
            yield part


_ITEM = Hole("", None, None)


def _fits(found: type, wanted: type) -> bool:
    return issubclass(found, wanted) or (found is Anything and not issubclass(wanted, Phrase))


def splits(pattern: Pattern, words: Words) -> Iterator[list[Words]]:
    """Each way to fill the holes of `pattern` with words whose brackets are balanced."""
    if not pattern or not words:
        yield from [[]] if not pattern and not words else []
    elif isinstance(pattern[0], str):
        yield from splits(pattern[1:], words[1:]) if words[0] == pattern[0] else []
    else:
        # The longest first, so that `a - b - c` groups to the left.
        for end in reversed(list(_balanced(words))):
            yield from ([words[:end], *rest] for rest in splits(pattern[1:], words[end:]))


def _balanced(words: Words) -> Iterator[int]:
    depth = 0
    for end, word in enumerate(words, 1):
        if (depth := depth + _DEPTHS.get(word, 0)) < 0:
            return
        if not depth:
            yield end


def operator_of(form: Form) -> Operator:
    """The operator with which a rule writes the phrases of `form`. It uses the form's template."""

    def parts(phrase: object) -> list[object] | None:
        is_one = type(phrase) is form.node
        return [getattr(phrase, hole.field) for hole in form.holes] if is_one else None

    return Operator(form.template, form.node, form.build, parts, [*map(form.category, form.holes)])

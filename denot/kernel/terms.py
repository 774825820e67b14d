"""The terms that rules are made of, such as `ρ[x = inZ(n)]`.

A term can print itself, build its value from those of its variables, and match a value.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from denot.kernel.form import Hole, pieces_of

# The value of each variable. A variable under `…` has a tuple.
Known = dict[str, Any]
Names = Mapping[str, str]
Change = Callable[["Term"], "Term"]


class Undefined(Exception):
    """A term has no value: an operator is applied outside its domain."""


class Unbound(Undefined):
    """A variable is used before anything in the rule has given it a value."""


class Sort(NamedTuple):
    """What a letter stands for: the instances of `kind` for which `accepts` is true."""

    kind: type
    accepts: Callable[[Any], bool] = lambda value: True


@dataclass(frozen=True, eq=False)
class Operator:
    """A way to write a term, such as `inZ({n})`. The letter in a hole gives the sort of that part.

    `build` gives its value from those of its parts, or None where it is undefined. `parts` does the
    reverse, and gives None for a value of another shape. Without `parts`, a match compares values.
    """

    template: str
    kind: type
    build: Callable[..., object]
    parts: Callable[[Any], Sequence[object] | None] | None = None
    holes: Sequence[type] | None = None
    pieces: list[str | Hole] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "pieces", pieces_of(self.template))


class Values(NamedTuple):
    """`same` compares two values. `seen` converts a computed value to the form that rules use."""

    same: Callable[[Any, Any], bool] = lambda one, other: bool(one == other)
    seen: Callable[[Any], object] = lambda value: value

    def agree(self, one: object, other: object) -> bool:
        return one is other or self.same(self.seen(one), self.seen(other))


class Variable(NamedTuple):
    name: str
    sort: Sort

    @property
    def kind(self) -> type:
        return self.sort.kind

    def text(self, names: Names) -> str:
        return names.get(self.name, self.name)

    def build(self, known: Known) -> Any:
        if self.name not in known:
            raise Unbound(self.name)
        return known[self.name]

    def matches(self, value: object, known: Known, values: Values) -> bool:
        if self.name in known:
            return values.agree(known[self.name], value)
        known[self.name] = value = values.seen(value)
        # An extension may build a name from a plain string.
        kind = str if issubclass(self.kind, str) else self.kind
        return isinstance(value, kind) and self.sort.accepts(value)

    def changed(self, change: Change) -> "Term":
        return change(self)


class Constant(NamedTuple):
    """A number, or a value such as ε. ε is None, which for `Operator.build` means undefined."""

    word: str
    value: object

    @property
    def kind(self) -> type:
        return type(self.value)

    def text(self, names: Names) -> str:
        return self.word

    def build(self, known: Known) -> Any:
        return self.value

    def matches(self, value: object, known: Known, values: Values) -> bool:
        return values.agree(self.value, value)

    def changed(self, change: Change) -> "Term":
        return change(self)


class Applied(NamedTuple):
    operator: Operator
    parts: tuple["Term", ...]

    @property
    def kind(self) -> type:
        return self.operator.kind

    def text(self, names: Names) -> str:
        parts = iter(self.parts)
        pieces = self.operator.pieces
        return "".join(p if isinstance(p, str) else next(parts).text(names) for p in pieces)

    def build(self, known: Known) -> Any:
        if (value := self.operator.build(*[part.build(known) for part in self.parts])) is None:
            raise Undefined(self.text({}))
        return value

    def matches(self, value: object, known: Known, values: Values) -> bool:
        if not self.operator.parts:
            return values.agree(self.build(known), value)
        parts = self.operator.parts(values.seen(value))
        return parts is not None and _all_match(self.parts, parts, known, values)

    def changed(self, change: Change) -> "Term":
        return change(Applied(self.operator, tuple(part.changed(change) for part in self.parts)))


class Listed(NamedTuple):
    """`e₁ e₂`: a list that is written out."""

    parts: tuple["Term", ...]
    separator: str

    @property
    def kind(self) -> type:
        return self.parts[0].kind

    def text(self, names: Names) -> str:
        return self.separator.join(part.text(names) for part in self.parts)

    def build(self, known: Known) -> Any:
        return tuple(part.build(known) for part in self.parts)

    def matches(self, value: Any, known: Known, values: Values) -> bool:
        return len(value) == len(self.parts) and _all_match(self.parts, value, known, values)

    def changed(self, change: Change) -> "Term":
        return change(Listed(tuple(part.changed(change) for part in self.parts), self.separator))


class Repeated(NamedTuple):
    """`x₁ = v₁; …`: a list of any length. Each variable with the index ₁ stands for a list."""

    first: "Term"
    separator: str

    @property
    def kind(self) -> type:
        return self.first.kind

    def text(self, names: Names) -> str:
        return f"{self.first.text(names)}{self.separator}…"

    def build(self, known: Known) -> Any:
        lists = {x.name: x.build(known) for x in self._indexed()}
        if not lists or len({_length(items) for items in lists.values()} | {-1}) != 2:
            raise Undefined(self.text({}))
        rows = zip(*lists.values(), strict=True)
        return tuple(self.first.build(known | dict(zip(lists, row, strict=True))) for row in rows)

    def matches(self, value: Any, known: Known, values: Values) -> bool:
        names = [x.name for x in self._indexed()]
        if _length(value) < 0 or any(_length(known[x]) != len(value) for x in names if x in known):
            return False
        rows = [known | {x: known[x][i] for x in names if x in known} for i in range(len(value))]
        if not all(self.first.matches(v, row, values) for v, row in zip(value, rows, strict=True)):
            return False
        known.update({x: tuple(row[x] for row in rows) for x in names})
        return True

    def changed(self, change: Change) -> "Term":
        return change(Repeated(self.first.changed(change), self.separator))

    def _indexed(self) -> list[Variable]:
        return [x for x in variables(self.first) if x.name.endswith("₁")]


Term = Variable | Constant | Applied | Listed | Repeated


def variables(term: Term) -> Iterator[Variable]:
    if isinstance(term, Variable):
        yield term
    elif not isinstance(term, Constant):
        for part in [term.first] if isinstance(term, Repeated) else term.parts:
            yield from variables(part)


def _length(items: object) -> int:
    return len(items) if isinstance(items, tuple | list) else -1


def _all_match(
    terms: Sequence[Term], parts: Sequence[object], known: Known, values: Values
) -> bool:
    pairs = zip(terms, parts, strict=True)
    return all(term.matches(part, known, values) for term, part in pairs)

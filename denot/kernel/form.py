"""A form declares a construct: how it is written, what it is called, and the names it binds."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from inspect import get_annotations
from typing import NamedTuple, TypeVar, dataclass_transform, get_args, get_type_hints

from denot.kernel.ladder import Level
from denot.kernel.phrase import Part, Phrase, node
from denot.messages.source import NOWHERE, Span

Node = TypeVar("Node", bound=Phrase)

_HOLE = re.compile(r"\{(\w*)(?::(\w+))?(?:([^{}]*)(?:…|\.\.\.))?\}")
# When a phrase is shortened for display, it may be cut after any piece.
_PIECE = re.compile(r"([][()]|^[A-Z]+ )")


class Hole(NamedTuple):
    """`{field}`, or `{field, …}` for a list. `{field:symbol}` names its symbol in the grammar."""

    field: str
    symbol: str | None
    separator: str | None


def pieces_of(template: str) -> list[str | Hole]:
    """The fixed texts and the holes of a template, in order."""
    pieces: list[str | Hole] = []
    position = 0
    for hole in _HOLE.finditer(template):
        pieces += [*_PIECE.split(template[position : hole.start()]), Hole(*hole.groups())]
        position = hole.end()
    return list(filter(None, [*pieces, *_PIECE.split(template[position:])]))


@dataclass(frozen=True, eq=False, repr=False)
class Form:
    """The arguments of `form`, and the class that they describe."""

    node: type[Phrase]
    template: str
    name: str
    since: Level | None
    binds: Mapping[str, Sequence[str]]
    fixed: Mapping[str, Phrase]
    symbol: str | None
    usage: str | None

    @cached_property
    def pieces(self) -> list[str | Hole]:
        return pieces_of(self.template)

    @cached_property
    def holes(self) -> list[Hole]:
        return [piece for piece in self.pieces if isinstance(piece, Hole)]

    def category(self, hole: Hole) -> type:
        """The class of what fills `hole`, or of each item if it holds a list."""
        declared = (get_annotations(base) for base in self.node.__mro__)
        kind = next((fields[hole.field] for fields in declared if hole.field in fields), "")
        # Resolving annotations is slow, so it is done only when they were not kept as classes.
        if isinstance(kind, str):
            kind = get_type_hints(self.node, localns={"Form": Form})[hole.field]
        category: type = kind if hole.separator is None else get_args(kind)[0]
        return category

    def build(self, *parts: object, span: Span = NOWHERE) -> Phrase:
        """The phrase whose holes hold `parts`."""
        fields = {hole.field: part for hole, part in zip(self.holes, parts, strict=True)}
        return self.node(**fields, **self.fixed, span=span)

    def spelling(self, phrase: Phrase) -> list[Part]:
        written: list[Part] = []
        for piece in self.pieces:
            if isinstance(piece, str):
                written.append(piece)
            elif piece.separator is not None:
                written += separated(getattr(phrase, piece.field), piece.separator)
            else:
                part = getattr(phrase, piece.field)
                written.append(part if isinstance(part, Phrase) else str(part))
        return written


def separated(phrases: Sequence[Phrase], separator: str) -> list[Part]:
    return [part for phrase in phrases for part in (separator, phrase)][1:]


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def form(
    template: str,
    name: str | None = None,
    *,
    since: Level | None = None,
    binds: Mapping[str, str] | None = None,
    fixed: Mapping[str, Phrase] | None = None,
    symbol: str | None = None,
    usage: str | None = None,
) -> Callable[[type[Node]], type[Node]]:
    """Declare the construct that the class below stands for.

    template: how it is written, with a hole such as `{body}` for each field
    name: what messages call it; by default, its keywords
    since: the first level that has it
    binds: for each field that sees new names, the fields that hold those names
    fixed: the fields that the text does not give
    symbol: its symbol in the grammar, if that is not the one of its base class
    usage: how a hint shows it, if the template does not say enough
    """
    keywords = " ".join(re.findall(r"\w+", _HOLE.sub(" ", template)))
    scopes = {part: binders.split() for part, binders in (binds or {}).items()}

    def declared(cls: type[Node]) -> type[Node]:
        if set(cls.__annotations__) - set(cls.__match_args__):
            cls = node(cls)
        called = name or f"`{keywords or cls.__name__}`"
        cls.form = Form(cls, template, called, since, scopes, fixed or {}, symbol, usage)
        return cls

    return declared

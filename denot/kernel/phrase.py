"""The nodes of a syntax tree. They are frozen, and `==` ignores their positions."""

from collections.abc import Iterator
from dataclasses import FrozenInstanceError, dataclass, field
from typing import TYPE_CHECKING, ClassVar, Self, TypeVar, dataclass_transform

from denot.messages.digits import in_full
from denot.messages.source import NOWHERE, Span

if TYPE_CHECKING:
    from denot.kernel.form import Form

Node = TypeVar("Node")


class Identifier(str):
    """A name that knows where it is written."""

    __slots__ = ("span",)
    span: Span

    def __new__(cls, text: str, span: Span = NOWHERE) -> Self:
        identifier = super().__new__(cls, text)
        object.__setattr__(identifier, "span", span)
        return identifier

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    def __reduce__(self) -> tuple[type[Self], tuple[str, Span]]:
        return type(self), (str(self), self.span)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def node(cls: type[Node]) -> type[Node]:
    """A frozen dataclass that keeps the `==`, `hash` and `repr` of `Phrase`."""
    # Without a docstring, `dataclass` builds one from the signature, which slows start-up.
    cls.__doc__ = cls.__doc__ or cls.__name__
    return dataclass(frozen=True, eq=False, repr=False)(cls)


@node
class Phrase:
    """The base of all nodes. Its methods do not recurse, so they work on a very deep tree."""

    span: Span = field(default=NOWHERE, compare=False, repr=False, kw_only=True)
    form: ClassVar["Form"]

    def spelling(self) -> list["Part"]:
        """The words and inner phrases of its text. A phrase that has no form overrides this."""
        return self.form.spelling(self)

    def __eq__(self, other: object) -> bool:
        if type(self) is not type(other) or not isinstance(other, Phrase):
            return False
        pending = [(self, other)]
        while pending:
            one, twin = pending.pop()
            if one is not twin:
                if outline(one) != outline(twin):
                    return False
                pending += zip(children(one), children(twin), strict=True)
        return True

    def __hash__(self) -> int:
        return hash(outline(self))

    def __repr__(self) -> str:
        written, pending = [], list[Phrase | str]([self])
        while pending:
            if isinstance(piece := pending.pop(), str):
                written.append(piece)
            else:
                pending += reversed(list(_pieces(piece)))
        return "".join(written)


Part = str | Phrase


def _pieces(phrase: Phrase) -> Iterator[Phrase | str]:
    """The `repr` of a node, with the phrases inside it still to write."""
    yield f"{type(phrase).__name__}("
    for i, name in enumerate(field_names(phrase)):
        yield f"{', ' if i else ''}{name}="
        part = getattr(phrase, name)
        if isinstance(part, tuple):
            yield "("
            yield from [piece for each in part for piece in (", ", each)][1:]
            yield ",)" if len(part) == 1 else ")"
        else:
            yield part if isinstance(part, Phrase) else in_full(part)
    yield ")"


def outline(phrase: Phrase) -> tuple[object, ...]:
    """A node without the phrases inside it."""
    parts = [getattr(phrase, name) for name in field_names(phrase)]
    leaves = [len(p) if isinstance(p, tuple) else p for p in parts if not isinstance(p, Phrase)]
    return (type(phrase), *leaves)


def field_names(phrase: Phrase) -> tuple[str, ...]:
    """The names of the fields that hold its parts. `span` is keyword-only, so it is left out."""
    return phrase.__match_args__


def children(phrase: Phrase) -> list[Phrase]:
    """The phrases directly inside `phrase`, in the order of the text."""
    found: list[Phrase] = []
    for name in field_names(phrase):
        part = getattr(phrase, name)
        if isinstance(part, Phrase):
            found.append(part)
        elif isinstance(part, tuple):
            found.extend(part)
    return found


def walk(phrase: Phrase) -> Iterator[Phrase]:
    """`phrase` and everything in it, in the order of the text."""
    pending = [phrase]
    while pending:
        yield (current := pending.pop())
        pending.extend(reversed(children(current)))

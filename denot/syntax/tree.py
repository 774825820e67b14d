"""The abstract syntax of APS. Nodes are frozen, and their positions are outside equality."""

from collections.abc import Iterator
from dataclasses import FrozenInstanceError, dataclass, field
from typing import ClassVar, Self, TypeVar, dataclass_transform

from denot.messages.digits import in_full
from denot.messages.source import NOWHERE, Span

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
    # Left without one, `dataclass` works a docstring out of the signature, which slows start-up.
    cls.__doc__ = cls.__doc__ or cls.__name__
    return dataclass(frozen=True, eq=False, repr=False)(cls)


@node
class Phrase:
    """The methods that a dataclass generates recurse, and fail on a deep tree. These do not."""

    span: Span = field(default=NOWHERE, compare=False, repr=False, kw_only=True)

    def __eq__(self, other: object) -> bool:
        if type(self) is not type(other) or not isinstance(other, Phrase):
            return False
        pending = [(self, other)]
        while pending:
            one, twin = pending.pop()
            if one is not twin:
                if _outline(one) != _outline(twin):
                    return False
                pending += zip(children(one), children(twin), strict=True)
        return True

    def __hash__(self) -> int:
        return hash(_outline(self))

    def __repr__(self) -> str:
        written, pending = [], list[Phrase | str]([self])
        while pending:
            if isinstance(piece := pending.pop(), str):
                written.append(piece)
            else:
                pending += reversed(list(_pieces(piece)))
        return "".join(written)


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


def _outline(phrase: Phrase) -> tuple[object, ...]:
    """A node without the phrases inside it."""
    parts = [getattr(phrase, name) for name in field_names(phrase)]
    leaves = [len(p) if isinstance(p, tuple) else p for p in parts if not isinstance(p, Phrase)]
    return (type(phrase), *leaves)


class Type(Phrase):
    pass


class Expr(Phrase):
    pass


class Command(Phrase):
    pass


class Statement(Command):
    pass


class Place(Phrase):
    pass


# APS0


@node
class Base(Type):
    """int, bool or void."""

    name: str


@node
class Arrow(Type):
    parameters: tuple[Type, ...]
    result: Type


INT, BOOL, VOID = Base("int"), Base("bool"), Base("void")


@node
class Parameter(Phrase):
    name: Identifier
    type: Type


@node
class Number(Expr):
    value: int


@node
class Name(Expr):
    name: Identifier


@node
class If(Expr):
    test: Expr
    yes: Expr
    no: Expr


@node
class Connective(Expr):
    left: Expr
    right: Expr


class And(Connective):
    pass


class Or(Connective):
    pass


@node
class Abstraction(Expr):
    parameters: tuple[Parameter, ...]
    body: Expr


@node
class Application(Expr):
    function: Expr
    arguments: tuple[Expr, ...]


@node
class Definition(Command):
    """`type` is the declared type; for a function, that of its result."""

    name: Identifier
    type: Type


@node
class Const(Definition):
    value: Expr


@node
class Routine(Definition):
    """The definition of a function or of a procedure."""

    recursive: ClassVar[bool] = False
    parameters: tuple[Parameter, ...]
    body: "Expr | Block"


class Fun(Routine):
    body: Expr


class FunRec(Fun):
    recursive = True


@node
class Echo(Statement):
    value: Expr


@node
class Block(Phrase):
    commands: tuple[Command, ...]


@node
class Program(Phrase):
    block: Block


# APS1


class Var(Definition):
    pass


class Proc(Routine):
    body: Block


class ProcRec(Proc):
    recursive = True


@node
class Variable(Place):
    name: Identifier


@node
class Set(Statement):
    place: Place
    value: Expr


@node
class IfStatement(Statement):
    test: Expr
    yes: Block
    no: Block


@node
class While(Statement):
    test: Expr
    body: Block


@node
class Call(Statement):
    function: Name
    arguments: tuple[Expr, ...]


# APS1a


class VarParameter(Parameter):
    pass


@node
class Address(Expr):
    """(adr place). The grammar allows it as an argument only."""

    place: Place


# APS2


@node
class Vec(Type):
    element: Type


@node
class Cell(Place):
    """The place (nth vector index)."""

    vector: Place
    index: Expr


# APS3


class FunBlock(Routine):
    body: Block


class FunBlockRec(FunBlock):
    recursive = True


@node
class Return(Command):
    value: Expr


CallSite = Application | Call


def field_names(phrase: Phrase) -> tuple[str, ...]:
    """Those of its parts: a span is keyword-only, so it is not among them."""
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

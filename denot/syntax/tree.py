"""The abstract syntax of APS. Nodes are frozen, and their positions are outside equality."""

from collections.abc import Iterator
from dataclasses import FrozenInstanceError, dataclass, field
from typing import ClassVar, Self

from denot.messages.source import NOWHERE, Span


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


@dataclass(frozen=True)
class Phrase:
    span: Span = field(default=NOWHERE, compare=False, repr=False, kw_only=True)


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


@dataclass(frozen=True)
class Base(Type):
    """int, bool or void."""

    name: str


@dataclass(frozen=True)
class Arrow(Type):
    parameters: tuple[Type, ...]
    result: Type


INT, BOOL, VOID = Base("int"), Base("bool"), Base("void")


@dataclass(frozen=True)
class Parameter(Phrase):
    name: Identifier
    type: Type


@dataclass(frozen=True)
class Number(Expr):
    value: int


@dataclass(frozen=True)
class Name(Expr):
    name: Identifier


@dataclass(frozen=True)
class If(Expr):
    test: Expr
    yes: Expr
    no: Expr


@dataclass(frozen=True)
class Connective(Expr):
    left: Expr
    right: Expr


class And(Connective):
    pass


class Or(Connective):
    pass


@dataclass(frozen=True)
class Abstraction(Expr):
    parameters: tuple[Parameter, ...]
    body: Expr


@dataclass(frozen=True)
class Application(Expr):
    function: Expr
    arguments: tuple[Expr, ...]


@dataclass(frozen=True)
class Definition(Command):
    """`type` is the declared type; for a function, that of its result."""

    name: Identifier
    type: Type


@dataclass(frozen=True)
class Const(Definition):
    value: Expr


@dataclass(frozen=True)
class Routine(Definition):
    """The definition of a function or of a procedure."""

    recursive: ClassVar[bool] = False
    parameters: tuple[Parameter, ...]
    body: "Expr | Block"


class Fun(Routine):
    body: Expr


class FunRec(Fun):
    recursive = True


@dataclass(frozen=True)
class Echo(Statement):
    value: Expr


@dataclass(frozen=True)
class Block(Phrase):
    commands: tuple[Command, ...]


@dataclass(frozen=True)
class Program(Phrase):
    block: Block


# APS1


class Var(Definition):
    pass


class Proc(Routine):
    body: Block


class ProcRec(Proc):
    recursive = True


@dataclass(frozen=True)
class Variable(Place):
    name: Identifier


@dataclass(frozen=True)
class Set(Statement):
    place: Place
    value: Expr


@dataclass(frozen=True)
class IfStatement(Statement):
    test: Expr
    yes: Block
    no: Block


@dataclass(frozen=True)
class While(Statement):
    test: Expr
    body: Block


@dataclass(frozen=True)
class Call(Statement):
    function: Name
    arguments: tuple[Expr, ...]


# APS1a


class VarParameter(Parameter):
    pass


@dataclass(frozen=True)
class Address(Expr):
    """(adr place). The grammar allows it as an argument only."""

    place: Place


# APS2


@dataclass(frozen=True)
class Vec(Type):
    element: Type


@dataclass(frozen=True)
class Cell(Place):
    """The place (nth vector index)."""

    vector: Place
    index: Expr


# APS3


class FunBlock(Routine):
    body: Block


class FunBlockRec(FunBlock):
    recursive = True


@dataclass(frozen=True)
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

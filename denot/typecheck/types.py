"""The types that no program can write, and when two types agree."""

from dataclasses import dataclass, field, replace
from enum import Enum

from denot.kernel.form import form
from denot.kernel.phrase import Part, children, outline
from denot.syntax.printer import show
from denot.syntax.tree import (
    VOID,
    Arrow,
    Parameter,
    Return,
    Routine,
    Type,
    VarParameter,
    node,
)


@form("(ref {content})")
class Ref(Type):
    """The type of a variable, or of a `var` parameter."""

    content: Type


@node
class Unknown(Type):
    """The t of `alloc : int -> (vec t)`. `unify` gives it one solution at most."""

    solution: list[Type]

    def spelling(self) -> list[Part]:
        return [*self.solution] or ["t"]


def unknown() -> Unknown:
    return Unknown([])


@form("{text}")
class Scheme(Type):
    """The type of a vector primitive: it holds for every t, so it is the type of no value."""

    text: str


class Returns(Enum):
    NEVER = "never"
    SOMETIMES = "sometimes"
    ALWAYS = "always"


@dataclass(frozen=True)
class Ending:
    """The type of a command: void, t + void, or t. `witness` is a RETURN that gives the t."""

    returns: Returns
    type: Type = VOID
    witness: Return | None = field(default=None, compare=False)

    def or_void(self) -> "Ending":
        """k + void: the type of commands that have the type k, but that may not be run."""
        return self if self.returns is Returns.NEVER else replace(self, returns=Returns.SOMETIMES)

    def __str__(self) -> str:
        return show(self.type) + (" + void" if self.returns is Returns.SOMETIMES else "")


NEVER = Ending(Returns.NEVER)


def parameter_type(parameter: Parameter) -> Type:
    if isinstance(parameter, VarParameter):
        return Ref(parameter.type, span=parameter.span)
    return parameter.type


def routine_type(routine: Routine) -> Arrow:
    return Arrow(tuple(map(parameter_type, routine.parameters)), routine.type)


def solved(t: Type) -> Type:
    while isinstance(t, Unknown) and t.solution:
        t = t.solution[0]
    return t


def is_procedure(t: Type) -> bool:
    return isinstance(t := solved(t), Arrow) and solved(t.result) == VOID


def unify(left: Type, right: Type) -> bool:
    """Make two types equal, if solving unknowns can.

    Every name has a declared type, so an unknown occurs once in a type: no occurs check.
    """
    pending = [(left, right)]
    while pending:
        left, right = map(solved, pending.pop())
        match left, right:
            case _ if left is right:
                pass
            case (Unknown(solution), other) | (other, Unknown(solution)):
                if isinstance(other, Ref) or other == VOID:
                    return False
                solution.append(other)
            case _ if outline(left) == outline(right):
                pending += zip(_inner(left), _inner(right), strict=True)
            case _:
                return False
    return True


def _inner(t: Type) -> list[Type]:
    return [part for part in children(t) if isinstance(part, Type)]

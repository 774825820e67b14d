"""Recursion without cycles: self-application, and the two fixpoint combinators."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Protocol, Self, TypeVar

Argument = TypeVar("Argument")
Answer = TypeVar("Answer")
Unfolded = TypeVar("Unfolded", covariant=True)


class Folded(Protocol[Unfolded]):
    """inFR(φ), where φ is a function that waits to be given inFR(φ)."""

    @property
    def φ(self) -> Callable[[Self], Unfolded]: ...


def unfold(folded: Folded[Unfolded]) -> Unfolded:
    """φ(inFR(φ)): the self-application of the notes, which opens one level of a recursion."""
    return folded.φ(folded)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class _Knot(Generic[Argument, Answer]):
    """The inFR(φ) of `fix`."""

    φ: Callable[["_Knot[Argument, Answer]"], Callable[[Argument], Answer]]


def fix(
    functional: Callable[[Callable[[Argument], Answer]], Callable[[Argument], Answer]],
) -> Callable[[Argument], Answer]:
    """The least f such that f = functional(f). It takes one argument: curry the others.

    >>> fix(lambda factorial: lambda n: 1 if n == 0 else n * factorial(n - 1))(5)
    120
    """

    def φ(itself: _Knot[Argument, Answer]) -> Callable[[Argument], Answer]:
        return functional(lambda argument: unfold(itself)(argument))

    knot: _Knot[Argument, Answer] = _Knot(φ)
    return unfold(knot)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Again(Generic[Argument]):
    """A recursive call in tail position. It is returned, and `fix_tail` then makes the call."""

    argument: Argument


def fix_tail(
    functional: Callable[
        [Callable[[Argument], Again[Argument]]], Callable[[Argument], Answer | Again[Argument]]
    ],
) -> Callable[[Argument], Answer]:
    """`fix` in constant stack space, for a functional whose recursive calls are tail calls."""
    once = functional(Again)

    def fixpoint(argument: Argument) -> Answer:
        answer = once(argument)
        while isinstance(answer, Again):
            answer = once(answer.argument)
        return answer

    return fixpoint

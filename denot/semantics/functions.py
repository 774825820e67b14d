"""The semantic functions, as each equation receives them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Final

from denot.kernel.variants import Lookup
from denot.semantics.domains import Closure, Env, Meaning, Result, Value
from denot.semantics.state import State
from denot.syntax import tree

# What a command gives: ε, or in APS3 the value of a RETURN.
Completion = Value | None
ε: Final = None

Arguments = Callable[[Env, State], tuple[Sequence[Value], State]]
Close = Callable[[Env], Closure]
Enter = Callable[[Closure, Sequence[Value], Env, State], tuple[Completion, State]]


def curried(meaning: Callable[[Env, State], tuple[Result, State]]) -> Meaning[Result]:
    """λρ. λσ. meaning(ρ, σ). A function's `__get__` fixes its first argument."""
    holding: Meaning[Result] = meaning.__get__
    return holding


class Part(Enum):
    """The pieces that several equations share. Each has an entry, so a variant can change it."""

    ARGUMENTS = auto()
    CLOSURE = auto()
    BLOCK_CLOSURE = auto()
    ENTER = auto()
    TURN = auto()


@dataclass(frozen=True, eq=False, repr=False)
class Semantics:
    """Each function gives a phrase the meaning that its equation builds."""

    equation: Lookup

    def E(self, e: tree.Expr) -> Meaning[Value]:
        """E : Expr → Env → State → V × State"""
        meaning: Meaning[Value] = self.equation(type(e))(e)
        return meaning

    def D(self, d: tree.Definition) -> Meaning[Env]:
        """D : Definition → Env → State → Env × State"""
        meaning: Meaning[Env] = self.equation(type(d))(d)
        return meaning

    def S(self, s: tree.Command) -> Meaning[Completion]:
        """S : Statement → Env → State → (ε ⊕ V) × State"""
        meaning: Meaning[Completion] = self.equation(type(s))(s)
        return meaning

    def C(self, cs: tree.Block | tree.Program) -> Meaning[Completion]:
        """C : Commands → Env → State → (ε ⊕ V) × State"""
        meaning: Meaning[Completion] = self.equation(type(cs))(cs)
        return meaning

    def L(self, p: tree.Place) -> Meaning[int]:
        """L : Place → Env → State → Address × State"""
        meaning: Meaning[int] = self.equation(type(p))(p)
        return meaning

    def arguments(self, site: tree.CallSite) -> Arguments:
        arguments: Arguments = self.equation(Part.ARGUMENTS)(site)
        return arguments

    def closure(self, function: tree.Abstraction | tree.Fun) -> Close:
        close: Close = self.equation(Part.CLOSURE)(function)
        return close

    def block_closure(self, routine: tree.Proc | tree.FunBlock) -> Close:
        close: Close = self.equation(Part.BLOCK_CLOSURE)(routine)
        return close

    def enter(self, site: tree.CallSite) -> Enter:
        enter: Enter = self.equation(Part.ENTER)(site)
        return enter

    def turn(self, loop: tree.While) -> Meaning[Completion]:
        meaning: Meaning[Completion] = self.equation(Part.TURN)(loop)
        return meaning

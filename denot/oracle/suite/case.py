"""One program, with what an implementation must do with it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from denot.generation.reductions import SMALL_BUDGET
from denot.messages.source import Source
from denot.oracle.implementation.behaviour import Behaviour, Stage
from denot.oracle.mistakes.roles import Roles, roles
from denot.syntax.levels import Level
from denot.syntax.parser import parse_program
from denot.syntax.tree import Program
from denot.syntax.words import words

# What a case rests on that the course leaves open: any point, or one of two that sometimes hold.
Point = Literal["strict", "set-order", "vector-variable"]


@dataclass(frozen=True, eq=False)
class Case:
    """`twin` is the well-typed case that this one spoils. A long run has a `shorter` version.

    `witnesses` names the faults that it was made to show. Each has its control, if there is one:
    nearly the same program, which that fault leaves alone.
    """

    name: str
    level: Level
    text: str
    expected: Behaviour
    rules: tuple[str, ...] = ()
    points: frozenset[Point] = frozenset()
    witnesses: Mapping[str, str | None] = field(default_factory=dict)
    twin: "Case | None" = None
    shorter: "Case | None" = None
    path: str | None = None
    max_steps: int = SMALL_BUDGET
    parsed: Program | None = field(default=None, repr=False)
    predictions: dict[Hashable, Behaviour] = field(default_factory=dict, init=False, repr=False)

    @property
    def stage(self) -> Stage:
        return "check" if self.expected.kind in ("accepted", "refused") else "run"

    @property
    def must_succeed(self) -> bool:
        """An implementation that cannot even read the program passes the other cases by luck."""
        return self.expected.kind in ("output", "accepted")

    @property
    def may_be_slow(self) -> bool:
        """Its time is never cut short: it is a long run, or a user's own program."""
        return bool(self.shorter or self.path)

    @cached_property
    def program(self) -> Program:
        return self.parsed or parse_program(Source(self.name, self.text))

    @cached_property
    def roles(self) -> Roles:
        return roles(self.program)

    @cached_property
    def tokens(self) -> int:
        return sum(1 for _ in words(Source(self.name, self.text)))


class Skip(NamedTuple):
    """A case that was not judged. `reason` follows "cases that"."""

    name: str
    level: Level | None
    reason: str

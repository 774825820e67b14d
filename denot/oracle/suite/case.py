"""One program, with what an implementation must do with it."""

from dataclasses import dataclass, field
from functools import cached_property

from denot.messages.source import Source
from denot.oracle.implementation.behaviour import Behaviour, Stage
from denot.oracle.suite.features import features
from denot.syntax.levels import Level
from denot.syntax.parser import parse_program
from denot.syntax.tree import Program
from denot.syntax.words import words

# Enough for any case of the suite and any generated program.
SMALL_BUDGET = 400


@dataclass(frozen=True, eq=False)
class Case:
    """`strict`: it rests on our reading. `twin`: the well-typed case that this one spoils."""

    name: str
    level: Level
    text: str
    expected: Behaviour
    rules: tuple[str, ...] = ()
    strict: bool = False
    singles_out: str | None = None
    twin: "Case | None" = None
    path: str | None = None
    max_steps: int = SMALL_BUDGET
    parsed: Program | None = field(default=None, repr=False)

    @property
    def stage(self) -> Stage:
        return "check" if self.expected.kind in ("accepted", "refused") else "run"

    @property
    def must_succeed(self) -> bool:
        """An implementation that cannot even read the program passes the other cases by luck."""
        return self.expected.kind in ("output", "accepted")

    @cached_property
    def program(self) -> Program:
        return self.parsed or parse_program(Source(self.name, self.text))

    @cached_property
    def features(self) -> frozenset[str]:
        return features(self.program)

    @cached_property
    def tokens(self) -> int:
        return sum(1 for _ in words(Source(self.name, self.text)))

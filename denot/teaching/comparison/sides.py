"""Two runs, and the step at which they diverge."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from denot.engine.outcome import Outcome, Rows
from denot.messages.source import Source, Span


@dataclass(frozen=True)
class Reached:
    """The binding that a name reaches. `span` is None for a primitive."""

    span: Span | None
    value: str

    @property
    def line(self) -> int | None:
        return self.span.line if self.span else None

    @property
    def column(self) -> int | None:
        return self.span.column if self.span else None

    def as_json(self) -> dict[str, object]:
        return {"line": self.line, "column": self.column, "value": self.value}


@dataclass(frozen=True)
class _Located:
    span: Span

    @property
    def line(self) -> int:
        return self.span.line

    @property
    def column(self) -> int:
        return self.span.column


@dataclass(frozen=True)
class Divergence(_Located):
    """The first use of a name that reaches different bindings. A side is None if it has none."""

    static: Reached | None
    dynamic: Reached | None

    @property
    def name(self) -> str:
        return self.span.text

    @property
    def why(self) -> str:
        name = f"`{self.name}`"
        if not self.static:
            return f"No {name} was in scope where the function was made, but its caller has one."
        if not self.dynamic:
            return (
                f"A static closure keeps the {name} that was in scope where it was made, but a "
                f"dynamic one keeps nothing, and its caller has no {name}."
            )
        if self.static.span == self.dynamic.span:
            return (
                f"This {name} was bound more than once: a static closure keeps the copy it was "
                "made with, and a dynamic one gets the copy that its caller has."
            )
        return (
            f"Static binding takes the {name} that was in scope where the function was made, "
            f"and dynamic binding takes the newest {name} at the moment of the call."
        )

    def as_json(self) -> dict[str, object]:
        static, dynamic = (side and side.as_json() for side in (self.static, self.dynamic))
        place = {"name": self.name, "line": self.line, "column": self.column}
        return {**place, "static": static, "dynamic": dynamic}


class Move(NamedTuple):
    """What one side does where the runs diverge. `rule` is None if no rule applies."""

    key: str
    title: str
    rule: str | None
    step: str

    def __str__(self) -> str:
        return f"{self.title}: {f'rule {self.rule}' if self.rule else 'the run'} {self.step}"


@dataclass(frozen=True)
class RuleDivergence(_Located):
    """The first phrase that the two sides do not evaluate in the same way."""

    moves: tuple[Move, Move]
    why: str

    def as_json(self) -> dict[str, object]:
        moves = {move.key: {"rule": move.rule, "step": move.step} for move in self.moves}
        return {"phrase": self.span.text, "line": self.line, "column": self.column, **moves}


class Side(NamedTuple):
    """`key` names it in JSON. `variables` are those of the top level, as the run left them."""

    key: str
    title: str
    outcome: Outcome
    variables: Rows = ()

    def as_json(self) -> dict[str, object]:
        return {**self.outcome.as_json(), "variables": dict(self.variables)}


@dataclass(frozen=True)
class Sides:
    """`same` is about the results: two runs can diverge, and still give the same results."""

    same: bool
    divergence: Divergence | RuleDivergence | None
    sides: tuple[Side, Side]
    source: Source | None = field(default=None, repr=False)

    @property
    def static(self) -> Outcome:
        return self.sides[0].outcome

    @property
    def dynamic(self) -> Outcome:
        return self.sides[1].outcome

    # The names of the sides in any comparison but that of bindings.
    standard, variant = static, dynamic

    @property
    def is_of_bindings(self) -> bool:
        return self.sides[1].key == "dynamic"

    @property
    def title(self) -> str:
        other = f"The standard semantics and {self.sides[1].title}"
        return "Static and dynamic binding" if self.is_of_bindings else other

    def as_json(self) -> dict[str, object]:
        """The object that `--json` prints."""
        sides = {side.key: side.as_json() for side in self.sides}
        divergence = self.divergence and self.divergence.as_json()
        if "left" in sides:
            # Scripts that read an `.expr` comparison have always found null there.
            return {"same": self.same, **sides, "divergence": None, "first_difference": divergence}
        return {"same": self.same, **sides, "divergence": divergence}


def same_ending(one: Outcome, other: Outcome) -> bool:
    kinds = [outcome.error and outcome.error.kind for outcome in (one, other)]
    return (one.output, one.value, kinds[0]) == (other.output, other.value, kinds[1])


def first_difference(ones: Sequence[int], others: Sequence[int]) -> int | None:
    pairs = enumerate(zip(ones, others, strict=False))
    return next((index for index, (one, other) in pairs if one != other), None)

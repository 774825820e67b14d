"""What a run has shown so far. It is kept when the run fails, and when it starts again."""

from collections.abc import Callable
from dataclasses import dataclass, field

from returns.result import Result

from denot.engine.outcome import FinalState, Outcome
from denot.engine.settings import Engine
from denot.messages.problem import Problem, Status, problem_of


class Disagreement(Exception):
    """A run that started again does not echo what it echoed before."""


@dataclass(eq=False, repr=False)
class Transcript:
    """`listener` is called once with each integer, when it is first echoed."""

    listener: Callable[[int], None] | None = None
    has_value: bool = False
    engine: Engine | None = None
    output: list[int] = field(default_factory=list)
    value: str | None = None
    state: FinalState | None = None
    _position: int = 0

    def echo(self, n: int) -> None:
        if self._position == len(self.output):
            if self.listener:
                self.listener(n)
            self.output.append(n)
        elif self.output[self._position] != n:
            raise Disagreement
        self._position += 1

    def rewind(self) -> None:
        """The run starts again: what it repeats is checked, and not shown twice."""
        self._position = 0

    @property
    def is_behind(self) -> bool:
        return self._position < len(self.output)

    def outcome(self, file: str, ending: Result[object, Problem]) -> Outcome:
        error = problem_of(ending)
        status: Status = error.status if error else "ok"
        shown = self.value, self.state, self.has_value, self.engine
        return Outcome(file, status, tuple(self.output), error, *shown)

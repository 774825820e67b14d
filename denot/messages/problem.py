"""Why a program has no result, as data."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeVar

from returns.result import Failure, Result, Success

from denot.messages.source import Span

Answer = TypeVar("Answer")

Status = Literal["ok", "runtime-error", "unreadable", "syntax-error", "type-error", "limit"]
EXIT_CODES: dict[Status, int] = {
    "ok": 0,
    "runtime-error": 1,
    "unreadable": 2,
    "syntax-error": 3,
    "type-error": 4,
    "limit": 5,
}


class Note(NamedTuple):
    """A second place that explains a problem."""

    span: Span
    label: str


@dataclass(frozen=True)
class Problem:
    """An error. `rule` is the rule that could not be applied, and `hint` suggests a fix."""

    status: Status
    kind: str
    message: str
    span: Span | None = None
    rule: str | None = None
    hint: str | None = None
    label: str = field(default="", repr=False)
    notes: tuple[Note, ...] = field(default=(), repr=False)
    calls: tuple[Span, ...] = field(default=(), repr=False)

    @property
    def line(self) -> int | None:
        return self.span.line if self.span else None

    @property
    def column(self) -> int | None:
        return self.span.column if self.span else None

    def as_json(self) -> dict[str, object]:
        names = ("kind", "message", "line", "column", "rule", "hint")
        return {name: getattr(self, name) for name in names}


class Refusal(Exception):
    """Raised where no rule applies or a limit is reached. `attempt` turns it into a Failure."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.message)
        self.problem = problem
        self.calls: list[Span] = []


class UsageError(Exception):
    """A command cannot do what it was asked. Its text is shown as it is, and the exit code is 2."""


def attempt(phase: Callable[[], Answer]) -> Result[Answer, Problem]:
    """Run `phase`. Give its result as a Success, or the error that it raises as a Failure."""
    try:
        return Success(phase())
    except Refusal as refusal:
        return Failure(replace(refusal.problem, calls=tuple(refusal.calls)))
    except (MemoryError, SystemError) as error:
        # Python 3.11 fails in this way when it cannot allocate a frame.
        if isinstance(error, SystemError) and "exception" not in str(error):
            raise
        return Failure(Problem("limit", "memory", "there is not enough memory to go on"))


def problem_of(result: Result[object, Problem]) -> Problem | None:
    return result.failure() if isinstance(result, Failure) else None


def limit(kind: str, message: str, span: Span | None, hint: str | None = None) -> Refusal:
    return Refusal(Problem("limit", kind, message, span, hint=hint))

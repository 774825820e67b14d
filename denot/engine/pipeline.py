"""Decode, parse, check, run: the same chain for every language."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol, TypeVar

from returns.result import Result, Success

from denot.engine.outcome import FinalState, Outcome
from denot.engine.settings import Settings
from denot.messages.limits import headroom
from denot.messages.problem import Problem, Status, attempt, problem_of
from denot.messages.source import Source
from denot.syntax.decoding import decode
from denot.syntax.tree import Phrase

Tree = TypeVar("Tree", bound=Phrase)


@dataclass
class Transcript:
    """What a run has shown so far. It outlives a run that fails."""

    listener: Callable[[int], None] | None = None
    output: list[int] = field(default_factory=list)
    value: str | None = None
    state: FinalState | None = None

    def echo(self, n: int) -> None:
        self.output.append(n)
        if self.listener:
            self.listener(n)

    def outcome(self, file: str, ending: Result[object, Problem]) -> Outcome:
        error = problem_of(ending)
        status: Status = error.status if error else "ok"
        return Outcome(file, status, tuple(self.output), error, self.value, self.state)


class Phases(Protocol[Tree]):
    """A language. Each phase raises a Refusal where it fails."""

    def parse(self, source: Source, settings: Settings) -> Tree: ...

    def check(self, phrase: Tree, settings: Settings) -> None: ...

    def evaluate(self, phrase: Tree, settings: Settings, transcript: Transcript) -> None: ...


def accept(
    language: Phases[Tree], content: str | bytes, file: str, settings: Settings
) -> Result[Tree, Problem]:
    """The tree of a program that may run."""

    def checked(phrase: Tree) -> Result[Tree, Problem]:
        if not settings.check:
            return Success(phrase)
        return attempt(lambda: language.check(phrase, settings)).map(lambda _: phrase)

    with headroom():
        return (
            attempt(lambda: decode(content, file))
            .bind(lambda source: attempt(lambda: language.parse(source, settings)))
            .bind(checked)
        )


def check(language: Phases[Tree], content: str | bytes, file: str, settings: Settings) -> Outcome:
    return Transcript().outcome(file, accept(language, content, file, settings))


def run(
    language: Phases[Tree],
    content: str | bytes,
    file: str,
    settings: Settings,
    listener: Callable[[int], None] | None = None,
) -> Outcome:
    transcript = Transcript(listener)
    with headroom(settings.max_depth):
        ending = accept(language, content, file, settings).bind(
            lambda phrase: attempt(lambda: language.evaluate(phrase, settings, transcript))
        )
    return transcript.outcome(file, ending)

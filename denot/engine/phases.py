"""Decode, parse, check, run: the same chain for every language."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Protocol, TypeVar

from returns.result import Result, Success

from denot.engine.outcome import Outcome
from denot.engine.settings import Settings
from denot.engine.transcript import Transcript as Transcript
from denot.kernel.room import collector_paused, with_room
from denot.messages.problem import Problem, attempt
from denot.messages.source import Source
from denot.syntax.decoding import decode
from denot.syntax.tree import Phrase

Tree = TypeVar("Tree", bound=Phrase)
_LONG_SOURCE = 20_000


class Phases(Protocol[Tree]):
    """A language. Each phase raises a Refusal where it fails."""

    # Whether a program's result is a value. In APS it is the output instead.
    has_value: bool
    has_translator: bool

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

    with _collector_paused_for(content):
        return with_room(
            lambda: (
                attempt(lambda: decode(content, file))
                .bind(lambda source: attempt(lambda: language.parse(source, settings)))
                .bind(checked)
            )
        )


def _collector_paused_for(content: str | bytes) -> AbstractContextManager[None]:
    """Python's cycle collector would spend most of the time walking a long program's tree."""
    return collector_paused() if len(content) > _LONG_SOURCE else nullcontext()


def check(language: Phases[Tree], content: str | bytes, file: str, settings: Settings) -> Outcome:
    return not_run(language, file, accept(language, content, file, settings))


def not_run(language: Phases[Tree], file: str, ending: Result[object, Problem]) -> Outcome:
    return Transcript(has_value=language.has_value).outcome(file, ending)


def blank_transcript(
    language: Phases[Tree], settings: Settings, listener: Callable[[int], None] | None = None
) -> Transcript:
    """The transcript of a run that has not started yet."""
    is_fast = settings.engine == "fast" and language.has_translator
    return Transcript(listener, language.has_value, "fast" if is_fast else "equations")


def run(
    language: Phases[Tree],
    content: str | bytes,
    file: str,
    settings: Settings,
    listener: Callable[[int], None] | None = None,
) -> Outcome:
    transcript = blank_transcript(language, settings, listener)

    def evaluate(phrase: Tree) -> Result[None, Problem]:
        transcript.rewind()
        return attempt(lambda: language.evaluate(phrase, settings, transcript))

    with _collector_paused_for(content):
        ending = accept(language, content, file, settings).bind(
            lambda phrase: with_room(lambda: evaluate(phrase), settings.max_depth)
        )
    return transcript.outcome(file, ending)

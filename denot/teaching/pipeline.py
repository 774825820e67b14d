"""`compare` and `explain`, from bytes to their result, in any language."""

from dataclasses import replace

from returns.result import Failure

from denot.engine.pipeline import Tree, accept, not_run
from denot.engine.settings import Settings
from denot.messages.limits import collector_paused, with_room
from denot.messages.problem import Problem, attempt
from denot.teaching.comparison.result import BINDING_SIDES, Comparison, Side
from denot.teaching.derivation.inference import Sheet, sheet_of
from denot.teaching.derivation.result import Derivation
from denot.teaching.languages.language import Language, language_of


def compare(
    language: Language[Tree], content: str | bytes, file: str, settings: Settings
) -> Comparison:
    accepted = accept(language, content, file, settings)
    if isinstance(accepted, Failure):
        return not_compared(file, accepted.failure())
    return with_room(lambda: language.compare(accepted.unwrap(), settings))


def not_compared(file: str, problem: Problem) -> Comparison:
    outcome = not_run(language_of(file), file, Failure(problem))
    static, dynamic = (Side(*side, outcome) for side in BINDING_SIDES.items())
    return Comparison(True, None, (static, dynamic))


def explain(
    language: Language[Tree],
    content: str | bytes,
    file: str,
    settings: Settings,
    typing: bool = False,
    depth: int | None = None,
) -> Derivation:
    """An ill-typed program has no run to derive, so it gets its typing derivation."""
    parsed = accept(language, content, file, replace(settings, check=False))
    if isinstance(parsed, Failure):
        return Derivation(Sheet(file, parsed.failure()))
    phrase = parsed.unwrap()

    def is_ill_typed() -> bool:
        return isinstance(attempt(lambda: language.check(phrase, settings)), Failure)

    def derive() -> Derivation:
        with collector_paused():
            of_typing = typing or (settings.check and is_ill_typed())
            trace = language.trace_typing if of_typing else language.trace_evaluation
            return Derivation(sheet_of(trace(phrase, settings), depth))

    return with_room(derive)

"""`compare` and `explain`, from bytes to their result, in any language."""

from dataclasses import replace

from returns.result import Failure

from denot.comparison.result import BINDING_SIDES, Comparison, Side
from denot.derivation.inference import Sheet, sheet_of
from denot.derivation.result import Derivation
from denot.languages import Language
from denot.limits import collector_paused, headroom
from denot.messages.problem import Problem, attempt
from denot.running.outcome import failed
from denot.running.pipeline import Tree, accept
from denot.running.settings import Settings


def compare(
    language: Language[Tree], content: str | bytes, file: str, settings: Settings
) -> Comparison:
    with headroom():
        accepted = accept(language, content, file, settings)
        if isinstance(accepted, Failure):
            return not_compared(file, accepted.failure())
        return language.compare(accepted.unwrap(), settings)


def not_compared(file: str, problem: Problem) -> Comparison:
    static, dynamic = (Side(*side, failed(file, problem)) for side in BINDING_SIDES.items())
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
    with headroom(), collector_paused():
        parsed = accept(language, content, file, replace(settings, check=False))
        if isinstance(parsed, Failure):
            return Derivation(Sheet(file, parsed.failure()))
        phrase = parsed.unwrap()
        if settings.check and not typing:
            typing = isinstance(attempt(lambda: language.check(phrase, settings)), Failure)
        trace = language.trace_typing if typing else language.trace_evaluation
        return Derivation(sheet_of(trace(phrase, settings), depth))

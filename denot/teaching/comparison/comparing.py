"""`compare`, from bytes to its result, in any language."""

from returns.result import Failure

from denot.engine.phases import Tree, accept, not_run
from denot.engine.settings import Settings
from denot.kernel.room import with_room
from denot.messages.problem import Problem
from denot.teaching.comparison.result import Comparison
from denot.teaching.comparison.sides import BINDING_SIDES, Side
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

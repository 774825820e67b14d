"""`compare`, from bytes to its result, in any language."""

from dataclasses import replace
from functools import partial
from typing import Any

from returns.result import Failure

from denot.engine.phases import Phases, accept, not_run
from denot.engine.settings import BINDINGS, ORDERS, Settings
from denot.kernel.room import with_room
from denot.languages.expr.language import Exam
from denot.languages.let.language import Let
from denot.messages.limits import MAX_CELLS
from denot.messages.problem import Problem
from denot.messages.source import Source
from denot.syntax.tree import Phrase, Program
from denot.teaching.comparison.alternatives import DYNAMIC, Alternative
from denot.teaching.comparison.aps import ApsBindings, ApsRules
from denot.teaching.comparison.calculations import calculations
from denot.teaching.comparison.divergence import at_a_name, at_a_rule, diverging_event
from denot.teaching.comparison.events import BindingWatch, RuleWatch, Watch
from denot.teaching.comparison.page import Replay
from denot.teaching.comparison.result import Comparison
from denot.teaching.comparison.sides import Divergence, RuleDivergence, Side, same_ending
from denot.teaching.comparison.small_languages import ExprRules, LetBindings
from denot.teaching.comparison.stepper import steps_of
from denot.teaching.notation.formulary import CELLS_SHOWN

_ORDERS_DIFFER = (
    "The rules B8 to B13 start `and` and `or` from the left, and B'8 to B'13 from the right."
)


def compare(
    language: Phases[Any],
    content: str | bytes,
    file: str,
    settings: Settings,
    against: Alternative = DYNAMIC,
) -> Comparison:
    accepted = accept(language, content, file, settings)
    if isinstance(accepted, Failure):
        return not_compared(language, file, accepted.failure(), against)
    return with_room(lambda: _compared(language, accepted.unwrap(), settings, against))


def not_compared(
    language: Phases[Any], file: str, problem: Problem, against: Alternative
) -> Comparison:
    outcome = not_run(language, file, Failure(problem))
    keys = BINDINGS if against == DYNAMIC else ("standard", "variant")
    return Comparison(
        True, None, (Side(keys[0], keys[0], outcome), Side(keys[1], keys[1], outcome))
    )


def watches(
    language: Phases[Any], phrase: Phrase, settings: Settings, against: Alternative
) -> list[Watch]:
    """The two sides, which have yet to run."""
    if isinstance(language, Exam):
        return [ExprRules(o, f"from the {o}", phrase, replace(settings, order=o)) for o in ORDERS]
    if against != DYNAMIC:
        assert isinstance(phrase, Program)
        return [ApsRules(phrase, settings, None), ApsRules(phrase, settings, against)]
    watch = LetBindings if isinstance(language, Let) else ApsBindings
    return [watch(b, f"{b} binding", phrase, replace(settings, binding=b)) for b in BINDINGS]


def _compared(
    language: Phases[Any], phrase: Phrase, settings: Settings, against: Alternative
) -> Comparison:
    one, other = (watch.run() for watch in watches(language, phrase, settings, against))
    index, source = diverging_event(one, other), phrase.span.source
    divergence: Divergence | RuleDivergence | None = None
    if index is not None and isinstance(one, BindingWatch) and isinstance(other, BindingWatch):
        divergence = at_a_name(one, other, index)
    elif index is not None and isinstance(one, RuleWatch) and isinstance(other, RuleWatch):
        reason = _ORDERS_DIFFER if against == DYNAMIC else f"In {against.name}, {against.summary}."
        divergence = at_a_rule(one, other, index, reason)
    sides = _sides(one, other, CELLS_SHOWN)
    if divergence and _same_variables(*sides):
        in_full = _sides(one, other, MAX_CELLS)
        sides = sides if _same_variables(*in_full) else in_full
    alike = same_ending(one.outcome, other.outcome) and _same_variables(*sides)
    # `.let` writes the same closure differently under each binding, which is no difference.
    same = alike or (not divergence and one.outcome.has_value)
    replay = partial(_replay, language, source, settings, against, index)
    return Comparison(
        same, divergence, sides, source, replay if isinstance(phrase, Program) else None
    )


def _sides(one: Watch, other: Watch, cells: int) -> tuple[Side, Side]:
    first, second = (Side(w.key, w.title, w.outcome, w.variables(cells)) for w in (one, other))
    return first, second


def _same_variables(one: Side, other: Side) -> bool:
    return dict(one.variables) == dict(other.variables)


def _replay(
    language: Phases[Any],
    source: Source,
    settings: Settings,
    against: Alternative,
    index: int | None,
) -> Replay:
    """Parse and run again. A comparison keeps no tree and no run, so that it can be pickled."""
    program = language.parse(source, settings)
    runs = [watch.run() for watch in watches(language, program, settings, against)]
    steps = steps_of(runs, index)
    is_calculated = index is not None and against == DYNAMIC
    return Replay(steps, calculations(program, settings, index or 0) if is_calculated else [])

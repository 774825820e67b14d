"""What an implementation with some mistakes would do: the equations, under their variants."""

from collections.abc import Collection
from weakref import WeakKeyDictionary

from returns.result import Failure

from denot.engine.guards import step_limit
from denot.messages.problem import attempt
from denot.oracle.implementation.behaviour import (
    ACCEPTED,
    ENDLESS,
    ERROR,
    REFUSED,
    Behaviour,
    Stage,
)
from denot.oracle.mistakes.catalogue import MISTAKES
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.suite.case import Case
from denot.semantics.equations import semantics, ρ0
from denot.semantics.state import σ0
from denot.syntax.tree import Program
from denot.typecheck.rules import type_error
from denot.variants import Variant, combined

Mistakes = frozenset[Mistake]

_predictions: WeakKeyDictionary[Case, dict[Mistakes, Behaviour]] = WeakKeyDictionary()


def behaviour(program: Program, stage: Stage, variant: Variant, max_steps: int) -> Behaviour:
    if stage == "check":
        return REFUSED if type_error(program, variant) else ACCEPTED
    ran = attempt(lambda: semantics(variant, step_limit(max_steps)).C(program)(ρ0)(σ0))
    if isinstance(ran, Failure):
        return ENDLESS if ran.failure().status == "limit" else ERROR
    return Behaviour("output", ran.unwrap()[1].output)


def in_catalogue_order(mistakes: Collection[Mistake]) -> list[Mistake]:
    return [mistake for mistake in MISTAKES if mistake in mistakes]


def variant_of(mistakes: Collection[Mistake]) -> Variant:
    return combined(*[mistake.variant for mistake in in_catalogue_order(mistakes)])


def predicted(case: Case, mistakes: Mistakes) -> Behaviour:
    if not mistakes:
        return case.expected
    known = _predictions.setdefault(case, {})
    if mistakes not in known:
        # A mistake can lengthen a run without making it endless.
        budget = 2 * case.max_steps
        known[mistakes] = behaviour(case.program, case.stage, variant_of(mistakes), budget)
    return known[mistakes]

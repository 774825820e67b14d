"""What an implementation with some faults would do: the equations or the rules, under variants."""

from collections.abc import Collection

from returns.result import Failure

from denot.engine.guards import step_limit
from denot.kernel.variants import Variant
from denot.messages.problem import attempt
from denot.oracle.implementation.behaviour import (
    ACCEPTED,
    ANYTHING,
    ENDLESS,
    ERROR,
    REFUSED,
    Behaviour,
)
from denot.oracle.mistakes.mistake import Fault
from denot.oracle.mistakes.model import variant_of
from denot.oracle.suite.case import Case
from denot.semantics.equations import semantics, ρ0
from denot.semantics.state import σ0
from denot.typecheck.rules import type_error

Faults = frozenset[Fault]
# After these, a real implementation goes on with whatever its memory holds.
_UNCHECKED_ERRORS = ("stuck", "uninitialised", "out-of-bounds")


def predicted(case: Case, faults: Collection[Fault]) -> Behaviour:
    present = frozenset(fault for fault in faults if fault.site.role in case.roles)
    if not present:
        return case.expected
    if case.shorter:
        is_spared = predicted(case.shorter, present) == case.shorter.expected
        return case.expected if is_spared else ANYTHING
    if present not in case.predictions:
        case.predictions[present] = behaviour(case, variant_of(case.roles, present))
    return case.predictions[present]


def behaviour(case: Case, variant: Variant) -> Behaviour:
    if case.stage == "check":
        return REFUSED if type_error(case.program, variant) else ACCEPTED
    # A mistake can lengthen a run without making it endless.
    limit = step_limit(2 * case.max_steps)
    ran = attempt(lambda: semantics(variant, limit).C(case.program)(ρ0)(σ0))
    if not isinstance(ran, Failure):
        return Behaviour("output", ran.unwrap()[1].output)
    if ran.failure().status == "limit":
        return ENDLESS
    return ANYTHING if ran.failure().kind in _UNCHECKED_ERRORS and case.must_succeed else ERROR

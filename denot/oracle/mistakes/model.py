"""What an implementation with some faults would do: the equations or the rules, under variants."""

from collections.abc import Collection

from returns.result import Failure
from toolz import groupby

from denot.engine.guards import step_limit
from denot.kernel.variants import Variant, combined
from denot.messages.problem import attempt
from denot.oracle.implementation.behaviour import (
    ACCEPTED,
    ANYTHING,
    ENDLESS,
    ERROR,
    REFUSED,
    Behaviour,
)
from denot.oracle.mistakes.mistake import Fault, Marks, Operator, Site
from denot.oracle.suite.case import Case
from denot.semantics.equations import semantics, ρ0
from denot.semantics.state import σ0
from denot.typecheck.rules import type_error

Faults = frozenset[Fault]
NO_FAULTS: Faults = frozenset()
# After these, a real implementation goes on with whatever its memory holds.
_UNCHECKED_ERRORS = ("stuck", "uninitialised", "out-of-bounds")


def predicted(case: Case, faults: Collection[Fault]) -> Behaviour:
    present = frozenset(fault for fault in faults if fault.site.role in case.roles)
    if not present:
        return case.expected
    if present not in case.predictions:
        case.predictions[present] = behaviour(case, variant_of(case, present))
    return case.predictions[present]


def variant_of(case: Case, faults: Collection[Fault]) -> Variant:
    by_operator: dict[Operator, list[Fault]] = groupby(lambda fault: fault.operator, faults)
    variants = []
    for operator in sorted(by_operator, key=lambda operator: (operator.layer, operator.name)):
        phrases, sites = [], dict[int, list[Site]]()
        for fault in by_operator[operator]:
            for phrase in case.roles.get(fault.site.role, ()):
                phrases.append(phrase)
                sites.setdefault(id(phrase), []).append(fault.site)
        variants.append(operator.variant(Marks(phrases, sites)))
    return combined(*variants)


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

"""Every operator at every site is caught and located by the suite, or cannot be observed."""

from fnmatch import fnmatch

import pytest

from denot.oracle.diagnosis.charges import rule_of
from denot.oracle.mistakes import effects, sites, typing
from denot.oracle.mistakes.catalogue import MISTAKE_OF
from denot.oracle.report.quotation import quotations
from denot.oracle.suite.predictions import predicted
from denot.oracle.suite.written import all_cases
from denot.syntax.levels import rung
from tests.oracle.planted import FAULTS, Planted, named, tested

_COMMANDS = [*sites.BLOCKS, sites.LOOP_BODY, sites.SEQUENCE]
_RUN = [*sites.EXPRESSIONS, *sites.BODIES, *sites.ARGUMENTS, *sites.ARGUMENT_LISTS, *_COMMANDS]
_CHECK = [sites.TYPED_ECHO, *sites.TYPED_BRANCHES, *sites.TYPED_EXPRESSIONS, *sites.TYPED_COMMANDS]
PREMISES = {
    **dict.fromkeys([effects.store_dropped, effects.output_dropped], _RUN),
    **dict.fromkeys([typing.any_type, typing.skipped, typing.empty_context], _CHECK),
}
UNOBSERVABLE = {
    "store-dropped-statement": "no variable can then be read, as when SET or VAR is broken",
    "output-dropped-*-arguments": "no argument reads ω, so it is the same as dropping each one's",
    "any-type-if-statement-[yn]*": "a command has no type to compare, but its RETURN's",
    "any-type-while-body": "a command has no type to compare, but its RETURN's",
    "any-type-proc*-body": "it is return-ignored",
    "any-type-statement": "a command has no type to compare, but its RETURN's",
    "empty-context-[afp]*-body": "the parameters go too, so every such routine is refused",
    "empty-context-statement": "no name can then be used before the last command of a block",
}


def test_each_operator_is_at_every_premise_where_it_can_be_observed():
    absent = {f"{o.name}-{s.key}" for o, places in PREMISES.items() for s in places} - set(FAULTS)
    excused = {pattern: {n for n in absent if fnmatch(n, pattern)} for pattern in UNOBSERVABLE}
    assert all(excused.values())
    assert set().union(*excused.values()) == absent


def test_each_fault_has_a_witness_that_it_changes_and_a_premise_to_mark():
    witnesses = {}
    for case in all_cases():
        for name in case.witnesses:
            witnesses.setdefault(name, []).append(case)
    for name, fault in FAULTS.items():
        assert witnesses[name]
        assert all(predicted(case, [fault]) != case.expected for case in witnesses[name]), name
        (quoted,) = quotations([fault.site], MISTAKE_OF[fault].stage, "aps3")
        assert sum(is_marked for _, is_marked in quoted) >= 1


# Below aps3, the first breaks every vector, and with the second no program is ever refused.
NEED_APS3 = ("store-dropped-const-value", "any-expression-expression")


def is_located(fault):
    """At the lowest level that has a witness for it."""
    mistake = MISTAKE_OF[fault]
    level = min([case.level for case in all_cases() if fault.name in case.witnesses], key=rung)
    level = "aps3" if fault.name in NEED_APS3 else level
    report = tested(Planted(fault), mistake.stage, strict=True, level=level)
    places = {rule for finding in report.findings for rule in finding.rules}
    # Output that comes last first is read backwards, and then breaks no rule.
    broken = set() if mistake.id == "reversed-output" else {rule_of(fault, level)}
    return named(report) == {mistake.id} and places == broken


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.slow] * bool(n % 40)) for n, name in enumerate(FAULTS)],
)
def test_each_fault_is_located(name):
    assert is_located(FAULTS[name])

import random

import pytest

from denot.engine.settings import Settings
from denot.kernel.variants import around, combined
from denot.oracle.fuzzing.generator import Bounds, generate
from denot.oracle.implementation.behaviour import ACCEPTED, REFUSED
from denot.oracle.suite.terms import Terms, allowances
from denot.rules.books import evaluation_rules, typing_rules
from denot.semantics.functions import Part
from denot.semantics.primitives import quotient
from denot.syntax import tree
from denot.syntax.levels import LADDER
from denot.teaching.derivation.evaluation import trace_evaluation
from denot.teaching.derivation.typing import trace_typing
from tests.benchmarks.fuzzing import batch
from tests.oracle.planted import Planted, crash, faults, fuzzed, named, with_primitive


@pytest.mark.parametrize(
    "level", ["aps0", *[pytest.param(x, marks=pytest.mark.slow) for x in LADDER[1:]]]
)
def test_500_programs_fire_every_rule_of_their_level(level):
    made = batch(Bounds("run", level, strict=True), 1)
    assert made.thrown_away < 50
    for trace, book in [
        (trace_evaluation, evaluation_rules("static")),
        (trace_typing, typing_rules()),
    ]:
        unused = {rule.name for rule in book.at(level).rules}
        for case in made.cases:
            unused -= trace(case.program, Settings(level=level)).rule_names() if unused else set()
        assert not unused


@pytest.mark.slow
def test_programs_are_worth_running():
    cases = batch(Bounds("run", "aps3", strict=True), 1).cases
    nodes = [node for case in cases for node in tree.walk(case.program)]
    assert max(len(n.parameters) for n in nodes if isinstance(n, tree.Routine)) == 5
    assert any(isinstance(n, tree.Fun) and isinstance(n.type, tree.Arrow) for n in nodes)
    assert sum(any(n < 0 for n in case.expected.output) for case in cases) > 100
    assert sum(len(set(case.expected.output)) > 1 for case in cases) > 350


@pytest.mark.parametrize("stage", ["run", "check"])
@pytest.mark.parametrize("year", [2019, 2022])
def test_few_programs_are_thrown_away_for_an_open_point_or_an_allowance(stage, year):
    terms = Terms(allowed=allowances((), year))
    made = generate(Bounds(stage, lacking=terms.allowed | {"vector-variable"}), 100, 1)
    assert made.thrown_away < 25
    assert not any(map(terms.is_strict, made.cases))
    assert sum(bool(terms.excuse(case)) for case in made.cases) < 30


def test_the_seed_decides_the_programs():
    texts = [[case.text for case in generate(Bounds(), 20, seed).cases] for seed in (5, 5, 6)]
    assert texts[0] == texts[1] != texts[2]
    assert len(set(texts[0])) == 20


def test_an_ill_typed_program_comes_with_its_twin():
    cases = generate(Bounds("check"), 60, 1).cases
    spoilt = [case for case in cases if case.expected == REFUSED]
    assert len(spoilt) >= 25
    assert all(case.twin in cases and case.twin.expected == ACCEPTED for case in spoilt)


@around(Part.ARGUMENTS)
def third_and_fourth_confused(equation, sem, site):
    arguments = equation(sem, site)

    def confused(ρ, σ):
        values, σ = arguments(ρ, σ)
        is_alike = len(values) > 3 and type(values[2]) is type(values[3])
        return ([*values[:2], values[3], values[2], *values[4:]] if is_alike else values), σ

    return confused


@around(tree.While)
def at_most_one_turn(equation, sem, s):
    nothing = tree.Block((tree.Var(tree.Identifier("unused"), tree.INT),))
    return sem.S(tree.IfStatement(s.test, s.body, nothing))


FAULTS = {
    "sub loses its sign": with_primitive("sub", lambda a, b: abs(a - b)),
    "lt holds for equals": with_primitive("lt", lambda a, b: int(a <= b)),
    "div ignores a sign": with_primitive("div", lambda a, b: quotient(a, abs(b))),
    "arguments confused": third_and_fourth_confused,
    "a loop turns once": at_most_one_turn,
}


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_no_list_is_found_once_and_shrunk(fault):
    planted = Planted(variant=FAULTS[fault])
    (finding,) = fuzzed(
        planted, count=200 if fault.startswith(("arg", "div")) else 50, level="aps1"
    ).findings
    assert finding.id is None
    assert finding.example.tokens < 50
    assert planted.behaviour(finding.example) != finding.example.expected


@pytest.mark.slow
def test_the_search_goes_on_for_other_causes():
    variant = combined(FAULTS["div ignores a sign"], at_most_one_turn)
    report = fuzzed(Planted(*faults("eager-if"), variant=variant), count=300, level="aps1")
    assert sorted(str(finding.id) for finding in report.findings) == ["None", "None", "strict-if"]
    assert sum(len(finding.cases) for finding in report.findings) == report.failed


def test_what_is_known_to_be_broken_is_no_longer_generated():
    planted = Planted(quirk=lambda text, usual: crash("no") if "WHILE" in text else None)
    report = fuzzed(planted, count=50, level="aps1")
    assert named(report) == {"no-while"}
    assert all(result.passes for result in report.stages[0].results[5:])


def test_a_checkers_mistake_is_named_with_an_ill_typed_program():
    (finding,) = fuzzed(Planted(*faults("any-type-echo-value")), "check", 40, level="aps1").findings
    assert (finding.id, finding.example.tokens) == ("echo-any-type", 4)


def test_a_correct_implementation_gets_no_finding():
    assert fuzzed(Planted(), count=50).findings == []


def test_an_unsteady_implementation_is_reported_as_such():
    chance = random.Random(1)

    def quirk(text, usual):
        return crash("lost") if len(text) > 70 and chance.random() < 0.2 else None

    (finding,) = fuzzed(Planted(quirk=quirk), count=60, level="aps1").findings
    assert finding.id == "unsteady"

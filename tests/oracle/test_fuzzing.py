import random

import pytest

from denot.engine.settings import Settings
from denot.messages.limits import headroom
from denot.oracle.fuzzing.generator import Bounds, generate
from denot.oracle.fuzzing.search import Search
from denot.oracle.implementation.behaviour import ACCEPTED, ERROR, REFUSED, Observation
from denot.oracle.mistakes.catalogue import MISTAKES
from denot.oracle.mistakes.primitives import with_primitive
from denot.semantics.functions import Part
from denot.semantics.primitives import binary, quotient
from denot.syntax import tree
from denot.syntax.levels import LADDER
from denot.teaching.derivation.evaluation import trace_evaluation
from denot.teaching.derivation.evaluation_rules import evaluation_rules
from denot.teaching.derivation.typing import trace_typing
from denot.teaching.derivation.typing_rules import TYPING_RULES
from denot.variants import around, combined
from tests.benchmarks.fuzzing import SEEDS, batch, first_exposure
from tests.oracle.planted import BY_ID, Planted, named


@pytest.fixture(autouse=True)
def room():
    with headroom():
        yield


def searched(implementation, count=150, **bounds):
    search = Search(implementation, Bounds(**bounds))
    search.run(count, seed=7)
    return search.report()


@pytest.mark.parametrize("level", LADDER)
def test_500_programs_fire_every_rule_of_their_level(level):
    made = batch(Bounds("run", level, strict=True), 1)
    assert made.thrown_away < 50
    for trace, book in [
        (trace_evaluation, evaluation_rules("static")),
        (trace_typing, TYPING_RULES),
    ]:
        unused = {rule.name for rule in book.at(level).rules}
        for case in made.cases:
            unused -= trace(case.program, Settings(level=level)).rule_names() if unused else set()
        assert not unused


def test_programs_are_worth_running():
    cases = batch(Bounds("run", "aps3", strict=True), 1).cases
    nodes = [node for case in cases for node in tree.walk(case.program)]
    assert max(len(n.parameters) for n in nodes if isinstance(n, tree.Routine)) == 5
    assert any(isinstance(n, tree.Fun) and isinstance(n.type, tree.Arrow) for n in nodes)
    assert sum(any(n < 0 for n in case.expected.output) for case in cases) > 100
    assert sum(len(set(case.expected.output)) > 1 for case in cases) > 350


@pytest.mark.parametrize("seed", SEEDS)
def test_generated_programs_alone_expose_the_mistakes(seed):
    assert sum(first_exposure(mistake, seed) is not None for mistake in MISTAKES) >= 28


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
    "sub loses its sign": with_primitive("sub", binary("sub", lambda a, b: abs(a - b))),
    "lt holds for equals": with_primitive("lt", binary("lt", lambda a, b: a <= b)),
    "div ignores a sign": with_primitive("div", binary("div", lambda a, b: quotient(a, abs(b)))),
    "arguments confused": third_and_fourth_confused,
    "a loop turns once": at_most_one_turn,
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_no_list_is_found_once_and_shrunk(fault):
    (finding,) = searched(Planted(fault=FAULTS[fault]), 500).findings
    assert finding.mistake is None
    assert finding.example.tokens < 40
    assert Planted(fault=FAULTS[fault]).behaviour(finding.example) != finding.example.expected


def test_the_search_goes_on_for_other_causes():
    faults = combined(FAULTS["div ignores a sign"], at_most_one_turn, BY_ID["strict-if"].variant)
    report = searched(Planted(fault=faults), 300)
    assert len(report.findings) == 3
    assert named(report) == {"strict-if", None}
    assert sum(len(finding.cases) for finding in report.findings) == report.failed


def test_a_checkers_mistake_is_named_with_an_ill_typed_program():
    (finding,) = searched(Planted(BY_ID["echo-any-type"]), stage="check").findings
    assert (finding.mistake.id, finding.example.tokens) == ("echo-any-type", 4)


def test_a_correct_implementation_gets_no_finding():
    assert searched(Planted(), 50).findings == []


def test_an_unsteady_implementation_is_reported_as_such():
    class Unsteady(Planted):
        chance = random.Random(1)

        def observe(self, cases, timeout=None):
            for case in cases:
                yield Observation(ERROR if self.chance.random() < 0.2 else self.behaviour(case))

    (finding,) = searched(Unsteady(), 60).findings
    assert "differently on a second run" in finding.message
    assert finding.example.tokens < 30

import operator
import random

import pytest

from denot.messages.limits import headroom
from denot.oracle.diagnosis.examination import examine
from denot.oracle.implementation.behaviour import (
    ACCEPTED,
    ENDLESS,
    ERROR,
    REFUSED,
    Behaviour,
    Observation,
)
from denot.oracle.mistakes import order
from denot.oracle.mistakes.catalogue import MISTAKES
from denot.oracle.mistakes.primitives import with_primitive
from denot.oracle.suite.written import cases_for
from denot.semantics.dynamic import forgetting
from denot.semantics.functions import Part
from denot.semantics.primitives import binary
from denot.syntax import tree
from denot.variants import around
from tests.oracle.planted import BY_ID, Planted, named

# Each pair gives two accounts of one construct.
INCOMPATIBLE = [{"var-by-value", "var-copy-in-copy-out"}, {"dynamic-binding", "dynamic-procedures"}]


@pytest.fixture(autouse=True)
def room():
    with headroom():
        yield


def report_on(implementation, stage="run", strict=True, level="aps3"):
    return examine(implementation, cases_for(stage, level), strict)


class Lacking(Planted):
    def __init__(self, lacks, *mistakes, does=ERROR):
        super().__init__(*mistakes)
        self.lacks, self.does = lacks, does

    def observe(self, cases, timeout=None):
        return (Observation(self.does if self.lacks(c) else self.behaviour(c)) for c in cases)


@pytest.mark.parametrize("stage", ["run", "check"])
def test_a_correct_implementation_gets_no_finding(stage):
    report = report_on(Planted(), stage)
    assert (report.failed, report.findings, report.skipped) == (0, [], [])


@pytest.mark.parametrize("mistake", MISTAKES, ids=lambda mistake: mistake.id)
def test_a_mistake_alone_is_named_and_no_other(mistake):
    report = report_on(Planted(mistake), mistake.stage)
    assert named(report) == {mistake.id}
    assert report.findings[0].example.singles_out == mistake.id
    if mistake.strict:
        lenient = report_on(Planted(mistake), strict=False)
        assert (lenient.failed, bool(lenient.skipped)) == (0, True)


def seeded_sets(count):
    chance, sets = random.Random(2009), []
    while len(sets) < count:
        stage = chance.choice(MISTAKES).stage
        planted = chance.sample([m for m in MISTAKES if m.stage == stage], 2 + len(sets) % 2)
        if not any(pair <= {mistake.id for mistake in planted} for pair in INCOMPATIBLE):
            sets.append(planted)
    return sets


def is_named_exactly(planted):
    """The planted set, or a smaller one that behaves alike on every case."""
    report = report_on(Planted(*planted), planted[0].stage)
    if None in named(report):
        return False
    found = Planted(*[BY_ID[name] for name in named(report)])
    alike = all(
        found.behaviour(case) == seen.behaviour for case, seen in report.evidence.seen.items()
    )
    return alike and len(named(report)) <= len(planted)


@pytest.mark.parametrize("start", range(0, 200, 50))
def test_pairs_and_triples_are_named_exactly(start):
    missed = [ms for ms in seeded_sets(200)[start : start + 50] if not is_named_exactly(ms)]
    assert len(missed) <= 2, [[mistake.id for mistake in ms] for ms in missed]


@pytest.mark.parametrize(
    ("lacks", "does", "message"),
    [
        (lambda c: "IF " in c.text, ERROR, "Every program with the statement `IF` fails."),
        (lambda c: "vset" in c.text, ERROR, "Every program with the primitive `vset` fails."),
        (lambda c: "(vec (vec" in c.text, ERROR, "Every program with nested vectors fails."),
        (
            lambda c: c.text.count("alloc") > 1,
            ENDLESS,
            "Every program with a second `alloc` fails.",
        ),
        (lambda c: "adr" in c.text, Behaviour("output"), "Every program with `adr` fails."),
        (lambda c: c.level in ("aps2", "aps3"), ERROR, "Nothing above aps1a works."),
    ],
)
def test_what_is_missing_comes_first_and_hides_no_mistake(lacks, does, message):
    report = report_on(Lacking(lacks, BY_ID["strict-and-or"], does=does), strict=False)
    assert [finding.message for finding in report.findings[:-1]] == [message]
    assert report.findings[-1].mistake.id == "strict-and-or"
    assert sum(len(finding.cases) for finding in report.findings) == report.failed


def test_a_missing_div_is_not_taken_for_eager_evaluation():
    assert named(report_on(Lacking(lambda case: "div" in case.text))) == {None}


def only_abstractions(equation, sem, f):
    return forgetting(equation, sem, f) if isinstance(f, tree.Abstraction) else equation(sem, f)


@pytest.mark.parametrize(
    "fault",
    [
        with_primitive("sub", binary("sub", lambda a, b: b - a)),
        with_primitive("lt", binary("lt", lambda a, b: int(a <= b))),
        with_primitive("div", binary("div", lambda a, b: -(-a // b))),
        with_primitive("div", binary("div", operator.mod)),
        around(tree.And)(order._operands_first),
        around(Part.CLOSURE)(only_abstractions),
    ],
)
def test_a_fault_that_is_in_no_list_accuses_nobody(fault):
    assert named(report_on(Planted(fault=fault))) == {None}


def test_refusing_everything_is_never_a_right_refusal():
    assert report_on(Lacking(lambda case: True, does=REFUSED), "check").passed == 0


def test_accepting_everything_suggests_reject_and_accuses_nobody():
    (finding,) = report_on(Lacking(lambda case: True, does=ACCEPTED), "check").findings
    assert finding.mistake is None
    assert "--reject" in finding.advice

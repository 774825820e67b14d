"""The oracle finds nothing against an implementation that follows its course to the letter."""

import json
import sys

import pytest

from denot.oracle.implementation.behaviour import STAGES, Run
from denot.oracle.suite.own_programs import own_case
from denot.oracle.suite.terms import Terms, allowances
from tests.helpers import cli
from tests.oracle import formulary
from tests.oracle.planted import fuzzed, named, tested

COURSES = [
    (year, level)
    for year in (2022, 2019)
    for level in formulary.LEVELS
    if (year, level) != (2019, "aps1a")
]
PROCEDURE = "PROC p [x:int] [ECHO x]"
VECTORS = "CONST v (vec int) (alloc 1); SET (nth v 0) 1; CONST w (vec int) (alloc 2)"
MAY_RETURN = "WHILE b [RETURN 1]"


class StandIn:
    def __init__(self, year, level):
        self.year, self.level = year, level

    def run(self, adapter, texts):
        for text in texts:
            yield Run(*formulary.outcome(adapter.stage, self.level, self.year, text))


@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.parametrize(("year", "level"), COURSES)
def test_it_passes_the_suite(year, level, stage):
    report = tested(StandIn(year, level), stage, level=level, allowed=allowances((), year))
    assert (report.failed, report.findings) == (0, [])
    assert report.passed > 2 * len(report.skipped)


@pytest.mark.parametrize(("count", "seed"), [(25, 1), pytest.param(100, 2, marks=pytest.mark.slow)])
@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.parametrize(("year", "level"), COURSES)
@pytest.mark.slow
def test_it_passes_generated_programs(year, level, stage, count, seed):
    terms = {"level": level, "allowed": allowances((), year)}
    report = fuzzed(StandIn(year, level), stage, count, seed, **terms)
    assert (report.failed, report.findings) == (0, [])
    assert report.passed > count / 2


@pytest.mark.parametrize(
    ("level", "stage", "ids"),
    [
        ("aps0", "run", {"strict-and-or"}),
        ("aps1a", "check", {"set-on-constant", "no-var-parameter"}),
        pytest.param(
            "aps3",
            "run",
            {"strict-and-or", "no-var-parameter", "no-vset", "any-alloc-size"},
            marks=pytest.mark.slow,
        ),
        pytest.param(
            "aps3",
            "check",
            {"set-on-constant", "no-var-parameter", "no-vset"},
            marks=pytest.mark.slow,
        ),
    ],
)
def test_without_its_year_the_old_one_is_told_to_give_it(level, stage, ids):
    report = tested(StandIn(2019, level), stage, level=level)
    assert named(report) == ids
    assert all("add `--year 2019`" in finding.other_year for finding in report.findings)


@pytest.mark.parametrize(
    ("level", "stage", "text"),
    [
        ("aps1a", "run", "[CONST var int 1; ECHO var]"),
        ("aps2", "check", "[FUN f int [vec:int] vec; ECHO 1]"),
        ("aps2", "run", f"[{VECTORS}; SET (nth w (len (vset v 0 2))) 5; ECHO (nth v 0)]"),
        ("aps2", "check", f"[{PROCEDURE}; ECHO (len (vset (alloc 1) 0 (p 1)))]"),
        ("aps3", "check", f"[{PROCEDURE}; PROC q [x:int] [RETURN (p x)]; ECHO 1]"),
        ("aps3", "check", f"[{PROCEDURE}; RETURN ((if true p p) 1)]"),
        ("aps3", "check", "[RETURN (nth (alloc 1) 0)]"),
        *[
            ("aps3", "check", f"[FUN f int [b:bool] [{statement}; RETURN 3]; ECHO 1]")
            for statement in (
                f"WHILE b [{MAY_RETURN}; ECHO 2]",
                f"WHILE b [{MAY_RETURN}; {MAY_RETURN}]",
                f"IF b [ECHO 2] [{MAY_RETURN}]",
                f"IF b [RETURN 2] [{MAY_RETURN}]",
            )
        ],
    ],
)
def test_where_the_formulary_and_denot_part_only_strict_holds(level, stage, text):
    case = own_case(text.encode(), "mine.aps", stage, level)
    output, _, code = formulary.outcome(stage, level, 2022, text)
    echoes = tuple(map(int, output.split()))
    assert (code == 0, echoes) != (case.must_succeed, case.expected.output)
    assert Terms(level).excuse(case)
    assert not Terms(level, strict=True).excuse(case)


def test_a_procedure_for_a_value_is_refused_by_the_formulary_too():
    text = f"[{PROCEDURE}; ECHO (p 1)]"
    assert formulary.outcome("check", "aps3", 2022, text)[2] == 1
    assert not Terms().excuse(own_case(text.encode(), "mine.aps", "check", "aps3"))


@pytest.mark.slow
def test_under_strict_every_finding_is_marked_as_our_reading():
    report = tested(StandIn(2022, "aps3"), "check", strict=True)
    assert report.findings
    assert all(finding.is_strict for finding in report.findings)


@pytest.mark.parametrize("stage", STAGES)
@pytest.mark.slow
def test_from_the_command_line(stage):
    command = [sys.executable, "-IS", formulary.__file__, stage, "aps2", "2019"]
    flags = ["--level", "aps2", "--stage", stage, "--year", "2019", "--count", "10", "--seed", "1"]
    ran = cli("fuzz", *flags, "--json", "--", *command)
    found = json.loads(ran.out)
    assert (ran.code, found["failed"], found["passed"] + found["skipped"]) == (0, 0, 10)

"""The scale, on implementations that run in this process."""

import csv
import io
from dataclasses import replace
from functools import cache
from itertools import combinations
from pathlib import Path
from random import Random

import pytest

from denot.kernel.room import headroom
from denot.oracle.configuration import BadConfiguration, Configuration
from denot.oracle.grading import scale
from denot.oracle.grading.course import course_of, own_cases
from denot.oracle.grading.record import Count, Mark, Part, Points, Record, Section
from denot.oracle.grading.score import FLOOR, points, rounded_losses, score, share
from denot.oracle.grading.spreadsheet import as_csv
from denot.oracle.grading.wording import class_remarks
from denot.oracle.implementation.behaviour import STAGES
from denot.oracle.mistakes.catalogue import MISTAKES, MODELLED
from denot.oracle.suite.predictions import predicted
from denot.oracle.suite.terms import Terms
from denot.syntax import tree
from denot.syntax.levels import LADDER
from tests.oracle.mutants.mutant import Mutant
from tests.oracle.mutants.population import mixtures
from tests.oracle.mutants.score import report_on
from tests.oracle.planted import Planted, tested


def course(level=None, year=None, **grade):
    return course_of(Configuration(level, year, grade=grade), Path("/class"))


@cache
def held(stage, level):
    terms = Terms(level, declares_vectors=False)
    return [case for case in own_cases(stage, level) if not terms.excuse(case)]


def marked(stage, level, fails):
    """`fails` says whether a program gets a wrong answer."""
    with headroom():
        verdicts = {
            case: "a cause" if fails(case) or (case.twin and fails(case.twin)) else None
            for case in held(stage, level)
        }
        return Mark(level, stage, "graded", ".", parts=scale.parts(stage, level, verdicts))


def making(*mistakes):
    faults = [fault for mistake in mistakes for fault in mistake.faults]
    return lambda case: predicted(case, faults) != case.expected


def recorded(report, levels):
    (stage,) = report.stages
    spellings = sorted({f.id for f in stage.findings if f.is_spelling})
    marks = [scale.marked(stage, level, ".", Terms()) for level in levels]
    return Record(
        "ada", marks, spellings=spellings, sections=[Section(".", levels, report.as_json(), {})]
    )


def test_the_manuals_example():
    def part(weight, passed, failed):
        return Part("", weight, [Count(None, True, passed), Count("a cause", True, failed)])

    marks = [
        Mark("aps0", "run", "graded", ".", parts=[part(0.8, 90, 0), part(0.2, 15, 5)]),
        Mark("aps0", "check", "graded", ".", parts=[part(1, 90, 0)]),
        Mark("aps1", "run", "graded", ".", parts=[part(1, 90, 0)]),
        Mark("aps1", "check", "no-command", "."),
    ]
    record = Record("ada", marks, spellings=["no-negative-literal"])
    assert score(record, course(weights={"aps0": 8, "aps1": 12})) == 13.4


@pytest.mark.parametrize("lost", [tree.Definition, tree.Const])
def test_an_evaluator_that_loses_its_definitions_earns_under_40_percent(lost):
    def crashes(case):
        nodes = list(tree.walk(case.program))
        names = {node.name for node in nodes if isinstance(node, lost)}
        return any(isinstance(node, tree.Name) and node.name in names for node in nodes)

    assert 0.2 < share(marked("run", "aps0", lambda c: c.must_succeed and crashes(c))) < 0.4


def test_dynamic_binding_earns_at_most_75_percent():
    assert 0.5 < share(marked("run", "aps0", making(MISTAKES["dynamic-binding"]))) <= 0.75


@pytest.mark.parametrize("mistake", [m for m in MODELLED if m.is_corner], ids=lambda m: m.id)
def test_a_corner_costs_under_3_percent(mistake):
    assert 0.97 < min(share(marked(mistake.stage, level, making(mistake))) for level in LADDER) < 1


@pytest.mark.parametrize("stage", STAGES)
def test_every_part_of_the_scale_has_cases_and_a_right_answer_earns_all(stage):
    for level in LADDER:
        mark = marked(stage, level, lambda case: False)
        assert {part.name for part in mark.parts} - {scale.CORNERS} == set(
            scale.entries(stage, level)
        )
        assert share(mark) == 1


@pytest.mark.parametrize(("stage", "accepts"), [("check", True), ("check", False), ("run", False)])
def test_one_answer_to_everything_earns_nothing(stage, accepts):
    assert share(marked(stage, "aps0", lambda case: case.must_succeed != accepts)) == 0


@pytest.mark.parametrize("refuses", [False, True])
def test_the_teacher_is_told_of_a_stage_that_earns_nothing(refuses):
    record = Record("ada", [marked("check", "aps0", lambda c: not (c.must_succeed or refuses))])
    remarks = class_remarks([record], course("aps0", stages=["check"]), None, ["ada"])
    assert remarks == ["The checker of ada earns nothing: check its command."] * (not refuses)


def lowered_by_a_fix(bugs, mark_of):
    """Every way to fix one bug, in every subset of the bugs."""
    subsets = [s for size in range(len(bugs) + 1) for s in combinations(bugs, size)]
    marks = {frozenset(subset): mark_of(subset) for subset in subsets}
    assert marks[frozenset()] > marks[frozenset(bugs)]
    return [(s, bug) for s in marks for bug in s if marks[s - {bug}] < marks[s]]


def mark_from_cases(stage, fails):
    return sum(share(marked(stage, level, fails)) for level in LADDER)


@pytest.mark.parametrize(
    "seed", [0, 1, *[pytest.param(n, marks=pytest.mark.slow) for n in range(2, 10)]]
)
def test_fixing_a_known_mistake_never_lowers_a_mark(seed):
    stage = STAGES[seed % 2]
    bugs = Random(seed).sample([m for m in MODELLED if m.stage == stage], 3)
    assert not lowered_by_a_fix(bugs, lambda some: mark_from_cases(stage, making(*some)))


@pytest.mark.slow
@pytest.mark.parametrize("index", range(2))
def test_fixing_a_bug_in_the_source_never_lowers_a_mark(index):
    edits = mixtures("development")[index][:3]
    terms = course(stages=[edits[0].stage])

    def mark_of(some):
        with headroom():
            return score(recorded(report_on(Mutant(edits[0].stage, some)), LADDER), terms)

    assert not lowered_by_a_fix(edits, mark_of)


def test_the_costs_add_up_and_the_teacher_can_set_them():
    mistakes = ["dynamic-binding", "strict-and-or", "first-parameter-wins"]
    with headroom():
        planted = Planted(*[fault for id in mistakes for fault in MISTAKES[id].faults])
        record = recorded(tested(planted, level="aps0"), ["aps0"])

    def costs(record=record, **given):
        terms = course("aps0", stages=["run"], costs={k.replace("_", "-"): given[k] for k in given})
        lost = rounded_losses(record, terms)
        assert sum(round(100 * each) for each in lost.values()) == 2000 - round(
            100 * score(record, terms)
        )
        return lost

    usual = costs()
    assert list(usual) == mistakes and all(usual.values())
    assert costs(dynamic_binding=4, echo_any_type=9) == pytest.approx(
        usual | {"dynamic-binding": 4}, abs=0.011
    )
    assert (
        costs(dynamic_binding=0, strict_and_or=0, first_parameter_wins=1.5)["first-parameter-wins"]
        == 1.5
    )
    assert costs(dynamic_binding=30)[FLOOR] < -10
    spelt = replace(record, spellings=["no-negative-literal"])
    assert costs(spelt)["no-negative-literal"] == 0.2
    assert costs(spelt, no_negative_literal=0)["no-negative-literal"] == 0


def test_a_level_that_cannot_be_read_earns_nothing():
    planted = Planted(dialect=lambda text: None if "RETURN" in text else text)
    with headroom():
        (report,) = tested(planted, "check", own_cases("check", "aps3")).stages
        assert share(scale.marked(report, "aps3", ".", Terms())) == 0


def test_an_optional_construct_that_is_half_done_costs_nothing():
    planted = Planted(*MISTAKES["vector-in-variable-missed"].faults)
    cases = [case for case in own_cases("run", "aps2") if not case.witnesses]
    with headroom():
        (report,) = tested(planted, "run", cases, level="aps2").stages
        assert report.findings and share(scale.marked(report, "aps2", ".", Terms())) == 1


def test_the_points_of_format_1_keep_their_meaning():
    cases = own_cases("run", "aps3")
    witness, plain = (next(c for c in cases if bool(c.witnesses) is w) for w in (True, False))
    assert points("run", {witness: False, plain: True}) == [Points("all", 4, 5)]


def test_spellings_take_no_score_below_zero():
    record = Record("ada", [Mark("aps0", "run", "no-build")], spellings=["a", "b"])
    assert str(score(record, course("aps0", stages=["run"]))) == "0.0"


def test_levels_share_20_where_no_weight_is_given():
    assert course("aps2").weights == {"aps0": 5, "aps1": 5, "aps1a": 5, "aps2": 5}
    assert (list(course("aps1a").weights), course("aps1a").total) == (["aps0", "aps1", "aps1a"], 20)
    assert list(course("aps1-2017").weights) == ["aps0", "aps1", "aps1-2017"]
    assert course(weights={"aps1": 3, "aps0": 4}).terms.level == "aps1"


def test_a_level_with_no_case_is_not_marked():
    without = Configuration("aps1a", allow=("no-var-parameter", "no-adr"))
    assert list(course_of(without, Path()).weights) == ["aps0", "aps1"]
    with pytest.raises(BadConfiguration, match="aps2 cannot have a weight, as aps1 lacks it"):
        course("aps1", weights={"aps2": 1})


def test_a_relative_wrap_is_the_teachers_file():
    assert course("aps0", wrap=("./jail", "./x")).wrap == ("/class/jail", "./x")


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        (" @SUM(A1)", "' @SUM(A1)"),
        ("-2+3", "'-2+3"),
        ("\t=1", "\\t=1"),
        ("a;=1+1", "a;'=1+1"),
        ("Zo\udce9", "Zoé"),
        ("Zo\udcc3\udca9", "Zoé"),
        ("007", "'007"),
        ("1-2", "'1-2"),
        ("3701234", "3701234"),
        ('Zoé, "Léa"; Jean-Luc', 'Zoé, "Léa"; Jean-Luc'),
    ],
)
@pytest.mark.parametrize("is_french", [False, True])
def test_a_name_stays_text_in_the_spreadsheet(name, cell, is_french):
    record = Record(name, [Mark("aps0", "run", "graded", ".", [Points("all", 5, 8)])])
    text = as_csv([record], course("aps0", stages=["run"]), is_french)
    _, row = csv.reader(io.StringIO(text), delimiter=";" if is_french else ",")
    assert row[:4] == [cell, "graded", "12,5" if is_french else "12.5", "20"]


@pytest.mark.parametrize("name", ["aps0.py", "aps0.rules"])
def test_a_change_to_denot_changes_the_fingerprint_of_the_course(name, tmp_path, monkeypatch):
    module = "denot.oracle.grading.course"
    monkeypatch.setattr(f"{module}.__file__", str(tmp_path / "oracle/grading/course.py"))
    (tmp_path / name).write_text("one release")
    before = course_of(Configuration(level="aps0"), tmp_path).fingerprint
    assert course_of(Configuration(level="aps0"), tmp_path).fingerprint == before
    (tmp_path / name).write_text("the next")
    assert course_of(Configuration(level="aps0"), tmp_path).fingerprint != before

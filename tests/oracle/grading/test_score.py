import csv
import io
import json
from pathlib import Path

import pytest

from denot.oracle.configuration import BadConfiguration, Configuration
from denot.oracle.grading.course import course_of, own_cases
from denot.oracle.grading.pages import class_page
from denot.oracle.grading.record import Mark, Points, Record, record_from
from denot.oracle.grading.score import points, score, share
from denot.oracle.grading.spreadsheet import as_csv


def course(level=None, year=None, **grade):
    return course_of(Configuration(level, year, grade=grade), Path("/class"))


def marked(stage, level, passes):
    passing = {case: passes(case) for case in own_cases(stage, level)}
    return Mark(level, stage, "graded", ".", points(stage, passing))


def test_the_manuals_example():
    marks = [
        Mark("aps0", "run", "graded", ".", [Points("all", 90, 100)]),
        Mark("aps0", "check", "graded", ".", [Points("", 50, 50), Points("", 16, 20)]),
        Mark("aps1", "run", "graded", ".", [Points("all", 75, 100)]),
        Mark("aps1", "check", "no-command", "."),
    ]
    record = Record("ada", marks, spellings=["no-negative-literal"])
    assert score(record, course(weights={"aps0": 8, "aps1": 12})) == 11.1


def test_a_witness_is_worth_a_quarter_of_a_case():
    cases = own_cases("run", "aps3")
    witness, plain = (next(c for c in cases if bool(c.witnesses) is w) for w in (True, False))
    assert points("run", {witness: False, plain: True}) == [Points("all", 4, 5)]


@pytest.mark.parametrize(("stage", "accepts"), [("check", True), ("check", False), ("run", False)])
def test_one_answer_to_everything_earns_nothing(stage, accepts):
    assert share(marked(stage, "aps0", lambda case: case.must_succeed == accepts)) == 0


@pytest.mark.parametrize("refuses", [False, True])
def test_the_teacher_is_told_of_a_stage_that_earns_nothing(refuses):
    record = Record("ada", [marked("check", "aps0", lambda case: case.must_succeed or refuses)])
    page = class_page([record], course("aps0", stages=["check"]), [], [])
    assert ("another build or command may help" in page) != refuses


def test_spellings_take_no_score_below_zero():
    record = Record("ada", [Mark("aps0", "run", "no-build")], spellings=["a", "b"])
    assert score(record, course("aps0", stages=["run"])) == 0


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


def test_a_record_of_format_1_opens():
    stored = json.loads(Path(__file__).with_name("format-1.json").read_text(encoding="utf-8"))
    record = record_from(stored)
    assert (record.status, record.spellings) == ("graded", ["no-negative-literal"])
    assert score(record, course("aps0")) == stored["score"] == 9.8

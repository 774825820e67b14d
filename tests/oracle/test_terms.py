"""A student is held only to the rules of their course."""

import json
import re

import pytest

import denot
from denot.oracle.suite.fairness import case_of
from denot.oracle.suite.terms import IDS, Terms, allowances, year_that_allowed
from tests.helpers import cli
from tests.oracle.planted import Planted, faults, named, tested

RELEASED = """place-before-value dynamic-binding dynamic-procedures outer-name-wins fun-is-recursive
unshadowable-primitives primitives-not-values strict-and-or strict-if floor-division
right-to-left-arguments argument-effects-lost reversed-output loop-output-lost
closure-copies-variables const-aliases-variable var-by-value var-copy-in-copy-out vectors-copied
vset-write-lost any-alloc-size return-does-not-leave block-scope-leak set-on-constant adr-optional
if-branches-unchecked arity-unchecked echo-any-type missing-return-accepted shadowed-type-visible"""
VECTOR = "CONST v (vec int) (alloc 2); SET (nth v 0) 0"
SOMETIMES = "IF b [RETURN 1] [ECHO 0]"


def test_the_ids():
    assert set(RELEASED.split()) <= set(IDS)
    assert all(re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)+|unsteady", id) for id in IDS)
    assert allowances((), 2019) | allowances((), 2021) <= set(IDS)
    assert not allowances((), 2022) | allowances((), 2030)


@pytest.mark.parametrize(
    "text",
    [
        "[ECHO (div -7 2)]",
        "[VAR x int; ECHO x]",
        f"[{VECTOR}; ECHO (nth v 2)]",
        "[ECHO ((if true add sub) 1 2)]",
        "[CONST len int 1; ECHO 1]",
        "[PROC t [q:(int -> void)] [CALL q 1]; ECHO 1]",
        "[CONST v (vec (int -> int)) (alloc 1); ECHO 1]",
        "[ECHO (len (vset (alloc 1) 0 [x:int]x))]",
        "[ECHO (len (alloc 0))]",
        f"[{VECTOR}; PROC p [var x:int] [ECHO x]; CALL p (adr (nth v 0))]",
        "[FUN f int [var x:int] [RETURN x]; ECHO 1]",
        "[FUN f int [x:int] [RETURN x]; ECHO ((if true f f) 1)]",
        f"[FUN f int [b:bool] [WHILE b [{SOMETIMES}; ECHO 2]; RETURN 3]; ECHO 1]",
        f"[FUN f int [b:bool] [IF b [RETURN 2] [{SOMETIMES}]; RETURN 3]; ECHO 1]",
        f"[FUN f int [b:bool] [IF b [ECHO 2] [{SOMETIMES}]; RETURN 3]; ECHO 1]",
    ],
)
def test_an_open_point_needs_strict(text):
    assert Terms().is_strict(case_of(denot.parse(text).unwrap(), "run"))


def test_the_points_that_are_held_even_so():
    def case(text, stage="run"):
        return case_of(denot.parse(text).unwrap(), stage)

    assert not Terms().is_strict(case("[ECHO (len (alloc -1))]"))
    order = case(f"[{VECTOR}; SET (nth v (nth v 0)) (len (vset v 0 1)); ECHO (nth v 0)]")
    assert (Terms("aps2").is_strict(order), Terms("aps3").is_strict(order)) == (True, False)
    variable = "[VAR v (vec int); ECHO 1]"
    assert not Terms().is_strict(case(variable))
    assert Terms(declares_vectors=False).is_strict(case(variable))
    assert Terms().is_strict(case(variable, "check"))


def test_an_evaluator_that_declares_no_vector_variable_is_not_held_to_one():
    planted = Planted(dialect=lambda text: None if re.search(r"VAR \w \(vec", text) else text)
    report = tested(planted, level="aps2")
    assert not report.failed
    assert any("`VAR` of a vector type" in skip.reason for skip in report.skipped)


def test_under_an_allowance_either_behaviour_passes_and_the_rest_is_still_tested():
    terms = {"level": "aps1", "allowed": allowances(["strict-and-or"], None)}
    eager = tested(Planted(*faults("eager-(and|or)", "leak-while-body")), **terms)
    lazy = tested(Planted(), **terms)
    assert (named(eager), lazy.failed) == ({"block-scope-leak"}, 0)
    assert sum("strict-and-or" in skip.reason for skip in eager.skipped) == 4


def test_a_finding_that_a_year_allowed_says_so():
    (finding,) = tested(Planted(*faults("eager-(and|or)")), level="aps0").findings
    assert finding.other_year.endswith("This was the rule from 2018 to 2020: add `--year 2019`.")


@pytest.mark.parametrize(
    ("words", "said"),
    [(["--allow", "strict-and"], "`strict-and-or`?")],
)
@pytest.mark.parametrize("command", [["test", "true"], ["fuzz", "true"], ["suite", "unwritten"]])
def test_an_unknown_allowance_is_a_usage_error(command, words, said):
    ran = cli(*command, *words)
    assert (ran.code, said in ran.err) == (2, True)


def test_a_year_that_is_given_brings_no_hint_about_another():
    (finding,) = tested(Planted(*faults("eager-(and|or)")), level="aps0", year=2023).findings
    assert not finding.other_year


def test_a_year_before_2018_is_read_as_2018_with_a_note():
    assert allowances((), 2016) == allowances((), 2018)
    (note,) = tested(Planted(), level="aps0", year=2016).notes
    assert note.endswith("2016 is read as 2018.")


def test_the_suite_of_a_year_leaves_out_what_it_allowed(tmp_path):
    ran = cli("suite", "--year", "2019", tmp_path)
    assert (ran.code, "left out" in ran.err) == (0, True)
    assert not any(
        re.search(r"vset|adr|var \w", path.read_text()) for path in tmp_path.rglob("*.aps")
    )
    for path in tmp_path.glob("check/*/*.json"):
        twin = json.loads(path.read_text())["twin"]
        assert not twin or path.with_name(twin).exists()


def test_a_rule_of_two_periods_gives_the_flag_of_each():
    assert year_that_allowed("no-vset").endswith(
        "from 2018 to 2020: add `--year 2019`. It also was in 2021: add `--year 2021`."
    )


def test_a_course_that_lacks_a_construct_does_not_excuse_accepting_it_ill_typed():
    planted = Planted(*faults("any-name-.*"))
    report = tested(planted, "check", level="aps0", allowed=allowances((), 2021))
    assert named(report) == {"upper-case-name-unchecked"}

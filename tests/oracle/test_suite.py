"""The suite's expectations were written from the rules. Here the equations are held to them."""

import json

import pytest

import denot
from denot.engine.settings import Settings
from denot.oracle.suite.fairness import case_of
from denot.oracle.suite.written import all_cases
from denot.rules.books import evaluation_rules, typing_rules
from denot.syntax.levels import LEVELS
from denot.teaching.derivation.evaluation import trace_evaluation
from denot.teaching.derivation.typing import trace_typing
from tests.helpers import cli


def trace(case):
    derive = trace_typing if case.stage == "check" else trace_evaluation
    return derive(case.program, Settings(level=case.level))


def test_the_suite_is_large_and_says_nothing_twice():
    cases = all_cases()
    assert sum(case.stage == "run" for case in cases) >= 300
    assert len({case.name for case in cases}) == len(cases)
    runs = [case.text for case in cases if case.stage == "run"]
    assert len(set(runs)) == len(runs)


@pytest.mark.parametrize("level", LEVELS)
def test_the_cases_of(level):
    for case in all_cases():
        if case.level == level:
            check_case(case)


def test_a_well_typed_case_is_safe_to_run():
    for case in all_cases():
        if case.expected.kind == "accepted":
            assert case_of(case.program, "run").must_succeed, case.name


def test_a_long_run_gives_what_it_expects():
    (case,) = [case for case in all_cases(with_long_runs=True) if case.shorter]
    assert case_of(case.program, "run", is_small=False).expected == case.expected


def check_case(case):
    assert denot.parse(case.text, level=case.level).unwrap()
    assessed = case_of(case.program, case.stage, level=case.level)
    assert assessed.expected == case.expected
    assert case.stage == "check" or case.level in (assessed.level, "aps1-2017")
    if case.stage == "run" or case.must_succeed:
        assert case.points == assessed.points
    # The rule checker has the last word on a witness, whose expectation the equations gave.
    derived = trace(case)
    assert derived.rule_names() or derived.error
    assert bool(derived.error) != case.must_succeed
    if case.expected.kind == "output":
        assert derived.root.after.output == case.expected.output
    if (case.stage == "run" or case.twin) and not case.witnesses:
        traces = [trace(one) for one in (case, case.twin) if one]
        used = set().union(*[derived.rule_names() for derived in traces])
        assert set(case.rules) <= used | {derived.error.rule for derived in traces if derived.error}


@pytest.mark.parametrize(
    ("stage", "book"), [("run", evaluation_rules("static")), ("check", typing_rules())]
)
def test_every_rule_is_used_by_some_derivation(stage, book):
    used = set()
    for case in all_cases():
        if case.stage == stage and case.must_succeed:
            derived = trace(case)
            rules = map(derived.book.rule_of, derived.root.walk())
            used |= {(rule.name, rule.phrase, rule.since) for rule in rules}
    assert used == {(rule.name, rule.phrase, rule.since) for rule in book.rules}


def test_the_suite_is_written_out_and_overwrites_only_its_own_files(tmp_path):
    assert cli("suite", tmp_path, "--level", "aps0").code == 0
    assert not (tmp_path / "run/aps1").exists()
    assert cli("suite", tmp_path).code == 0
    assert len(list(tmp_path.rglob("*.aps"))) == len(all_cases(with_long_runs=True))
    assert (tmp_path / "run/aps0/add.aps").read_text() == "[ECHO (add 3 4)]\n"
    assert json.loads((tmp_path / "run/aps0/add.json").read_text()) == {
        "format": 1,
        "stage": "run",
        "level": "aps0",
        "rules": ["PRIM2"],
        "strict": False,
        "expect": "output",
        "output": [7],
        "twin": None,
    }
    (tmp_path / "run/aps0/add.aps").write_text("mine")
    (tmp_path / "run/aps0/sub.aps").unlink()
    ran = cli("suite", tmp_path)
    assert (ran.code, "add.aps" in ran.err) == (2, True)
    assert (tmp_path / "run/aps0/add.aps").read_text() == "mine"
    assert not (tmp_path / "run/aps0/sub.aps").exists()

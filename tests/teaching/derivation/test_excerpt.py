import json

import pytest

import denot
from tests.helpers import cli, saved

PROGRAM = """[ VAR x int; VAR y int; CONST k int 1; CONST k int 2;
  PROC p [n:int] [SET y (add n k)];

  SET x 12; CALL p 32; CALL p 0;
  IF false [ECHO 1] [ECHO (div 1 0)];
  ECHO 3 ]"""


@pytest.fixture
def at(tmp_path):
    return lambda *words: cli("explain", saved(tmp_path, PROGRAM), "--at", *words)


def test_one_phrase_the_first_time_with_its_environment_and_store_flat(at):
    ran = at("2:19", "--format", "json")
    found = json.loads(ran.out)
    assert (ran.code, found["judgement"]) == (0, "ρ1, σ1, ε ⊢ SET y (add n k) ⇝ σ2, ε")
    assert found["legend"] == {
        "ρ1": "[x = inA(a0); y = inA(a1); k = inZ(2); n = inZ(32)]",
        "σ1": "[a0 = inZ(12); a1 = any]",
        "σ2": "[a0 = inZ(12); a1 = inZ(34)]",
    }
    assert "division by zero" in found["notice"]


@pytest.mark.parametrize(("place", "rule"), [("1", "VAR"), ("1:1", "PROG"), ("4:13", "CALL")])
def test_a_line_alone_means_its_first_command(at, place, rule):
    assert json.loads(at(place, "--format", "json").out)["rule"] == rule


def test_a_typing_and_a_calculation(at):
    legend = json.loads(at("2:25", "--typing", "--format", "json").out)["legend"]
    assert legend == {"Γ1": "[x : (ref int); y : (ref int); k : int; n : int]"}
    assert "σ2 = [a0 = inZ(12); a1 = inZ(34)]" in at("2:19", "--equations").out


def test_a_phrase_that_fails_keeps_its_error(at):
    assert at("5").code == 1


@pytest.mark.parametrize(
    ("place", "said"),
    [
        ("3", "try line 2"),
        ("9", "the file has 6 lines"),
        ("4:14", "the nearest is `CALL p 32` at 4:13"),
        ("2:26", "only a side condition: try `(add n k)` at 2:25"),
        ("5:13", "never reaches `ECHO 1`"),
        ("6", "it stops first: division by zero"),
    ],
)
def test_a_place_with_no_judgement_is_a_usage_error(at, place, said):
    ran = at(place)
    assert (ran.code, ran.out) == (2, "") and said in ran.err


LOOP = "[VAR i int; SET i 0;\nWHILE (lt i 9) [\nSET i (add i 3)]]"


@pytest.mark.parametrize(
    ("place", "visit", "rule", "held"),
    [("3", 1, "SET", 0), ("3", 3, "SET", 6), ("2", 2, "LOOP1", 3), ("2", 4, "LOOP0", 9)],
)
def test_a_later_turn_of_a_loop(tmp_path, place, visit, rule, held):
    ran = cli("explain", saved(tmp_path, LOOP), "--at", place, "--visit", visit, "--format", "json")
    found = json.loads(ran.out)
    assert (found["rule"], found["legend"]["σ1"]) == (rule, f"[a0 = inZ({held})]")


def test_the_visits_of_a_recursive_body_are_counted_as_they_start():
    program = "[FUN REC f int [n:int]\n(if (eq n 0) 1 (mul n (f (sub n 1)))); ECHO (f 3)]"
    results = [denot.explain(program, at=2, visit=visit).root.after for visit in (1, 2, 3, 4)]
    assert results == [f" ⇝ inZ({n})" for n in (6, 2, 1, 1)]
    assert denot.explain(program, at=2, visit=2, equations=True).lines[-1].term == "inZ(2)"
    for wrong in ({"visit": 2}, {"at": 2, "visit": 0}, {"at": 2, "visit": "2"}):
        with pytest.raises(ValueError, match="visit"):
            denot.explain(program, **wrong)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--at 3 --visit 4", "no visit 4: the derivation reaches `SET i (add i 3)` at 3:1 only 3"),
        ("--at 3 --visit 2 --typing", "only once"),
        ("--visit 2", "name that phrase with --at"),
    ],
)
def test_a_visit_that_does_not_happen_is_a_usage_error(tmp_path, flags, said):
    ran = cli("explain", saved(tmp_path, LOOP), *flags.split())
    assert ran.code == 2 and said in ran.err

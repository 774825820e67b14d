import json

import pytest

import denot
from tests.helpers import ROOT, cli, saved

LESSONS = ROOT / "examples/binding"


def test_the_2017_example():
    ran = cli("compare", LESSONS / "1-six-or-47.aps", "--json")
    found = json.loads(ran.out)
    assert (ran.code, found["same"], found["static"]["status"]) == (0, False, "ok")
    assert found["divergence"] == {
        "name": "a",
        "line": 5,
        "column": 38,
        "static": {"line": 4, "column": 9, "value": "1"},
        "dynamic": {"line": 7, "column": 9, "value": "42"},
    }


@pytest.mark.parametrize(
    ("source", "same", "name", "values"),
    [
        ("[FUN REC f int [n:int] (if (eq n 0) 0 (f (sub n 1))); ECHO (f 3)]", True, None, None),
        ("[CONST a int 1; FUN f int [x:int] a; CONST a int 1; ECHO (f 0)]", True, "a", ["1", "1"]),
        ("[ECHO (([x:int][y:int]x 4) 5)]", False, "x", ["4", None]),
        (
            "[FUN REC f int [n:int, g:(int -> int)] (if (eq n 0) (g 0) (f 0 [x:int]n));"
            " ECHO (f 1 [x:int]x)]",
            False,
            "n",
            ["1", "0"],
        ),
        (
            "[VAR v int; PROC p [x:int] [SET v x]; VAR v int; SET v 2; CALL p 1]",
            False,
            "v",
            ["unset", "2"],
        ),
        (
            "[CONST v (vec int) (alloc 1); PROC p [x:int] [SET (nth v 0) x];"
            " CONST v (vec int) (alloc 2); CALL p 1]",
            False,
            "v",
            ["⟨unset⟩", "⟨unset, unset⟩"],
        ),
        (
            "[FUN f int [x:int] (add x x); CONST add (int * int -> int) mul; ECHO (f 3)]",
            False,
            "add",
            ["the primitive add", "the primitive mul"],
        ),
    ],
)
def test_the_first_name_that_reaches_another_binding(source, same, name, values):
    comparison = denot.compare(source)
    divergence = comparison.divergence
    assert (comparison.same, divergence and divergence.name) == (same, name)
    if name:
        assert [side and side.value for side in (divergence.static, divergence.dynamic)] == values
    assert ("Nothing differs" in str(comparison)) == (name is None)


def test_a_side_that_never_ends_is_a_result(tmp_path):
    path = saved(tmp_path, "[FUN f int [x:int] x; FUN f int [x:int] (f x); ECHO (f 1)]")
    ran = cli("compare", path, "--json")
    found = json.loads(ran.out)
    assert (ran.code, found["static"]["output"], found["dynamic"]["status"]) == (0, [1], "limit")


def test_a_refused_program_gets_its_exit_code_and_no_page(tmp_path):
    ran = cli("compare", LESSONS / "7-recursion-without-rec.aps", "--html", tmp_path / "p.html")
    assert (ran.code, ran.out, list(tmp_path.iterdir())) == (4, "", [])


@pytest.mark.parametrize("source", ["[ECHO 1]", "[ECHO", "[ECHO true]"])
def test_both_results_display_themselves_in_a_notebook(source):
    for shown in (denot.compare(source), denot.explain(source)):
        assert shown._repr_html_().startswith("<iframe")
        assert str(shown)


def test_json_shows_the_variables_that_differ():
    found = json.loads(cli("compare", LESSONS / "1-six-or-47.aps", "--json").out)
    assert list(found) == ["same", "static", "dynamic", "divergence"]
    assert found["static"]["variables"] == {"r": "6", "a": "42"}
    assert found["dynamic"]["variables"] == {"r": "47", "a": "42"}


def test_json_shows_a_whole_vector_if_only_its_end_differs():
    found = denot.compare(
        "[CONST v (vec int) (alloc 40); CONST a int 1; PROC p [x:int] [SET (nth v 39) a];"
        " CONST a int 2; CALL p 0]"
    ).as_json()
    assert [found[side]["variables"]["v"][-4:] for side in ("static", "dynamic")] == [
        ", 1⟩",
        ", 2⟩",
    ]

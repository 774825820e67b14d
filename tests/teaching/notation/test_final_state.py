"""The store at the moment a run stops, however deep in calls and loops."""

import json

import pytest

import denot
from tests.helpers import cli, saved

LOOP = "[VAR n int; SET n 3; WHILE true [SET n (sub n 1); ECHO (div 6 n)]]"
CALLS = """[VAR n int; PROC REC p [k:int] [SET n k; ECHO (div 1 k); CALL p (sub k 1)]; CALL p 2]"""
VECTOR = "[CONST n (vec int) (alloc 1); ECHO (div 1 (nth (vset n 0 0) 0))]"
FOR_EVER = "[VAR n int; SET n 0; WHILE true [SET n (add n 1)]]"


@pytest.mark.parametrize(
    ("source", "cell", "variable"),
    [(LOOP, 0, "0"), (CALLS, 0, "0"), (VECTOR, 0, "⟨0⟩"), (FOR_EVER, 7, "7")],
)
def test_state_and_compare_show_the_last_store(tmp_path, source, cell, variable):
    ran = cli("--state", "--json", "--max-steps", 7, saved(tmp_path, source))
    assert json.loads(ran.out)["state"]["store"] == {"a0": f"inZ({cell})"}
    assert str(denot.compare(source, max_steps=7)).count(f"n = {variable} ") == 2

"""What every result of `compare` and `explain` can do."""

import pickle

import pytest

from denot.engine.settings import Settings
from denot.teaching.calculation.calculating import calculate
from denot.teaching.comparison.comparing import compare
from denot.teaching.derivation.deriving import derive
from denot.teaching.languages.language import language_of
from denot.teaching.practice.practising import practise
from tests.helpers import cli, saved

PARTING = "CONST a int 1; FUN f int [x:int] a; CONST a int 2;"
NESTED = f"[{PARTING} {'IF true [' * 400}ECHO (f 0){'] [ECHO 0]' * 400}]"
PROGRAMS = {
    "nested.aps": NESTED,
    "fails.aps": f"[{PARTING} ECHO (div (f 0) 0)]",
    "refused.aps": "[ECHO",
    "binding.let": "let x=1 in let fun f(y:N):N = x+y in let x=2 in f(3)",
    "order.expr": "false and 1/0 = 1",
}


@pytest.mark.parametrize("make", [compare, derive, calculate, practise])
@pytest.mark.parametrize("file", PROGRAMS)
@pytest.mark.slow
def test_it_can_be_pickled(make, file):
    result = make(language_of(file), PROGRAMS[file], file, Settings(max_steps=100))
    assert pickle.loads(pickle.dumps(result))._repr_html_() == result._repr_html_()


@pytest.mark.parametrize(
    "words",
    [
        "compare --html -",
        "explain --practice",
        *[
            f"explain {flag} --format {format}"
            for flag in ("", "--typing", "--equations")
            for format in ("text", "latex", "html", "json")
        ],
    ],
)
@pytest.mark.slow
def test_400_nested_blocks(tmp_path, words):
    ran = cli(*words.split(), saved(tmp_path, NESTED))
    assert ran.code == 0 and "true" in ran.out

"""Fᵏ(⊥) is defined where a call needs fewer than k nested recursive calls."""

import json
import shutil
import subprocess

import pytest

from tests.helpers import cli, saved

FACTORIAL = "FUN REC f int [n:int] (if (eq n 0) 1 (mul n (f (sub n 1))))"
_ = None


@pytest.fixture
def explained(tmp_path):
    def explained(commands, *words):
        path = saved(tmp_path, f"[{commands}; ECHO 0]")
        return cli("explain", path, "--approximations", "f", "--max-steps", 200, *words)

    return explained


@pytest.mark.parametrize(
    ("commands", "inputs", "rows"),
    [
        (FACTORIAL, "0..3", [[_, _, _, _], [1, _, _, _], [1, 1, _, _], [1, 1, 2, _], [1, 1, 2, 6]]),
        (FACTORIAL, "-1..0,2", [[_, _, _], [_, 1, _], [_, 1, _], [_, 1, 2]]),
        # It is the depth of the calls that counts, and not their number.
        (
            "FUN REC f int [n:int] (if (lt n 2) n (add (f (sub n 1)) (f (sub n 2))))",
            "1..4",
            [[_, _, _, _], [1, _, _, _], [1, 1, _, _], [1, 1, 2, _], [1, 1, 2, 3]],
        ),
        (
            "FUN REC f int [a:int, b:int] (if (eq a 0) b (f (sub a 1) (add b 1)))",
            "0..1,5..6",
            [[_, _, _, _], [5, 6, _, _], [5, 6, 6, 7]],
        ),
        (
            "FUN REC f bool [n:int] (or (eq n 0) (not (f (sub n 1))))",
            "0..1",
            [[_, _], [True, _], [True, False]],
        ),
        # Another recursive function is not cut, and a later definition is not seen.
        (
            f"{FACTORIAL}; CONST g (int -> int) f; CONST k int 3;"
            " FUN REC f int [n:int] (if (eq n 0) (g k) (f 0)); CONST k int 0",
            "0..1",
            [[_, _], [6, _], [6, 6]],
        ),
        ("FUN REC f int [n:int] (f n)", "0", [[_], [_]]),
    ],
)
def test_the_rows(explained, commands, inputs, rows):
    ran = explained(commands, "--inputs", inputs, "--format", "json")
    assert (ran.code, json.loads(ran.out)["rows"]) == (0, [*rows, rows[-1]])


def test_an_error_and_a_call_that_never_ends_are_undefined(explained):
    commands = "FUN REC f int [n:int] (if (eq n 0) (div 1 n) (f (sub n 2)))"
    table = json.loads(explained(commands, "--inputs", "1..2", "--format", "json").out)
    assert table["inputs"] == [[1], [2]] and all(row == [_, _] for row in table["rows"])
    assert [error["kind"] for error in table["errors"]] == ["steps", "division-by-zero"]
    lines = [line.split() for line in explained(commands, "--inputs", "1..2").out.splitlines()]
    assert ["F(⊥)", "⊥", "⊥"] in lines and ["F²(⊥)", "⊥", "error"] in lines


def test_depth_and_line(explained):
    commands = f"{FACTORIAL};\nFUN REC f int [n:int] 7"
    ran = explained(commands, "--at", 1, "--depth", 1, "--inputs", "0..1", "--format", "json")
    assert json.loads(ran.out)["rows"] == [[_, _], [1, _]]
    assert "raise `--depth`" in explained(commands, "--at", 1, "--depth", 1).out


def test_a_wide_table_is_cut_to_fit(explained):
    text = explained(FACTORIAL, "--inputs", "0..20").out
    assert max(map(len, text.splitlines())) <= 100 and "2432902008176640000" in text


@pytest.mark.parametrize(
    ("commands", "words", "code", "message"),
    [
        ("FUN f int [n:int] n", "", 2, "not defined by `FUN REC`"),
        ("PROC REC f [n:int] [ECHO n]", "", 2, "has a block"),
        ("FUN REC f int [n:int] [RETURN n]", "", 2, "has a block"),
        ("FUN REC f int [g:(int -> int)] 1", "", 2, "has the parameter `g:(int -> int)`"),
        ("FUN REC f (vec int) [n:int] (alloc n)", "", 2, "returns a `(vec int)`"),
        ("FUN REC g int [n:int] n", "", 2, "try `g`"),
        (FACTORIAL, "--at 2", 2, "try `f` at line 1"),
        (f"IF false [{FACTORIAL}; ECHO 0] [ECHO 0]", "", 2, "never reaches"),
        (f"ECHO (div 1 0); {FACTORIAL}", "", 1, "division by zero"),
        ("FUN REC f int [n:int] true", "", 4, "type error"),
        (FACTORIAL, "--inputs 4..0", 2, "expected inputs"),
        (FACTORIAL, "--inputs 0..999999999999", 2, "200 at most"),
        ("FUN REC f int [a:int, b:int] a", "--inputs 1,2,3", 2, "2 parameters"),
        (FACTORIAL, "--typing", 2, "leave out --typing"),
    ],
)
def test_refusals(explained, commands, words, code, message):
    ran = explained(commands, *words.split())
    assert (ran.code, ran.out) == (code, "") and message in ran.err


def test_the_page_has_the_functional_and_marks_each_new_value(explained):
    page = explained(FACTORIAL, "--format", "html").out
    assert "F = λf. λn. (if (eq n 0)" in page and page.count('class="new"') == 5


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles_and_fits(explained, tmp_path):
    explained(FACTORIAL, "--inputs", "-1..25", "-o", tmp_path / "t.tex")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "t.tex"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0 and b"Overfull" not in done.stdout


def test_a_result_that_is_a_closure_is_not_shown_as_undefined(explained):
    ran = explained("FUN REC f int [n:int] [x:int]x", "--no-check")
    assert (ran.code, ran.out) == (2, "")
    assert "`f` is ill typed" in ran.err

"""The translation is a second opinion on the equations: the two must always agree."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import denot
from denot.oracle.suite.written import cases_for
from denot.syntax.printer import show
from tests.helpers import EXAMPLES, ROOT, echoed
from tests.oracle.strategies import programs


def agree(source, **limits):
    fast, slow = (denot.run(source, engine=engine, **limits) for engine in ("fast", "equations"))
    assert fast == slow


def test_on_the_suite_and_the_examples():
    suite = {case.text for level in ("aps3", "aps1-2017") for case in cases_for("run", level)}
    for source in [*sorted(suite), *[path.read_bytes() for path in EXAMPLES]]:
        agree(source)


def test_on_the_corpus(corpus):
    for _, content, _ in corpus:
        agree(content, max_steps=5000)


@settings(max_examples=400)
@given(programs("aps3", strict=True) | programs("aps1-2017"), st.integers(0, 40), st.integers(1, 5))
def test_on_generated_programs_and_with_limits(program, steps, depth):
    agree(show(program), max_steps=1000)
    agree(show(program), max_steps=steps, max_depth=depth)


LOOP = """[CONST fs (vec (int -> int)) (alloc 2); VAR i int; SET i 0;
  WHILE (lt i 2) [{}; SET (nth fs i) [x:int]k; SET i (add i 1)];
  ECHO ((nth fs 0) 0); ECHO ((nth fs 1) 0)]"""


@pytest.mark.parametrize(
    ("source", "output"),
    [
        (LOOP.format("CONST k int i"), [0, 1]),
        (LOOP.format("VAR k int; SET k (add i 5)"), [5, 6]),
        ("[ECHO (div -7 2); ECHO (div 7 -2); ECHO (div -7 -2); ECHO (div 0 -2)]", [-3, -3, 3, 0]),
        (
            "[VAR a int; SET a 1; FUN f int [x:int] [SET a x; RETURN x];"
            " ECHO (div a (f 2)); ECHO (mul a (f 3))]",
            [0, 6],
        ),
        (
            "[CONST None int 1; CONST depth int 2; FUN lambda int [len:int, v0:int] (sub len v0);"
            " VAR echo int; SET echo (lambda None depth); ECHO echo]",
            [-1],
        ),
        (
            "[CONST true bool false; CONST not (bool -> bool) [b:bool]b; ECHO (if (not true) 1 2)]",
            [2],
        ),
        (
            "[FUN f int [n:int] [VAR x int; SET x n;"
            + "WHILE true [SET x (add x 1); " * 40
            + "RETURN x"
            + "]" * 40
            + "; RETURN 0]; ECHO (f 2)]",
            [42],
        ),
        ("[VAR x int; SET x 1; ECHO " + "(add x " * 300 + "0" + ")" * 300 + "]", [300]),
        ((ROOT / "tests/benchmarks/programs/deep.aps").read_text(), [100_000 * 100_001 // 2]),
    ],
)
def test_traps(source, output):
    assert echoed(source, engine="fast") == output


@pytest.mark.parametrize(
    "source",
    [
        "[CONST v (vec int) (alloc 1); SET (nth v 0) 1; SET (nth v -1) (div 1 0)]",
        "[CONST v (vec int) (alloc 1); SET (nth v -1) 1]",
        "[VAR v (vec int); SET (nth v (div 1 0)) 1]",
        "[CONST m (vec (vec int)) (alloc 1); SET (nth (nth m 0) 0) 1]",
        "[VAR x int; IF false [SET x 1] [ECHO 0]; ECHO x]",
        "[VAR x int; FUN f int [y:int] x; ECHO (f 1); SET x 1]",
        "[VAR x int; SET x x]",
        "[PROC p [var x:int] [ECHO x]; VAR y int; CALL p (adr y)]",
        "[FUN f int [g:(int * int -> int)] (g 1 0); ECHO (f div)]",
    ],
)
def test_errors(source):
    assert denot.run(source, engine="fast").status == "runtime-error"
    agree(source)

"""The translation is a second opinion on the equations: the two must always agree."""

import ast
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import denot
from denot.engine import choice
from denot.engine.exhaustion import out_of_steps
from denot.engine.settings import Settings
from denot.engine.transcript import Transcript
from denot.engine.translator import translation
from denot.engine.translator.repertoire import can_translate
from denot.kernel.room import headroom
from denot.oracle.suite.written import cases_for
from denot.syntax import tree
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


@pytest.mark.slow
def test_on_the_corpus(corpus):
    for _, content, _ in corpus:
        agree(content, max_steps=5000)


@pytest.mark.parametrize("examples", [30, pytest.param(400, marks=pytest.mark.slow)])
def test_on_generated_programs_and_with_limits(examples):
    generated = programs("aps3", strict=True) | programs("aps1-2017")

    @settings(max_examples=examples)
    @given(generated, st.integers(0, 40), st.integers(1, 5))
    def engines_agree(program, steps, depth):
        agree(show(program), max_steps=1000)
        agree(show(program), max_steps=steps, max_depth=depth)

    engines_agree()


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


def nested_procedures(n):
    """Each one is inside the last, and the innermost uses the parameters of them all."""
    opening = "".join(f"PROC p [x{i}:int] [" for i in range(n))
    closing = "".join(f"]; CALL p {i}" for i in reversed(range(n)))
    return f"[{opening}{'; '.join(f'ECHO x{i}' for i in range(n))}{closing}]"


def test_the_translation_grows_linearly_with_the_nesting():
    def size(n):
        program = denot.check(nested_procedures(n)).unwrap()
        with headroom():
            return sum(1 for _ in ast.walk(translation.translate(program, Settings())[0]))

    assert size(300) < 11 * size(30)
    assert echoed(nested_procedures(300), engine="fast") == list(range(300))


def test_a_closure_made_in_a_loop_keeps_that_turns_distant_names():
    distant = "(" * 9 + "[a:int]" * 9 + "(add k (nth v 0))" + " 0)" * 9
    source = LOOP.replace("[x:int]k", f"[x:int]{distant}")
    turn = "VAR k int; SET k i; CONST v (vec int) (vset (alloc 1) 0 (mul 10 i))"
    assert echoed(source.format(turn), engine="fast") == [0, 11]


@pytest.mark.slow
@settings(max_examples=60)
@given(programs("aps3", strict=True), st.integers(0, 1))
def test_names_that_travel_far_mean_the_same(program, near):
    with patch.object(translation, "NEAR", near):
        agree(show(program), max_steps=300)


class Quiet(tree.Echo):
    """To a `match`, it looks like `ECHO`."""


def test_every_construct_of_aps_is_translated():
    for case in [*cases_for("run", "aps3"), *cases_for("run", "aps1-2017")]:
        assert can_translate(denot.parse(case.text).unwrap())


@pytest.mark.parametrize("engine", ["auto", "fast"])
@pytest.mark.parametrize("stranger", [Quiet(tree.Number(7)), tree.Echo(tree.Name("fst"))])
def test_an_unknown_construct_or_primitive_is_left_to_the_equations(stranger, engine):
    program = tree.Program(tree.Block((stranger,)))
    transcript, finished = Transcript(), []

    def equations(program, settings, transcript):
        """They find the run long, so `auto` tries to hand it over."""
        if settings.max_steps:
            raise out_of_steps(settings.max_steps, program.span)
        finished.append(program)

    with patch.object(choice, "_by_equations", equations):
        choice.Aps().evaluate(program, Settings(engine=engine), transcript)
    assert finished == [program] and not transcript.output

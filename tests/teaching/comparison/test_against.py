"""`compare --against`. The expected values were worked out from the rules."""

import json
import pickle
from random import Random

import pytest

import denot
from denot.generation.commands import Programs
from denot.generation.mutation import mutated
from denot.generation.tape import TAPE_LENGTH, Tape
from denot.oracle.alternatives import names
from denot.syntax.printer import pretty
from tests.helpers import ROOT, cli, saved

LOUD = "FUN e int [x:int] [ECHO x; RETURN x];"


@pytest.mark.parametrize(
    ("commands", "by_value", "by_name"),
    [
        ("ECHO ([x:int]1 (div 1 0))", [], [1]),
        # `e` uses its parameter twice, so the inner call runs twice.
        (f"{LOUD} ECHO (e (e 7))", [7, 7, 7], [7, 7, 7, 7]),
        (f"{LOUD} FUN f int [a:int, b:int] (sub b a); ECHO (f (e 1) (e 5))", [1, 5, 4], [5, 1, 4]),
        # The argument is evaluated in the caller's environment, and in the store of its use.
        ("CONST a int 1; FUN f int [x:int, a:int] x; ECHO (f a 2)", [1], [1]),
        ("VAR v int; PROC p [x:int] [SET v 2; ECHO x]; SET v 1; CALL p v", [1], [2]),
        # The place of a `var` parameter is found once, at the call.
        (
            "CONST v (vec int) (vset (vset (alloc 2) 0 0) 1 0); VAR i int; SET i 0;"
            " PROC p [var x:int] [SET i 1; SET x 9]; CALL p (adr (nth v i)); ECHO (nth v 0)",
            [9],
            [9],
        ),
        # Each use of `(alloc 1)` makes another vector.
        ("PROC p [v:(vec int)] [SET (nth v 0) 5; ECHO (nth v 0)]; CALL p (alloc 1)", [5], []),
        (
            "CONST w (vec int) (alloc 1); PROC p [v:(vec int)] [SET (nth v 0) 5]; CALL p w;"
            " ECHO (nth w 0)",
            [5],
            [5],
        ),
        (f"{LOUD} ECHO ([g:(int * int -> int)](g (e 8) (e 2)) div)", [8, 2, 4], [8, 2, 4]),
        ("FUN k (int -> int) [x:int] [y:int]x; CONST x int 3; ECHO ((k x) 0)", [3], [3]),
    ],
)
def test_call_by_name(commands, by_value, by_name):
    both = denot.compare(f"[{commands}]", against="call-by-name")
    assert (list(both.standard.output), list(both.variant.output)) == (by_value, by_name)


def test_call_by_name_agrees_wherever_a_program_without_effects_has_a_value():
    chance = Random(0)
    for _ in range(15):
        program = Programs(Tape(chance.randbytes(TAPE_LENGTH)), "aps0", True, ()).program()
        both = denot.compare(pretty(program), against="call-by-name")
        assert both.same or both.standard.error


def test_the_limit_counts_the_uses_of_a_parameter():
    doubling = (
        "[FUN REC f int [n:int, x:int] (if (eq n 0) x (f (sub n 1) (add x x))); ECHO (f 40 1)]"
    )
    both = denot.compare(doubling, against="call-by-name", max_steps=2000)
    assert (both.standard.output, both.variant.status) == ((2**40,), "limit")
    assert "might end later" in str(both)


@pytest.mark.parametrize(
    ("file", "against", "outputs"),
    [
        ("call-by-name.aps", "call-by-name", [[3, 4, 6], [3, 3, 6]]),
        ("copy-in-copy-out.aps", "var-copy-in-copy-out", [[2, 20], [1, 2]]),
    ],
)
def test_the_two_lessons(file, against, outputs):
    ran = cli("compare", ROOT / "examples/passing" / file, "--against", against, "--json")
    found = json.loads(ran.out)
    assert (ran.code, list(found)) == (0, ["same", "standard", "variant", "divergence"])
    assert [found[side]["output"] for side in ("standard", "variant")] == outputs


@pytest.mark.parametrize(
    ("against", "commands", "phrase", "standard", "variant"),
    [
        (
            "strict-and-or",
            "ECHO (if (and true (or true false)) 1 2)",
            "(or true false)",
            ("OR1", "gives 1"),
            ("OR1′", "evaluates `false` next"),
        ),
        (
            "right-to-left-arguments",
            "ECHO (sub 1 2)",
            "(sub 1 2)",
            ("PRIM2", "evaluates `1` next"),
            ("PRIM2′", "evaluates `2` next"),
        ),
        (
            "parameters-reversed",
            "FUN f int [a:int, b:int] a; ECHO (add (f 0 0) (f -1 -2))",
            "(f -1 -2)",
            ("APP", "evaluates `a` next, with a = -1"),
            ("APP′", "evaluates `a` next, with a = -2"),
        ),
        (
            "var-copy-in-copy-out",
            "VAR x int; SET x 1; PROC p [var a:int] [ECHO a]; CALL p (adr x)",
            "CALL p (adr x)",
            ("CALL", "runs `[ECHO a]` next, with a = the address a0"),
            ("CALL′", "runs `[ECHO a]` next, with a = the address a1 and σ(a1) = 1"),
        ),
        (
            "any-alloc-size",
            "ECHO (len (alloc 0))",
            "(alloc 0)",
            (None, "stops: `alloc` expects a size of 1 or more, found 0"),
            ("ALLOC′", "gives the vector at a0"),
        ),
        (
            "reversed-output",
            "ECHO 1; ECHO 2",
            "[ECHO 1; ECHO 2]",
            ("PROG", "ends, with ω = (2 · 1 · ε)"),
            ("PROG′", "ends, with ω = (1 · 2 · ε)"),
        ),
    ],
)
def test_the_first_step_that_differs(against, commands, phrase, standard, variant):
    found = denot.compare(f"[{commands}]", against=against).divergence.as_json()
    moves = [tuple(found[side].values()) for side in ("standard", "variant")]
    assert (found["phrase"], *moves) == (phrase, standard, variant)


def test_the_two_orders_of_the_exam_name_their_rules():
    found = json.loads(cli("compare", ROOT / "examples/small/order.expr", "--json").out)
    assert [found["first_difference"][side]["rule"] for side in ("left", "right")] == ["B9", "B'10"]


def test_a_variant_that_a_program_never_meets():
    both = denot.compare("[ECHO (add 1 2)]", against="var-by-value")
    assert (both.same, both.divergence) == (True, None) and "Nothing differs" in str(both)


def test_a_lost_write_far_into_the_store_is_found():
    source = "[CONST v (vec int) (alloc 50); ECHO (len (vset v 49 1))]"
    both = denot.compare(source, against="vset-write-lost")
    assert not both.same and "σ(a49) = 1" in str(both)


def test_the_page_marks_one_step_and_survives_pickling():
    both = denot.compare(f"[{LOUD} ECHO (sub (e 1) (e 2))]", against="right-to-left-arguments")
    (step,) = [step for step in both.replay().steps if step["diverges"]]
    assert [view["caption"] for view in step["views"]] == ["Evaluate (e 1)", "Evaluate (e 2)"]
    assert pickle.loads(pickle.dumps(both)).html() == both.html()


@pytest.mark.slow
@pytest.mark.parametrize("against", list(names())[1:])
def test_every_difference_has_a_place_even_in_an_ill_typed_program(against):
    chance = Random(against)
    for level in ("aps0", "aps1a", "aps3"):
        program = Programs(Tape(chance.randbytes(TAPE_LENGTH)), level, True, ()).program()
        for text in map(pretty, (program, mutated(program, Tape(chance.randbytes(9))))):
            both = denot.compare(text, against=against, check=False, max_steps=300)
            assert both.standard.output == denot.run(text, check=False, max_steps=300).output
            assert both.same or len({move.step for move in both.divergence.moves}) == 2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("p.aps --against strict-and", "Did you mean `strict-and-or`"),
        ("p.aps --against checker-loops", "call-by-name, dynamic-binding"),
        ("p.let --against call-by-name", "is for APS programs"),
        ("p.aps --find", "leave out the file"),
        ("p.aps --seed 1", "go with --find"),
        ("", "expected FILE"),
    ],
)
def test_wrong_usage(words, message):
    ran = cli("compare", *words.split())
    assert ran.code == 2 and message in ran.err


def test_a_refused_program_has_the_same_keys(tmp_path):
    ran = cli("compare", saved(tmp_path, "[ECHO true]"), "--against", "call-by-name", "--json")
    assert (ran.code, json.loads(ran.out)["variant"]["status"]) == (4, "type-error")

"""`auto` starts with the equations, and the user cannot tell when the translator takes over."""

import pytest

import denot
from denot.engine.choice import HANDOVER_STEPS
from denot.engine.translator import execution
from denot.messages.limits import MAX_CELLS
from tests.helpers import cli, saved

LONG = HANDOVER_STEPS + 1


def after_turns(turns, last="ECHO 3"):
    loop = f"VAR i int; SET i 0; WHILE (lt i {turns}) [SET i (add i 1)]"
    return f"[ECHO 1; ECHO 2; {loop}; {last}]"


@pytest.mark.parametrize(
    ("turns", "options", "engine"),
    [
        (HANDOVER_STEPS, {}, "equations"),
        (LONG, {}, "fast"),
        (LONG, {"engine": "auto", "fast": False, "max_steps": LONG}, "fast"),
        (LONG, {"engine": "equations"}, "equations"),
        (LONG, {"binding": "dynamic"}, "equations"),
        (LONG, {"check": False}, "equations"),
        (0, {"fast": True}, "fast"),
        (0, {"engine": "fast", "fast": False}, "fast"),
    ],
)
def test_which_engine_finishes(turns, options, engine):
    outcome = denot.run(after_turns(turns), **options)
    assert (outcome.status, outcome.output) == ("ok", (1, 2, 3))
    assert outcome.engine == outcome.as_json()["engine"] == engine


@pytest.mark.parametrize(
    "options",
    [{"engine": "slow"}, {"engine": "equations", "fast": True}, {"engine": "fast", "check": False}],
)
def test_a_bad_choice(options):
    with pytest.raises(ValueError, match="engine"):
        denot.run("[ECHO 1]", **options)


def test_nothing_is_printed_twice(tmp_path):
    path = saved(tmp_path, after_turns(LONG))
    assert cli(path) == (0, "1\n2\n3\n", "")
    assert cli(path, "--state").out.startswith("1\n2\n3\nρ:")


FULL = f"CONST v (vec int) (alloc {MAX_CELLS - 2})"


@pytest.mark.parametrize(
    ("last", "options", "kind"),
    [
        ("FUN REC f int [n:int] (if (eq n 0) (div 1 n) (f (sub n 1))); ECHO (f 3)", {}, "division"),
        ("WHILE true [ECHO i]", {"max_steps": LONG + 5}, "steps"),
        ("PROC REC p [n:int] [CALL p n]; CALL p 0", {"max_depth": 7}, "depth"),
        (f"{FULL}; PROC p [n:int] [VAR x int; ECHO n]; CALL p 1; CALL p 2", {}, "store"),
        (f"{FULL}; VAR x int; ECHO (len (alloc 1))", {}, "store"),
        ("CONST k int 1; SET k 2", {"level": "aps1"}, "stuck"),
    ],
)
def test_an_error_is_the_one_that_the_equations_give(last, options, kind):
    source = after_turns(LONG, last)
    outcome = denot.run(source, **options)
    assert outcome.engine == "fast" and outcome.error.kind.startswith(kind)
    assert outcome == denot.run(source, engine="equations", **options)


def test_the_fast_engine_still_frees_variables():
    assert denot.run(f"[{FULL}; VAR x int; VAR y int; VAR z int; ECHO 1]", fast=True).status == "ok"


@pytest.mark.parametrize("wrong", ["[ECHO 1; ECHO 7]", "[ECHO 1]", "[ECHO 1; ECHO (div 1 0)]"])
def test_the_equations_finish_if_the_translator_does_not_repeat_them(tmp_path, monkeypatch, wrong):
    compiled, other = execution.compiled, denot.check(wrong).unwrap()
    monkeypatch.setattr(execution, "compiled", lambda program, *rest: compiled(other, *rest))
    ran = cli(saved(tmp_path, after_turns(LONG)))
    assert (ran.code, ran.out) == (0, "1\n2\n3\n") and "bug in denot" in ran.err
    assert denot.run(after_turns(LONG)).engine == "equations"


@pytest.mark.parametrize("level", ["aps1", "aps1-2017"])
@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("[CONST k int 1; SET k 2]", "the constant `k`"),
        ("[PROC p [x:int] [SET x 2]; CALL p 1]", "the parameter `x`"),
        ("[FUN f int [x:int] x; SET f f]", "the function `f`"),
        ("[PROC REC p [x:int] [SET p p]; CALL p 1]", "the procedure `p`"),
        ("[VAR k int; CONST k int 1; IF true [SET k 2] [SET k 3]]", "the constant `k`"),
        ("[SET not not]", "the name `not`"),
    ],
)
def test_every_engine_is_stuck_in_the_hole_of_aps1(level, source, found):
    outcome = denot.run(source, level=level, engine="equations")
    assert (outcome.status, outcome.error.kind, outcome.error.rule) == (
        "runtime-error",
        "stuck",
        "SET",
    )
    assert found in outcome.error.message and "APS1 miss this error" in outcome.error.message
    assert outcome == denot.run(source, level=level, engine="fast")
    assert outcome.error == denot.explain(source, level=level).error
    assert denot.run(source).status == "type-error"


@pytest.mark.parametrize("engine", ["equations", "fast"])
def test_the_hole_opens_only_when_it_is_reached_with_a_value(engine):
    def kind(last):
        error = denot.run(f"[CONST k int 1; {last}]", level="aps1", engine=engine).error
        return error and error.kind

    assert kind("IF false [SET k 2] [SET k 3]") == "stuck"
    assert kind("WHILE false [SET k 2]") is None
    assert kind("SET k (div 1 0)") == "division-by-zero"


def test_dynamic_binding_is_not_blamed_on_the_hole():
    source = "[VAR k int; PROC p [x:int] [SET k x]; CONST k int 1; CALL p 2]"
    error = denot.run(source, level="aps1", binding="dynamic").error
    assert error.kind == "stuck" and "APS1" not in error.message

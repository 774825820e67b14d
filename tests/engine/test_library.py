"""denot as a guest in somebody else's process."""

import gc
import pickle
import sys
from threading import Event, Thread

import pytest

import denot
from denot.engine import phases
from denot.engine.settings import Settings
from denot.kernel.room import headroom, with_room
from denot.teaching.languages.language import APS

SUM = "[FUN REC sum int [n:int] (if (eq n 0) 0 (add n (sum (sub n 1)))); ECHO 1; ECHO (sum {})]"
FIB = "[FUN REC f int [n:int] (if (lt n 2) n (add (f (sub n 1)) (f (sub n 2)))); ECHO (f 18)]"
FUNCTIONS = (denot.run, denot.parse, denot.check, denot.compare, denot.explain)


def shared():
    return sys.getrecursionlimit(), sys.get_int_max_str_digits(), gc.isenabled()


def test_an_ordinary_program_touches_nothing_that_threads_share(monkeypatch):
    touched = []
    monkeypatch.setattr(sys, "setrecursionlimit", touched.append)
    monkeypatch.setattr(sys, "set_int_max_str_digits", touched.append)
    monkeypatch.setattr(gc, "disable", lambda: touched.append("collector"))
    for source in (SUM.format(30), "[ECHO (div 1 0)]", "[", "[ECHO true]"):
        for function in FUNCTIONS:
            function(source)
    assert denot.parse_expression("(add 1 2)").unwrap()
    for engine in ("auto", "equations", "fast"):
        assert denot.run(FIB, engine=engine).output == (2584,)
    assert not touched


def test_a_recursion_of_a_thousand_calls_keeps_the_c_stack_guarded(monkeypatch):
    limits, lift = [], sys.setrecursionlimit
    monkeypatch.setattr(sys, "setrecursionlimit", lambda n: (limits.append(n), lift(n)))
    assert denot.run(SUM.format(1000)).output == (1, 500_500)
    assert max(limits) == 10_000


def test_a_deep_run_leaves_the_process_as_it_was(capsys):
    before = shared()
    for source in (SUM.format(2000), f"[ECHO {'9' * 5000}]"):
        for function in FUNCTIONS:
            function(source)
            assert shared() == before
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("engine", ["auto", "equations", "fast"])
def test_a_run_that_starts_again_for_room_echoes_once(engine):
    heard = []
    outcome = phases.run(APS, SUM.format(12_000), "", Settings(engine=engine), heard.append)
    assert list(outcome.output) == heard == [1, 72_006_000]


def test_the_limit_is_not_lowered_under_another_run():
    before, inside, go_on = shared(), Event(), Event()
    other = Thread(target=with_room, args=[lambda: (inside.set(), go_on.wait())])
    with headroom():
        lifted = shared()
        other.start()
        inside.wait()
    still = shared()
    go_on.set()
    other.join()
    assert still == lifted != before == shared()


def test_every_result_prints_a_long_integer():
    digits = "1" + "0" * 6000
    source = f"[VAR x int; SET x {digits}; ECHO x]"
    program, outcome = denot.parse(source), denot.run(source)
    σ = denot.C(program.unwrap())(denot.ρ0)(denot.σ0)[1]
    for result in (outcome, program, denot.compare(source), σ.ω, σ.store):
        assert digits in repr(result)
    assert pickle.loads(pickle.dumps(outcome)) == outcome


def test_the_collector_does_not_walk_a_long_program_again_and_again():
    source = "[VAR x int; SET x 0;" + "SET x (add x 1);" * 2000 + "ECHO x]"
    before = sum(generation["collections"] for generation in gc.get_stats())
    assert denot.run(source).output == (2000,) and gc.isenabled()
    assert sum(generation["collections"] for generation in gc.get_stats()) - before < 5


def test_a_document_made_from_a_string_shows_no_file_name():
    for result in (denot.explain("[ECHO 1]"), denot.explain("[ECHO 1]", equations=True)):
        assert "string" not in result.latex() and "string&gt;" not in result.html()
    for result in (denot.compare("[ECHO 1]"), denot.explain("[ECHO 1]", practice=True)):
        assert "string&gt;" not in result.html()

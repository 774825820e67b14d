"""Expected terms are worked out from the equations' docstrings."""

import json
import re

import pytest

import denot
from denot.engine.settings import BINDINGS, Settings
from denot.oracle.suite.written import all_cases
from denot.teaching.calculation.calculating import calculate
from denot.teaching.derivation.excerpt import Position
from denot.teaching.languages.language import APS
from tests.helpers import EXAMPLES, ROOT, cli, saved
from tests.semantics.test_errors import NO_RULE

SIX_OR_47 = ROOT / "examples/binding/1-six-or-47.aps"
STEPS = 200


def calculation(source, depth=None, at=None, max_steps=STEPS, **options):
    settings = Settings(max_steps=max_steps, **options)
    return calculate(APS, source, "p.aps", settings, depth, at and Position(*at))


def chain(calculated, depth=0):
    return [(line.by, line.term) for line in calculated.lines if line.depth == depth]


def assert_it_ends_as_the_run_does(source):
    for binding in BINDINGS:
        outcome = denot.run(source, binding=binding, check=False, max_steps=STEPS)
        calculated = calculation(source, binding=binding, check=False)
        assert calculated.status == outcome.status
        if not calculated.lines:
            assert outcome.status in ("syntax-error", "unreadable", "limit")
        elif outcome.error:
            assert outcome.error.message in calculated.lines[-1].note
            assert [line for line in calculated.lines if line.stops] == [calculated.lines[-1]]
        else:
            ω = " · ".join([*map(str, reversed(outcome.output)), "ε"])
            last = calculated.lines[-1]
            assert (last.depth, last.term.rpartition(", ")[2].strip("()")) == (0, ω)
        found = json.loads(calculated.json())
        written = [line["term"] + line.get("note", "") for line in found["lines"]]
        used = re.findall(r"[ρσω]\d+", " ".join([*written, *found["legend"].values()]))
        assert set(used) <= set(found["legend"])


def test_each_calculation_ends_in_what_the_run_gives_on_the_examples():
    for source in [path.read_bytes() for path in EXAMPLES] + [source for source, *_ in NO_RULE]:
        assert_it_ends_as_the_run_does(source)


@pytest.mark.slow
def test_each_calculation_ends_in_what_the_run_gives_on_the_suite():
    for case in all_cases():
        if case.stage == "run":
            assert_it_ends_as_the_run_does(case.text)


@pytest.mark.slow
def test_each_calculation_ends_in_what_the_run_gives_on_the_corpus(corpus):
    for _, content, _ in corpus:
        assert_it_ends_as_the_run_does(content)


@pytest.mark.parametrize("flags", ["", "--binding dynamic", "--order right"])
def test_each_calculation_of_a_small_language_ends_in_what_the_run_gives(flags):
    for path in sorted((ROOT / "examples/small").iterdir()):
        ran = json.loads(cli(path, "--json", "--set", "x=5", *flags.split()).out)
        shown = cli("explain", path, "--equations", "--format=json", "--set", "x=5", *flags.split())
        assert json.loads(shown.out)["lines"][-1]["term"] == (ran["value"] or "?")


def test_six_or_47():
    static = calculation(SIX_OR_47.read_bytes())
    assert chain(static, 1)[-5:] == [
        (None, "E⟦(f 5)⟧ρ4σ1"),
        ("APP", "E⟦(add x a)⟧(r(inZ(5)))σ1"),
        ("APP", "E⟦(add x a)⟧ρ5σ1"),
        ("PRIM2", "inZ(π₂(add)(5, 1))"),
        ("PRIM2", "inZ(6)"),
    ]
    assert "as E⟦f⟧ρ4σ1 = inF((add x a), r), with r = λv. ρ1[x = v]" in static.text(200)
    assert static.lines[-1].term == "[a0 = inZ(6)], ε"
    dynamic = calculation(SIX_OR_47.read_bytes(), binding="dynamic")
    assert ("APP", "E⟦(add x a)⟧(ρ4[x = inZ(5)])σ1") in chain(dynamic, 1)
    assert dynamic.lines[-1].term == "[a0 = inZ(47)], ε"


def test_each_recursive_call_unfolds_its_closure():
    source = "[FUN REC f int [v:bool] (if v (f false) 7); ECHO (f true)]"
    calculated = calculation(source)
    assert [line.term for line in calculated.lines].count("φ(inFR(φ))") == 2
    φ = "λg. inF((if v (f false) 7), λw. ρ0[v = w][f = g])"
    assert json.loads(calculated.json())["legend"]["φ"] == φ
    assert calculation(source, depth=2).text(300).count("φ(inFR(φ)) = inF(") == 2


def test_each_turn_of_a_loop_unfolds_its_fix():
    source = "[VAR b bool; SET b true;\nWHILE b [SET b false]]"
    assert chain(calculation(source, at=[2])) == [
        (None, "S⟦WHILE b [SET b false]⟧ρ1σ1ε"),
        ("WHILE", "fix(F)σ1ε"),
        ("fix", "F(fix(F))σ1ε"),
        ("LOOP1", "fix(F)σ2ε"),
        ("fix", "F(fix(F))σ2ε"),
        ("LOOP0", "σ2, ε"),
    ]


def test_an_expression_passes_on_its_store_from_aps2_and_its_output_in_aps3():
    assert chain(calculation("[ECHO (len\n(alloc 2))]", at=[2]))[-1] == ("ALLOC", "inB(a0, 2), σ1")
    returning = calculation("[FUN f int [x:int] [ECHO x; RETURN x]; ECHO\n(f 3)]", at=[2])
    assert [by for by, _ in chain(returning)] == [
        None,
        "AFP",
        "AFP",
        "BLOCK",
        "STATS0",
        "RET",
        "ID2",
    ]
    assert returning.lines[-1].term == "inZ(3), σ0, (3 · ε)"


def test_depth_folds_side_calculations_into_reasons():
    folded = calculation("[ECHO (add (mul 2 3) 1)]", depth=2)
    assert max(line.depth for line in folded.lines) == 1
    assert "as E⟦(mul 2 3)⟧ρ0 = inZ(6)" in folded.text()
    assert "3 shows them all" in folded.text(200)
    stopped = calculation("[ECHO (add (div 1 0) 1)]", depth=1).lines[-1]
    assert stopped.note.startswith("no equation applies in E⟦(add (div 1 0) 1)⟧ρ0: division by")


@pytest.mark.parametrize(
    "source",
    [
        "[VAR x int; WHILE true [SET x 1]]",
        "[FUN REC f int [n:int] (f n); ECHO (f 0)]",
        "[FUN REC f int [n:int] (add 1 (f n)); ECHO (f 0)]",
    ],
)
def test_a_run_that_never_ends_is_cut_and_fits_the_terminal(source):
    calculated = calculation(source, max_steps=1600)
    assert len(calculated.lines) < 3000 and calculated.lines[-1].mark == "stopped"
    assert "--depth" in calculated.text()
    for width in (40, 100):
        assert max(map(len, calculated.text(width).splitlines())) <= width


def test_from_python():
    assert denot.explain("[ECHO\n1]", equations=True, at=2).lines[0].term == "E⟦1⟧ρ0"
    assert denot.explain("[ECHO 1]", equations=True)._repr_html_().startswith("<iframe")
    assert "Reveal" in denot.explain("[ECHO 1]", practice=True)._repr_html_()
    for wrong in ({"typing": True}, {"practice": True}, {"at": 2}, {"at": (1, 3)}, {"at": "1"}):
        with pytest.raises(ValueError):
            denot.explain("[ECHO 1]", equations=True, **wrong)


def test_the_command(tmp_path):
    path = saved(tmp_path, "[ECHO 1]")
    found = json.loads(cli("explain", path, "--equations", "--format", "json").out)
    assert found["lines"][0] == {"depth": 0, "term": "P⟦[ECHO 1]⟧", "by": None}
    assert found["lines"][-1] == {"depth": 0, "term": "(1 · ε)", "by": "ECHO"}
    for flags in ("--equations --typing", "--equations --practice", "--practice --format latex"):
        assert cli("explain", path, *flags.split())[:2] == (2, "")
    assert cli("explain", "--equations", saved(tmp_path, "[ECHO true]"))[:2] == (4, "")
    ran = cli("explain", "--equations", saved(tmp_path, "[ECHO (div 1 0)]"))
    assert ran.code == 1 and "no equation applies" in ran.out

import json

import pytest

import denot
from denot.oracle.alternatives import names
from denot.teaching.comparison import finding
from tests.helpers import cli, saved


def found(*words):
    ran = cli("compare", "--find", "--json", *words)
    assert ran.code == 0
    return json.loads(ran.out)


def test_it_answers_the_exam(tmp_path):
    answer = found("--language", "expr")
    path = saved(tmp_path, answer["program"], "p.expr")
    values = [cli(path, "--order", order).out.strip() for order in ("left", "right")]
    assert values.count("Err") == 1 and values == [answer[s]["value"] for s in ("left", "right")]
    # No expression of fewer than seven nodes tells the orders apart.
    assert len(answer["program"].split()) == 7


def test_it_tells_the_two_bindings_of_let_apart(tmp_path):
    path = saved(tmp_path, found("--language", "let")["program"], "p.let")
    static, dynamic = (cli(path, "--binding", binding) for binding in ("static", "dynamic"))
    assert static.code == 0 and static.out != dynamic.out


def test_a_seed_gives_one_program_and_other_seeds_give_others():
    programs = [found("--language", "expr", "--seed", seed)["program"] for seed in (0, 0, 1, 2, 3)]
    assert programs[0] == programs[1] and len(set(programs)) > 2


def test_it_keeps_to_the_level():
    program = found("--level", "aps0", "--against", "call-by-name")["program"]
    # Without effects, only an argument that fails can tell the two apart.
    assert denot.run(program, level="aps0").error.kind == "division-by-zero"


def test_finding_nothing_is_no_proof(monkeypatch):
    monkeypatch.setattr(finding, "TRIES", 5)
    words = "compare", "--find", "--level", "aps0", "--against", "var-by-value"
    ran = cli(*words)
    assert ran.code == 1 and "5 generated programs" in ran.out and "no proof" in ran.out
    assert json.loads(cli(*words, "--json").out) == {"program": None, "tried": 5}


@pytest.mark.slow
@pytest.mark.parametrize("against", names())
def test_it_finds_a_small_program_for_each_built_in_semantics(against):
    program = found("--against", against)["program"]
    both = denot.compare(program, against=against)
    assert not both.same and len(program) < 300
    assert any(step["diverges"] for step in both.replay().steps)

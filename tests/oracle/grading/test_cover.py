"""`denot cover`. The expected rules were read off the formulary."""

import json

from tests.helpers import cli, saved


def covered(folder, *flags):
    ran = cli("cover", folder, "--json", *flags)
    assert ran.code == 0, ran.err
    return json.loads(ran.out)


def names(rules, stage="run"):
    return {rule["rule"] for rule in rules if rule["stage"] == stage}


def test_a_branch_that_is_not_taken_is_typed_but_not_run(tmp_path):
    saved(tmp_path, "(* a comment *) [ECHO (if true 1 (add 2 3))]")
    report = covered(tmp_path, "--level", "aps0")
    assert {"ECHO", "IF1", "TRUE", "NUM"} <= names(report["reached"])
    assert {"IF0", "PRIM2", "APP", "APPR"} <= names(report["missed"])
    assert {"IF", "APP"} <= names(report["reached"], "check")
    assert not names(report["reached"]) & names(report["missed"])
    rule = {"stage": "run", "judgement": "expression", "rule": "IF0", "level": "aps0"}
    assert rule in report["missed"]


def test_a_mistake_is_caught_only_by_a_program_that_shows_it(tmp_path):
    saved(tmp_path, "[CONST a int 1; FUN f int [x:int] a; ECHO (f 0)]")
    before = covered(tmp_path)
    assert {"dynamic-binding", "echo-any-type"} <= set(before["uncaught"])
    assert before["level"] == "aps0" and "loop-output-lost" not in before["uncaught"]
    saved(tmp_path, "[CONST a int 1; FUN f int [x:int] a; CONST a int 2; ECHO (f 0)]", "b.aps")
    saved(tmp_path, "[ECHO true]", "ill.aps")
    after = covered(tmp_path)
    assert {"dynamic-binding", "echo-any-type"} <= set(after["caught"]) - set(after["uncaught"])
    assert "strict-and-or: " in cli("cover", tmp_path).out


def test_programs_that_cannot_serve_are_named(tmp_path):
    saved(tmp_path, "[ECHO", "cut.aps")
    ran = cli("cover", tmp_path)
    assert ran.code == 2 and "do not parse" in ran.err and "cut.aps" in ran.err
    saved(tmp_path, "[VAR x int; ECHO 1]", "later.aps")
    saved(tmp_path, "[ECHO 1]")
    ran = cli("cover", tmp_path, "--level", "aps0")
    assert ran.out.startswith("1 program, at aps0") and "later.aps" in ran.err
    assert cli("cover", tmp_path / "missing.aps").code == 2

"""`compare --against FILE.py`, and `compare --with`."""

import json
import shutil

import denot
from tests.helpers import ROOT, cli, saved

EXTENSIONS = ROOT / "examples/extensions"
FROM_THE_RIGHT = """
from denot import APS, around, tree
swapped = around(tree.And)(lambda equation, sem, e: equation(sem, tree.And(e.right, e.left)))
language = APS.extended(equations=swapped, rules={rules!r})
"""
GUARD = "[ECHO (if (and false (eq (div 1 0) 1)) 1 2)]"


def compared(folder, program, extension, *words):
    files = saved(folder, program), "--against", saved(folder, extension, "other.py")
    ran = cli("compare", *files, "--json", "--html", folder / "page.html", *words)
    assert ran.code == 0, ran.err
    return json.loads(ran.out)


def rules(found):
    return [found["divergence"][side]["rule"] for side in ("standard", "variant")]


def test_an_extension_that_changes_an_equation(tmp_path):
    found = compared(tmp_path, GUARD, FROM_THE_RIGHT.format(rules=""))
    assert (found["standard"]["output"], found["variant"]["status"]) == ([2], "runtime-error")
    assert rules(found) == ["AND0", "AND0′"]


def test_its_own_rule_is_named(tmp_path):
    rule = "ρ ⊢ e₂ ⇝ inZ(0)\n────────── RIGHT0\nρ ⊢ (and e₁ e₂) ⇝ inZ(0)"
    found = compared(
        tmp_path, "[ECHO (if (and true false) 1 2)]", FROM_THE_RIGHT.format(rules=rule)
    )
    assert (found["same"], rules(found)) == (True, ["AND1", "RIGHT0"])


def test_find_against_a_file(tmp_path):
    other = saved(tmp_path, FROM_THE_RIGHT.format(rules=""), "other.py")
    found = json.loads(cli("compare", "--find", "--against", other, "--json").out)
    assert not found["same"] and "(and" in found["program"]


def test_two_meanings_of_a_new_construct(tmp_path):
    shutil.copy(EXTENSIONS / "for_loop.py", tmp_path / "a_for_loop.py")
    backwards = """
from dataclasses import replace
from denot import around
from a_for_loop import For, language as base
swapped = around(For)(lambda equation, sem, s: equation(sem, replace(s, low=s.high, high=s.low)))
language = base.extended(equations=swapped)
"""
    found = compared(
        tmp_path, "[FOR i 1 2 [ECHO i]]", backwards, "--with", tmp_path / "a_for_loop.py"
    )
    assert [found[side]["output"] for side in ("standard", "variant")] == [[1, 2], []]
    assert rules(found) == ["FOR1", "FOR1′"]


def test_a_type_error_of_the_extension_is_its_result(tmp_path):
    no_and = """
from denot import APS, tree
def refuse(check, e, Γ):
    raise check.error("no `and` here")
language = APS.extended(typing={tree.And: refuse})
"""
    found = compared(tmp_path, GUARD, no_and)
    assert (found["same"], found["variant"]["status"]) == (False, "type-error")


def test_a_broken_extension_is_an_error_and_not_a_difference(tmp_path):
    broken = "from denot import *\nlanguage = APS.extended(equations={tree.And: lambda s, e: 1})"
    for other in saved(tmp_path, broken, "broken.py"), tmp_path / "missing.py":
        ran = cli("compare", saved(tmp_path, GUARD), "--against", other)
        assert (ran.code, ran.out) == (2, "") and other.name in ran.err


def test_call_by_name_with_pairs(tmp_path):
    program = (
        "[CONST p (pair int (int -> int)) (pair 1 [x:int]x); FUN f int [q:(pair int int)] (fst p);"
        " ECHO (f (pair 2 (div 1 0)))]"
    )
    words = "--with", EXTENSIONS / "pairs.py", "--against", "call-by-name", "--json"
    found = json.loads(cli("compare", saved(tmp_path, program), *words).out)
    assert (found["standard"]["status"], found["variant"]["output"]) == ("runtime-error", [1])
    assert found["divergence"]["phrase"].startswith("(f ")


def test_python_takes_a_language():
    swapped = denot.around(denot.tree.And)(lambda eq, sem, e: eq(sem, type(e)(e.right, e.left)))
    both = denot.compare(GUARD, against=denot.APS.extended(equations=swapped))
    assert (both.standard.output, both.variant.status) == ((2,), "runtime-error")

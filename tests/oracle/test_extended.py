"""`denot test --programs DIR --with FILE.py`"""

import json
import os

import pytest

from tests.helpers import ROOT, cli, saved

pytestmark = pytest.mark.skipif(os.name != "posix", reason="test needs POSIX")
FOR, PAIRS = (ROOT / f"examples/extensions/{name}.py" for name in ("for_loop", "pairs"))
# It echoes every number of the program.
NUMBERS = ["--", "sh", "-c", 'tr -cs 0-9 "\\n" < "$1" | grep .', "sh"]
RIGHT_SIDE_ONLY = """
from denot.kernel.variants import around
from denot.rules.language import APS
from denot.syntax import tree

language = APS.extended(equations=around(tree.And)(lambda equation, sem, e: sem.E(e.right)))
"""


def tested(folder, programs, *words):
    for name, text in programs.items():
        saved(folder, text, f"mine/{name}.aps")
    return json.loads(cli("test", "--json", "--programs", folder / "mine", *words).out)


tested.__test__ = False


def test_the_extension_gives_the_expected_results(tmp_path):
    programs = {
        "plain": "[ECHO 5]",
        "two-turns": "[FOR i 1 2 [ECHO i]]",
        "three-turns": "[FOR i 1 3 [ECHO i]]",
        "pair": "[ECHO (snd (pair 7 8))]",
        "ill-typed": "[FOR i true 3 [ECHO i]]",
    }
    found = tested(tmp_path, programs, "--with", FOR, "--with", PAIRS, *NUMBERS)
    assert (found["passed"], found["failed"], found["skipped"]) == (2, 2, 1)
    answers = {f["program"]: (f["expected"], f["actual"], f["mistake"]) for f in found["findings"]}
    assert answers == {
        programs["three-turns"]: ("1 2 3", "1 3", None),
        programs["pair"]: ("8", "7 8", None),
    }


def test_a_checker_is_held_to_the_typing_rules_of_the_extension(tmp_path):
    programs = {"good": "[FOR i 1 2 [ECHO i]]", "bad": "[FOR i true 2 [ECHO i]]"}
    found = tested(tmp_path, programs, "--with", FOR, "--stage", "check", "--", "true")
    (finding,) = found["findings"]
    assert (found["passed"], finding["program"], finding["actual"]) == (
        1,
        programs["bad"],
        "accepted",
    )


def test_a_changed_equation_changes_what_is_expected(tmp_path):
    extension = saved(tmp_path, RIGHT_SIDE_ONLY, "right_side.py")
    programs = {"and": "[ECHO (if (and false true) 3 4)]"}
    (finding,) = tested(tmp_path, programs, "--with", extension, *NUMBERS)["findings"]
    assert (finding["expected"], finding["rule"]) == ("3", None)


def test_the_suite_takes_no_extension():
    ran = cli("test", "--with", FOR, *NUMBERS)
    assert (ran.code, "--with needs --programs" in ran.err) == (2, True)

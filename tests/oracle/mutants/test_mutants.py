"""The measuring instrument itself: its bugs, its halves and its judge."""

import pytest

from tests.oracle.mutants.edits import SOURCE, all_edits
from tests.oracle.mutants.judge import CONSTRUCTS, FAILS, SIGNS, makes
from tests.oracle.mutants.mutant import HANGS, UNREADABLE, Mutant, right_answer
from tests.oracle.mutants.population import HALVES, bugs


def mutant_of(stage, old, kind, new=""):
    edits = [e for e in all_edits().values() if SOURCE[e.start : e.end].decode().startswith(old)]
    return Mutant(
        stage, [next(e for e in edits if (e.stage, e.kind) == (stage, kind) and new in e.new)]
    )


def test_there_are_two_separate_halves_of_at_least_two_hundred_bugs():
    development, held_out = (set(bugs(half)) for half in HALVES)
    assert min(len(development), len(held_out)) >= 200
    assert not development & held_out


def test_an_edit_knows_the_rules_of_its_line():
    mutant = mutant_of("run", "n1 < n2", "change an operator", "<=")
    assert mutant.edits[0].rules == {"PRIM2"}
    assert mutant.answer("[ECHO (if (lt 3 3) 1 2)]").stdout == "1\n"


def test_a_mutant_that_loops_runs_out_of_steps():
    mutant = mutant_of("run", "self.block(ρ, block)", "use the old store")
    assert mutant.answer("[VAR b bool; SET b true; WHILE b [SET b false]]") is HANGS


@pytest.mark.parametrize("stage", SIGNS)
def test_each_sign_of_a_mistake_is_a_wrong_answer_to_a_real_program(stage):
    for sign in [sign for signs in SIGNS[stage].values() for sign in signs]:
        run = right_answer(stage, f"[{sign.text}]")
        assert run is not UNREADABLE, sign
        assert (FAILS if run.exit_code else " ".join(run.stdout.split())) != sign.wrong, sign
        assert right_answer(stage, f"[{sign.control}]").exit_code == 0, sign
    for _, *uses in CONSTRUCTS.values():
        assert all(right_answer(stage, f"[{use}]").exit_code == 0 for use in uses)


def test_the_judge_tells_a_true_name_from_a_false_one():
    swapped = mutant_of("run", "block1 if", "drop a branch", "block2")
    assert not any(makes(swapped, id) for id in [*SIGNS["run"], "store-dropped", "no-if"])
    assert makes(mutant_of("run", "values", "change a sequence", "::-1"), "parameters-reversed")

"""The bugs, in two halves, alone and in mixtures.

The diagnosis is developed on one half. The other is held out: only its totals are ever shown.
"""

from hashlib import sha256
from pathlib import Path
from random import Random

from tests.oracle.mutants.edits import all_edits
from tests.oracle.mutants.mutant import Mutant, right_answer

BUGS = Path(__file__).with_name("bugs.txt")
HALVES = ("development", "held-out")
SEED = 23
SIMPLEST = "[ECHO 42]"
MIXTURES = 40


def bugs(half):
    """In a seeded order, so the first few are a fair sample."""
    draws = {id: sha256(f"{SEED} {id}".encode()).digest() for id in BUGS.read_text().split()}
    ids = sorted(draws, key=lambda id: draws[id][1:])
    return [all_edits()[id] for id in ids if HALVES[draws[id][0] % 2] == half]


def mixtures(half):
    """Three to five bugs of one stage, no two of which share a rule."""
    chance, found, pool = Random(SEED), [], bugs(half)
    while len(found) < MIXTURES:
        stage, size, edits = ("run", "check")[len(found) % 2], chance.randint(3, 5), []
        for edit in chance.sample(pool, len(pool)):
            is_apart = not any(edit.rules & other.rules for other in edits)
            if edit.stage == stage and is_apart and len(edits) < size:
                edits.append(edit)
        if len(edits) == size and Mutant(stage, edits).answer(SIMPLEST) == right_answer(
            stage, SIMPLEST
        ):
            found.append(edits)
    return found

"""Which edits are bugs? This writes bugs.txt: python -m tests.oracle.mutants.survey

An edit is a bug if a program tells it from the original, and the course settles what that program
does. The programs are generated ones, those of the suite, and both with one word changed, so a
bug that the suite misses is still found. Edits with the same place and the same answers count once.
An edit that breaks even `[ECHO 42]` is left out: `denot test` stops there, and says so.
"""

import re
from functools import cache
from random import Random

import denot
from denot.kernel.room import headroom
from denot.oracle.fuzzing.generator import Bounds, generate
from denot.oracle.suite.fairness import case_of
from denot.oracle.suite.terms import Terms
from denot.oracle.suite.written import cases_for
from tests.oracle.mutants.edits import all_edits
from tests.oracle.mutants.mutant import UNREADABLE, Mutant, right_answer, unedited
from tests.oracle.mutants.population import BUGS, SIMPLEST

SEED, GENERATED, ALTERED, FINGERPRINT = 2718, 400, 4_000, 300
WORD = re.compile(r"-?[0-9]+|[a-zA-Z][a-zA-Z0-9]*")
SPARE_WORDS = ["0", "1", "2", "true", "false", "int", "bool", "or", "and", "ECHO", "RETURN", "z"]


@cache
def is_settled(stage, text):
    program = denot.parse(text).value_or(None)
    if not (case := program and case_of(program, stage)) or Terms().excuse(case):
        return False
    run = right_answer(stage, text)
    seen = run.exit_code == 0, tuple(map(int, run.stdout.split()))
    return seen == (case.must_succeed, case.expected.output)


def programs(stage):
    chance = Random(SEED)
    generated = generate(Bounds(stage), GENERATED, SEED).cases
    plain = [case.text for case in (*cases_for(stage, "aps3"), *generated)]
    plain = [text for text in plain if _is_quick(stage, text)]
    chance.shuffle(plain)
    altered = {}
    while len(altered) < ALTERED:
        text = min(chance.sample(plain, 2), key=len)
        word = chance.choice(list(WORD.finditer(text)))
        other = chance.choice(chance.choice([SPARE_WORDS, WORD.findall(text)]))
        text = text[: word.start()] + other + text[word.end() :]
        typed = right_answer("check", text)
        is_of_use = typed.exit_code == 0 if stage == "run" else typed is not UNREADABLE
        if is_of_use and _is_quick(stage, text):
            altered[text] = None
    return list(dict.fromkeys([*plain, *altered]))


def _is_quick(stage, text):
    return not unedited(stage).within(1_000, text).cut


def bugs(stage):
    texts, seen = programs(stage), set()
    for edit in sorted(all_edits().values(), key=lambda edit: edit.id):
        if edit.stage != stage:
            continue
        try:
            mutant = Mutant(stage, [edit])
        except Exception:
            continue

        def differences(some, mutant=mutant):
            for text in some:
                run = mutant.answer(text)
                if run != right_answer(stage, text) and is_settled(stage, text):
                    yield text, run

        if any(differences([SIMPLEST])):
            continue
        answers = tuple(differences(texts[:FINGERPRINT]))
        answers = answers or next(differences(texts[FINGERPRINT:]), None)
        if answers and (fingerprint := hash((edit.rules, answers))) not in seen:
            seen.add(fingerprint)
            yield edit.id


if __name__ == "__main__":
    with headroom():
        found = sorted([*bugs("run"), *bugs("check")])
    BUGS.write_text("".join(f"{id}\n" for id in found), encoding="utf-8")
    print(f"{len(found)} bugs among {len(all_edits())} edits")

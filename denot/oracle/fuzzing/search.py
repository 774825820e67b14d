"""The search: generated programs, in rounds. Each leaves out what the earlier ones found broken."""

from dataclasses import replace

from denot.oracle.diagnosis.examination import Examination
from denot.oracle.fuzzing.generator import Bounds, generate

# Each round's end, as a share of the programs.
_ROUNDS = (0.1, 0.3, 0.6, 1.0)
_SEEDS_APART = 1_000_003


def search(examination: Examination, count: int, seed: int) -> None:
    terms, stage = examination.terms, examination.subject.adapter.stage
    takes_vectors = terms.strict or (stage == "run" and terms.declares_vectors)
    lacking = terms.allowed | (set() if takes_vectors else {"vector-variable"})
    bounds, made = Bounds(stage, terms.level, terms.strict, lacking), 0
    for number, share in enumerate(_ROUNDS):
        if (size := round(share * count) - made) <= 0:
            continue
        absent = {finding.id for finding in examination.report().findings if finding.id}
        bounds = replace(bounds, lacking=bounds.lacking | absent)
        cases = generate(
            bounds,
            size,
            seed + number * _SEEDS_APART,
            examination.subject.progress,
            examination.is_known_to_fail,
        ).cases
        examination.try_on(cases)
        made += len(cases)

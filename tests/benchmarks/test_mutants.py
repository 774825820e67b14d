"""A seeded sample of the benchmark. It takes the development half, so a failure can be read."""

import pytest

from tests.benchmarks.mutants import details, faults
from tests.oracle.mutants.population import bugs, mixtures
from tests.oracle.mutants.score import score

SINGLES, MIXTURES, MOST_RUNS = 20, 2, 1_500


@pytest.mark.slow
def test_the_diagnosis_on_a_sample_of_mutants():
    singles = [score([edit]) for edit in bugs("development")[:SINGLES]]
    mixed = [score(edits) for edits in mixtures("development")[:MIXTURES]]
    wrong = "\n".join(details(each) for each in (*singles, *mixed) if faults(each))
    for each in (*singles, *mixed):
        assert each.is_caught and not each.crash and not each.false_names, wrong
        assert each.runs < MOST_RUNS
    assert sum(each.is_exact for each in singles) >= 0.9 * SINGLES, wrong
    # These are floors against a regression. The manual's figures come from the held-out half.
    assert [each.fate(edit) for each in mixed for edit in each.edits].count("missed") <= 1, wrong

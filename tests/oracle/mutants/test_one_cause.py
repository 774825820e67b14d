"""Bugs of the development half that look like several faults, or like a mistake with a name."""

import pytest

from tests.oracle.mutants.population import bugs
from tests.oracle.mutants.score import score


@pytest.mark.slow
@pytest.mark.parametrize(
    ("id", "title"),
    [
        pytest.param("564569bb", "several rules accept", id="any two types are equal"),
        pytest.param("9c48e107", "in its last command", id="END forgets the context"),
        pytest.param("35193ad4", "`WHILE`", id="a loop counts as always returning"),
        pytest.param("2a32910b", "have different types", id="CALL reverses its arguments"),
        pytest.param("5bdeba03", "false from the start", id="WHILE tests after its body"),
        pytest.param("c17d9c98", "`SET`", id="SET does not write"),
        pytest.param("e653dd34", "`vset`", id="vset writes its vector"),
        pytest.param("a24df577", "`VAR`", id="a new cell gets the next address"),
    ],
)
def test_it_is_one_finding_with_no_name(id, title):
    found = score([edit for edit in bugs("development") if edit.id == id])
    (finding,) = found.findings
    assert found.is_exact
    assert finding["mistake"] is None
    assert title in finding["title"]

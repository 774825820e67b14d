import re

import pytest

import denot
from tests.helpers import EXAMPLES


def given(source, binding):
    outcome = denot.run(source, binding=binding, check="--no-check" not in source)
    assert outcome.engine == "equations", "an example should end before `auto` hands it over"
    return outcome.status if outcome.error else " ".join(map(str, outcome.output)) or "no output"


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_gives_what_its_comment_says(path):
    source = path.read_text(encoding="utf-8")
    assert given(source, "static") == re.search(r"Gives: (.*?)\.", source)[1]
    if dynamic := re.search(r"With dynamic binding: (.*?)\.", source):
        assert given(source, "dynamic") == dynamic[1]

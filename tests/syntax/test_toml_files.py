import re
import tomllib

import pytest

from denot.syntax.toml_files import TEXT, BadFile, Table, checked, whole

QUESTION = Table({"ask": TEXT, "visit": whole(1)}, required=("ask",), is_repeated=True)
SHEET = Table({"exercise": Table({"program": TEXT, "question": QUESTION}, is_repeated=True)})
FIRST = '[[exercise]]\n[[exercise.question]]\nask = "state"\n'


def read(text):
    return checked(tomllib.loads(text), SHEET, "td.toml")


def test_repeated_tables_are_tuples():
    assert read(FIRST) == {"exercise": ({"question": ({"ask": "state"},)},)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FIRST + "[[exercise.question]]\nvisit = 1", "`exercise[1].question[2].ask` is missing"),
        (FIRST + 'program = "a.aps"', "it belongs under [[exercise]]"),
        ("[[exercise]]\n[exercise.question]", "starts with the line [[exercise.question]]"),
    ],
)
def test_a_message_says_which_of_the_repeated_tables_is_wrong(text, message):
    with pytest.raises(BadFile, match=f"^td.toml: .*{re.escape(message)}"):
        read(text)

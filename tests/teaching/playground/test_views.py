import json
import re
from dataclasses import asdict, replace

import pytest

from denot.oracle.alternatives import named
from denot.syntax.levels import LEVELS
from denot.teaching.playground.examples import topics
from denot.teaching.playground.views import LANGUAGES, VIEWS, check, respond, show
from denot.teaching.playground.work import Work
from tests.helpers import ROOT, saved
from tests.teaching.playground.command_line import on_the_command_line

EXAMPLES = {work.name: work for works in topics().values() for work in works}
WORKS = [
    EXAMPLES["1-six-or-47"],
    replace(EXAMPLES["7-recursion-without-rec"], binding="dynamic"),
    replace(EXAMPLES["binding"], binding="dynamic"),
    replace(EXAMPLES["order"], order="right"),
    EXAMPLES["guard"],
    EXAMPLES["wrong-type"],
    replace(EXAMPLES["countdown"], level="aps0"),
    Work("[ECHO 1; WHILE true [ECHO 2]]", steps=3),
    Work("[ECHO 1; ECHO (div 1 0)]"),
    Work("[ECHO"),
    Work(""),
]


def shown(work):
    lines = []
    answer = show(work, lines.append, named(work.against))
    message = answer.problem["text"] if answer.problem else ""
    return (answer.page or "\n".join([*lines, answer.text])).strip(), message


@pytest.mark.parametrize("view", VIEWS)
def test_a_view_is_what_the_command_writes(view, tmp_path):
    for work in (replace(work, view=view) for work in WORKS):
        assert shown(work) == on_the_command_line(work, tmp_path)


@pytest.mark.parametrize("view", ["derivation", "practice"])
def test_the_typing_instead_of_the_run(view, tmp_path):
    work = Work("[ECHO 1]", view=view, typing=True)
    assert shown(work) == on_the_command_line(work, tmp_path) != shown(replace(work, typing=False))


@pytest.mark.parametrize("against", ["call-by-name", "evaluated-twice"])
def test_compare_against_another_semantics(against, tmp_path):
    program = "[FUN f int [x:int] [ECHO x; RETURN x]; FUN g int [y:int] (add y y); ECHO (g (f 1))]"
    work = Work(program, view="compare", against=against)
    assert shown(work) == on_the_command_line(work, tmp_path)
    assert shown(work) != shown(replace(work, against="dynamic"))


def test_the_small_languages_ignore_what_compare_is_against():
    work = json.dumps(asdict(replace(EXAMPLES["order"], against="call-by-name")))
    assert json.loads(respond("show", work, print, named))["contrast"][0][0] == "from the left"


def test_every_example_is_offered_and_the_lessons_come_first():
    files = [path.name for path in ROOT.glob("examples/*/*") if path.is_file()]
    offered = [work.file for works in topics().values() for work in works]
    assert sorted(offered) == sorted(file for file in files if file.split(".")[-1] in LANGUAGES)
    lessons = sorted(path.name for path in ROOT.glob("examples/binding/*"))
    assert offered[: len(lessons)] == lessons


def test_an_example_has_the_choices_that_its_comment_asks_for():
    assert show(EXAMPLES["1-six-or-47"]).contrast == (
        ("static binding", "r = 6"),
        ("dynamic binding", "r = 47"),
    )
    assert show(EXAMPLES["7-recursion-without-rec"]).contrast[1] == ("dynamic binding", "120")
    assert show(EXAMPLES["order"]).contrast == (
        ("from the left", "false"),
        ("from the right", "Err"),
    )
    assert show(EXAMPLES["guard"]).text == "false"
    by_name = EXAMPLES["call-by-name"]
    assert (by_name.view, by_name.against) == ("compare", "call-by-name")


def test_every_example_is_accepted_at_some_level_with_its_comment():
    for work in (work for work in EXAMPLES.values() if work.language == "aps"):
        at_each_level = (check(replace(work, level=level)).summary for level in reversed(LEVELS))
        assert check(work).summary in at_each_level, work.name


LONG_RUN = "[FUN REC f int [n:int] (if (lt n 2) n (add (f (sub n 1)) (f (sub n 2)))); ECHO (f 13)]"


@pytest.mark.parametrize(
    ("work", "said"),
    [
        (Work("x + 1", language="expr"), "write `x=3` in Variables"),
        (Work("(* c *) [VAR x int; ECHO 1]", level="aps0"), "set Level to aps1, or choose"),
        (Work("[WHILE true [ECHO 1]]", steps=2), "raise Max steps"),
        (Work("[WHILE true [ECHO 1]]", steps=2, view="compare"), "more than 2 steps"),
        (Work("[WHILE true [ECHO 1]]", steps=2, view="derivation"), "raise Max steps"),
        (Work("[FUN REC f int [n:int] (f n); ECHO (f 0)]"), "base case"),
        *(
            pytest.param(Work(LONG_RUN, view=view), "try a smaller program", marks=pytest.mark.slow)
            for view in ("derivation", "calculation")
        ),
    ],
)
def test_advice_names_the_controls_of_the_page_and_no_flag(work, said):
    text = "".join(shown(work))
    assert said in text and not re.search(r"(`|<code>)--\w", text)


def test_a_teachers_own_examples(tmp_path, monkeypatch):
    saved(tmp_path, "(* été *)\r\n[ECHO 1]".encode("utf-16"), "examples/week 1/un.aps")
    saved(tmp_path, b"\x00\x05\x16\x07", "examples/week 1/._un.aps")
    monkeypatch.setattr("denot.teaching.playground.examples.PACKAGE", tmp_path / "denot")
    assert topics() == {"Week 1": [Work("(* été *)\n[ECHO 1]", name="un")]}


@pytest.mark.parametrize("start", ["", "\ufeff", "(* 😀 é *) ", "(* \ud83d *)\n"])
def test_marks_count_as_javascript_does(start):
    program = f"{start}[FUN f int [n:int] (f n); ECHO 1]"
    units = program.encode("utf-16-le", "surrogatepass")
    use, definition = check(Work(program)).problem["marks"]
    assert units[2 * use["start"] :].decode("utf-16-le").startswith("f n)")
    assert units[2 * definition["start"] :].decode("utf-16-le").startswith("f int")
    assert use["end"] == use["start"] + 1
    assert "hint: " in use["message"] and "FUN REC f" in use["message"]


def test_a_hidden_choice_has_no_effect():
    assert show(Work("1 + 2", language="let", level="aps0", variables="?")).text == "3"
    assert check(Work("1 + true", language="expr", check=False)).problem


@pytest.mark.parametrize(
    ("variables", "value"),
    [("x=1 y=2", "3"), (" x = -1, y = 2;", "1"), ("x=1 y", ""), ("x=y=1", "")],
)
def test_variables_are_read_generously_or_refused(variables, value):
    answer = show(Work("x + y", language="expr", variables=variables))
    assert answer.text == value
    assert ("NAME=INTEGER" in answer.summary) == (not value)


def test_an_integer_reaches_javascript_as_text():
    lines = []
    work = json.dumps(asdict(Work(f"[ECHO {'9' * 5000}]")))
    assert json.loads(respond("show", work, lines.append, named))["problem"] is None
    assert lines == ["9" * 5000]


def test_what_a_stored_work_leaves_out_keeps_its_meaning():
    format_1 = json.loads("""{
        "program": "", "name": "program", "language": "aps", "view": "output", "level": null,
        "binding": "static", "order": "left", "variables": "", "check": true, "typing": false,
        "state": false, "steps": null}""")
    assert format_1.items() <= asdict(Work()).items()
    assert {"output", "compare", "derivation", "calculation", "practice"} <= set(VIEWS)

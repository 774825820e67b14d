"""How a report is shown. The reports here are made by hand, so no diagnosis is involved."""

import io
import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from rich.console import Console

from denot.messages.pages import page
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import (
    ACCEPTED,
    REFUSED,
    Behaviour,
    Observation,
    Place,
    Run,
)
from denot.oracle.report.findings import Finding, Report, Result, RuleState, StageReport
from denot.oracle.report.history import changes_since_last_run
from denot.oracle.report.junit import as_junit
from denot.oracle.report.page import as_page, report_values
from denot.oracle.report.text import print_report
from denot.oracle.suite.case import Case
from denot.oracle.suite.coverage import RuleId
from tests.helpers import ROOT

HOSTILE = "\x1b[2J<script>[bold]</failure>\x01"
ONE, TWO = Behaviour("output", (1,)), Behaviour("output", (2,))
SEEN = Observation(TWO, "[ECHO (if (lt 3 3) 2 1)]", Run("2\n"), "2")
LEVELS = {"a": "aps0", "b": "aps1", "c": "aps2", "d": "aps3"}
CASES = {
    name: Case(name, LEVELS[name[0]], "[ECHO 1]", ONE)
    for name in (f"{letter}{n}" for letter in LEVELS for n in range(10))
}


def finding(title, own, blocked="", **fields):
    own, blocked = ([CASES[name] for name in names.split()] for names in (own, blocked))
    return Finding(own + blocked, own[0], SEEN, title=title, blocked=blocked, **fields)


def report_of(*findings, **fields):
    failing = {case for each in findings for case in each.cases}
    results = [Result(c, SEEN, c not in failing, c not in failing) for c in CASES.values()]
    return Report([StageReport(Adapter(("./eval",)), "", results, findings, [], 0, **fields)])


def printed(report, width=100, **options):
    stream = io.StringIO()
    print_report(report, Console(file=stream, width=width, markup=False), **options)
    return stream.getvalue()


LT = finding(
    "`lt` gives a wrong result on equal integers",
    "a1",
    "a2 b1 b2",
    rule="PRIM2",
    works="[ECHO (if (lt 4 3) 2 1)]",
    quotations=[[("(PRIM2) ", False), ("ρ ⊢ e₁", True), (" ⟹ …", False)]],
)
BINDING = finding(
    "a body runs in the caller's environment",
    "a3 a4 a5 b3 b4 b5",
    id="dynamic-binding",
    rule="APP",
    rules=[RuleId("run", "expression", "APP"), RuleId("run", "statement", "CALL")],
    stopped_at=Place("eval.ml", 268),
    term="echo(num(1))",
)
LOOP = finding("`WHILE` runs its body once", "b6", rule="LOOP1")
SET = finding("`SET` writes nothing", "b7", rule="SET")
MINUS = finding("a negative literal is not read", "a6 a7", id="no-negative-literal")
UPPER = finding("a name cannot start in upper case", "a8", id="no-upper-case-name")
VECTORS = finding("nothing works", " ".join(n for n in CASES if n[0] in "cd"), not_started="aps2")
RULES = [
    RuleState(RuleId("run", "expression", name), level, state)
    for level, state, names in [
        ("aps0", "ok", "NUM TRUE FALSE"),
        ("aps0", "broken", "PRIM2 APP"),
        ("aps0", "blocked", "APPR"),
        ("aps1", "ok", "VAR ID1"),
    ]
    for name in names.split()
]
NOTE = "typer.pl has a syntax error at line 12."
MANY = report_of(MINUS, VECTORS, BINDING, UPPER, LOOP, SET, LT, rules=RULES, notes=[NOTE])


def test_it_opens_with_the_notes_then_the_rules_of_each_level():
    assert printed(MANY).splitlines()[:6] == [
        NOTE,
        "",
        "evaluator     passed  failed  skipped  rules",
        "aps0               2       8        0  3 ok; broken: PRIM2 APP; blocked: APPR",
        "aps1               3       7        0  all 2 ok",
        "aps2 and up   not started (20 failed). To stop at aps1a, add `--level aps1a`.",
    ]
    assert "ok: NUM TRUE FALSE" in printed(MANY, in_full=True)


def test_what_blocks_most_is_first_and_says_so_and_minor_spellings_share_the_last_line():
    advice, *lines = printed(MANY, width=200).split("\n\n")[2].splitlines()
    assert advice.startswith("Fix number 1 first")
    assert (
        lines[0]
        == " 1. Rule PRIM2: `lt` gives a wrong result on equal integers (1 failed, blocks 3)"
    )
    assert len(lines) == 5
    assert re.match(r" +Minor: .*no-negative-literal.*no-upper-case-name.*3 failures", lines[-1])


def test_three_findings_are_in_full_unless_all_are_asked_for():
    assert len(re.findall(r"(?m)^   rerun", printed(MANY))) == 3
    assert "--all to see 1 more finding" in printed(MANY)
    assert len(re.findall(r"(?m)^   rerun", printed(MANY, in_full=True))) == 6


@pytest.mark.parametrize("shown", [printed, as_page])
def test_a_finding_has_its_rules_its_crash_line_and_its_term(shown):
    text = shown(MANY)
    assert all(part in text for part in ("APP, CALL", "eval.ml, line 268", "echo(num(1))", NOTE))
    assert "nothing works" not in text.lower()


def test_the_premise_and_the_difference_are_marked():
    lines = printed(MANY).splitlines()

    def marked(start):
        n = next(n for n, line in enumerate(lines) if start in line)
        return "".join(c for c, caret in zip(lines[n], lines[n + 1], strict=False) if caret == "^")

    assert (marked("(PRIM2)"), marked("program  "), marked("works  ")) == ("ρ ⊢ e₁", "3", "4")


@pytest.mark.parametrize("width", [46, 60, 80])
def test_only_what_is_to_be_pasted_overflows_the_terminal(width):
    assert all(len(line) <= width or "rerun" in line for line in printed(MANY, width).splitlines())


def test_what_an_implementation_says_stays_text():
    seen = replace(SEEN, said=HOSTILE)
    hostile = report_of(replace(LT, seen=seen, term=HOSTILE, title=HOSTILE), notes=[HOSTILE])
    assert "\x1b" not in printed(hostile) and "[bold]</failure>" in printed(hostile)
    assert not re.search("<script|\x1b|https?:", as_page(hostile))
    assert "</failure>" in ElementTree.fromstring(as_junit(hostile)).find(".//failure").text


def test_the_page_has_every_finding_and_its_values_survive_json():
    html = as_page(MANY)
    assert html.count('<section class="finding"') == 6
    assert all(f'id="finding-{n}"' in html for n in range(1, 8))
    values = json.loads(json.dumps(report_values(MANY)))
    assert page("oracle/report/templates/report.html", **values) == html


def test_values_that_the_first_release_stored_still_make_a_page():
    values = json.loads((ROOT / "tests/oracle/released/report-values.json").read_bytes())
    html = page("oracle/report/templates/report.html", **values)
    assert "1. dynamic-binding" in html and 'href="#finding-1"' in html


def test_of_two_long_outputs_the_part_that_differs_is_shown():
    right, wrong = (Behaviour("output", (*range(39), last)) for last in (39, 93))
    assert right.beside(wrong) == "… (36 the same) 36 37 38 39"
    assert wrong.beside(right) == "… (36 the same) 36 37 38 93"


def test_junit_has_the_cause_in_the_text_of_each_failure():
    root = ElementTree.fromstring(as_junit(MANY))
    own, blocked = (root.find(f".//testcase[@name='{n}']/failure").text for n in ("a1", "b1"))
    assert own.startswith("Cause: Rule PRIM2: `lt` gives") and "expected: 1\nactual: 2" in own
    assert blocked.startswith("Blocked by another fault: Rule PRIM2")


def test_junit_says_when_a_case_fails_through_its_twin():
    case = Case(
        "ill", "aps0", "[ECHO true]", REFUSED, twin=Case("well", "aps0", "[ECHO 1]", ACCEPTED)
    )
    seen = replace(SEEN, behaviour=REFUSED)
    results = [Result(case, seen, False, False, is_through_twin=True)]
    findings = [Finding([case], case, seen, title="`ECHO` is refused")]
    stage = StageReport(Adapter(("./typer",), "check"), "", results, findings, [], 0)
    text = ElementTree.fromstring(as_junit(Report([stage]))).find(".//failure").text
    assert "its well-typed twin" in text
    assert "expected: accepted\nactual: refused" in text


@pytest.fixture
def since(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return lambda *findings, project="mine": changes_since_last_run(report_of(*findings), project)


def test_a_second_run_says_what_was_fixed_and_what_is_new(since):
    assert since(LT, BINDING) == []
    assert since(LT, BINDING) == ["Since your last run: the same test cases pass."]
    assert since(BINDING, LOOP, finding("it was behind `lt`", "b1")) == [
        "Since your last run: 3 test cases fixed, 1 test case newly failing.",
        "  Fixed: Rule PRIM2: `lt` gives a wrong result on equal integers",
        "  New: Rule LOOP1: `WHILE` runs its body once",
        "  New (its test cases already failed): It was behind `lt`",
    ]
    assert since(LT, project="another") == []


def test_a_finding_that_is_hidden_or_partly_fixed_is_not_called_fixed(since):
    since(LOOP, BINDING)
    partly = finding("a `PROC` runs in the caller's environment", "b3", id="dynamic-binding")
    lines = since(finding("`VAR` crashes", "b0", "b6", rule="VAR"), partly)
    assert lines[1:] == ["  New: Rule VAR: `VAR` crashes"]


@pytest.mark.parametrize("damage", ["", "[]", '{"passes": 1}', '{"passes": {}, "findings": [[1]]}'])
def test_a_damaged_record_is_replaced_in_silence(since, tmp_path, damage):
    since(LT)
    next(tmp_path.rglob("*.json")).write_text(damage)
    assert since(LT) == []
    assert since(LT) != []


def test_a_cache_that_cannot_be_written_is_no_error(since, tmp_path):
    (tmp_path / "denot").write_text("not a folder")
    assert since(LT) == since(LT) == []


def test_a_refusal_is_not_said_to_be_about_types():
    case = Case("a", "aps0", "[ECHO -5]", ACCEPTED)
    seen = Observation(REFUSED, case.text, Run("", "lexing: empty token", 2), "lexing: empty token")
    results, findings = [Result(case, seen, False, False)], [Finding([case], case, seen, title="x")]
    stage = StageReport(Adapter(("./typer",), "check"), "", results, findings, [], 0)
    assert re.search(r"actual +refused \(exit 2\)\n", printed(Report([stage])))

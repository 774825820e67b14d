import io
import re
from xml.etree import ElementTree

import pytest
from rich.console import Console

import denot
from denot.oracle.implementation.behaviour import Run
from denot.oracle.report.junit import as_junit
from denot.oracle.report.page import as_page
from denot.oracle.report.text import print_report
from denot.oracle.suite.fairness import case_of
from tests.oracle.planted import Planted, crash, faults, tested

MANY = ("eager-and", "first-parameter-.*", "leak-while-body", "output-dropped-while-body")
HOSTILE = "\x1b[2J<script>[bold]</failure>\x01"


def printed(report, **options):
    stream = io.StringIO()
    print_report(report, Console(file=stream, width=100, markup=False), **options)
    return stream.getvalue()


@pytest.fixture(scope="module")
def many():
    def quirk(text, usual):
        return crash(HOSTILE) if "(or (" in text else None

    return tested(Planted(*faults(*MANY), quirk=quirk), level="aps1")


def test_a_summary_comes_first_then_three_findings_and_corners_come_last(many):
    summary, *full = re.split(r"\n\n(?=\d\. )", printed(many))
    assert len(re.findall(r"(?m)^ \d\. ", summary)) == 5
    assert "first-parameter-wins" in summary.splitlines()[-1]
    assert len(summary.splitlines()) < 24
    assert (len(full), "--all for the other 2" in full[-1]) == (3, True)
    assert len(re.findall(r"(?m)^\d\. ", printed(many, in_full=True))) == 5


def test_the_premise_and_the_difference_are_marked(many):
    lines = printed(many, in_full=True).splitlines()

    def marked(start):
        n = next(n for n, line in enumerate(lines) if start in line)
        return "".join(c for c, caret in zip(lines[n], lines[n + 1], strict=False) if caret == "^")

    assert marked("(LOOP1)") == "ρ ⊢ b ⇝ ε"
    assert marked("program   [ECHO (if (and false") == "0"
    assert marked("works     [ECHO (if (and false") == "1"


def test_the_json_has_every_field(many):
    found = many.as_json()
    assert {"stdin", "pattern", "reversed", "accept", "reject", "jobs"} <= set(
        found["adapters"]["run"]
    )
    finding = next(f for f in found["findings"] if f["mistake"] == "strict-and-or")
    assert (finding["stage"], finding["where"], finding["rule"]) == ("run", ["AND0"], "AND0")
    assert finding["programs"] == ["and-skips-right", "and-guards-division"]
    assert finding["said"] == "Fatal error: exception Failure('no rule')"


def test_the_page_has_every_finding_and_keeps_what_was_said_as_text(many):
    page = as_page(many)
    assert page.count('<section class="finding"') == 5
    assert all(case.name in page for finding in many.findings for case in finding.cases)
    assert "&lt;script&gt;" in page
    assert not re.search("<script|\x1b|https?:", page)


def test_of_two_long_outputs_the_part_that_differs_is_shown():
    text = "[VAR i int; SET i 0; WHILE (lt i 40) [ECHO i; SET i (add i 1)]]"
    planted = Planted(quirk=lambda text, usual: Run(usual.stdout.replace("38\n39\n", "38\n93\n")))
    case = case_of(denot.parse(text).unwrap(), "run")
    (finding,) = tested(planted, cases=[case], level="aps1").as_json()["findings"]
    assert finding["expected"] == "… (36 the same) 36 37 38 39"
    assert finding["actual"] == "… (36 the same) 36 37 38 93"


def test_junit_says_when_a_case_fails_through_its_twin():
    planted = Planted(quirk=lambda text, usual: Run(exit_code=1) if "(and" in text else None)
    root = ElementTree.fromstring(as_junit(tested(planted, "check", level="aps0")))
    text = root.find(".//testcase[@name='any-type-and-left-ill-typed']/failure").text
    assert "its well-typed twin" in text
    assert "expected: accepted\nactual: refused" in text

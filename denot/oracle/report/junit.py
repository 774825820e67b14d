"""A report as JUnit XML."""

from collections.abc import Sequence
from xml.etree import ElementTree

from denot.messages.words import printable
from denot.oracle.report.findings import Finding, Report, Result, StageReport
from denot.oracle.report.summary import heading


def as_junit(report: Report, failure: str = "") -> str:
    """`failure` says why a stage could not be tested. It becomes one test in error."""
    root = ElementTree.Element("testsuites", _totals(report.stages, bool(failure)))
    for stage in report.stages:
        name = f"denot {stage.adapter.stage}" if report.stages[1:] or failure else "denot"
        _add_cases(ElementTree.SubElement(root, "testsuite", _totals([stage]), name=name), stage)
    if failure:
        suite = ElementTree.SubElement(root, "testsuite", _totals([], errors=1), name="denot")
        case = ElementTree.SubElement(suite, "testcase", classname="denot", name="start")
        error = ElementTree.SubElement(case, "error", message=printable(failure.split("\n")[0]))
        error.text = _lines(failure)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"


def failed_start(reason: str) -> str:
    """The file holds this until the run has ended, so it never shows an older run's result."""
    return as_junit(Report([]), reason)


def _totals(stages: Sequence[StageReport], errors: int = 0) -> dict[str, str]:
    results = [result for stage in stages for result in stage.results]
    skipped = sum(len(stage.skipped) for stage in stages)
    return {
        "tests": str(len(results) + skipped + errors),
        "failures": str(sum(not result.passes for result in results)),
        "errors": str(int(errors)),
        "skipped": str(skipped),
        "time": f"{sum(result.seen.run.seconds for result in results):.3f}",
    }


def _add_cases(suite: ElementTree.Element, stage: StageReport) -> None:
    for result in stage.results:
        names = {"classname": result.case.level, "name": printable(result.case.name)}
        seconds = f"{result.seen.run.seconds:.3f}"
        element = ElementTree.SubElement(suite, "testcase", names, time=seconds)
        if not result.passes:
            finding = stage.finding_of[result.case]
            message, kind = printable(finding.message or finding.title), finding.id or "failure"
            failure = ElementTree.SubElement(element, "failure", message=message, type=kind)
            # GitLab shows the text of a failure, and not its message.
            failure.text = _lines(f"{_cause(finding, result)}\n\n{_account(result)}")
    for skip in stage.skipped:
        names = {"classname": skip.level or "programs", "name": printable(skip.name)}
        element = ElementTree.SubElement(suite, "testcase", names)
        ElementTree.SubElement(element, "skipped", message=f"cases that {skip.reason}")


def _cause(finding: Finding, result: Result) -> str:
    opening = "Blocked by another fault" if result.case in finding.blocked else "Cause"
    return "\n".join([f"{opening}: {heading(finding)}", *finding.paragraphs])


def _account(result: Result) -> str:
    case, seen, preface = result.case, result.seen, ""
    if case.twin and result.is_through_twin:
        case, preface = case.twin, f"{case.text}\nfails because its well-typed twin does:\n"
    expected, actual = case.expected.beside(seen.behaviour), seen.behaviour.beside(case.expected)
    return f"{preface}{case.text}\nexpected: {expected}\nactual: {actual}\n{seen.said}"


def _lines(text: str) -> str:
    """XML cannot hold control characters, even escaped."""
    return "\n".join(map(printable, text.splitlines()))

"""A report as JUnit XML."""

from collections.abc import Sequence
from xml.etree import ElementTree

from denot.messages.words import printable
from denot.oracle.report.findings import Report, Result, StageReport


def as_junit(report: Report) -> str:
    root = ElementTree.Element("testsuites", _totals(report.stages))
    for stage in report.stages:
        name = "denot" if len(report.stages) == 1 else f"denot {stage.adapter.stage}"
        _add_cases(ElementTree.SubElement(root, "testsuite", _totals([stage]), name=name), stage)
    return _text(root)


def failed_start(reason: str) -> str:
    """What stands in the file until the run has ended, so that an older result never does."""
    totals = {"tests": "1", "failures": "0", "errors": "1", "skipped": "0", "time": "0"}
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name="denot")
    case = ElementTree.SubElement(suite, "testcase", classname="denot", name="start")
    error = ElementTree.SubElement(case, "error", message=printable(reason.split("\n")[0]))
    error.text = _lines(reason)
    return _text(root)


def _totals(stages: Sequence[StageReport]) -> dict[str, str]:
    results = [result for stage in stages for result in stage.results]
    skipped = sum(len(stage.skipped) for stage in stages)
    return {
        "tests": str(len(results) + skipped),
        "failures": str(sum(not result.passes for result in results)),
        "errors": "0",
        "skipped": str(skipped),
        "time": f"{sum(result.seen.run.seconds for result in results):.3f}",
    }


def _add_cases(suite: ElementTree.Element, stage: StageReport) -> None:
    findings = {case: finding for finding in stage.findings for case in finding.cases}
    for result in stage.results:
        names = {"classname": result.case.level, "name": printable(result.case.name)}
        seconds = f"{result.seen.run.seconds:.3f}"
        element = ElementTree.SubElement(suite, "testcase", names, time=seconds)
        if not result.passes:
            finding = findings[result.case]
            message, kind = printable(finding.message), finding.id or "failure"
            failure = ElementTree.SubElement(element, "failure", message=message, type=kind)
            failure.text = _lines(_account(result))
    for skip in stage.skipped:
        names = {"classname": skip.level or "programs", "name": printable(skip.name)}
        element = ElementTree.SubElement(suite, "testcase", names)
        ElementTree.SubElement(element, "skipped", message=f"cases that {skip.reason}")


def _account(result: Result) -> str:
    case, seen, preface = result.case, result.seen, ""
    if case.twin and result.is_through_twin:
        case, preface = case.twin, f"{case.text}\nfails because its well-typed twin does:\n"
    expected, actual = case.expected.beside(seen.behaviour), seen.behaviour.beside(case.expected)
    return f"{preface}{case.text}\nexpected: {expected}\nactual: {actual}\n{seen.said}"


def _lines(text: str) -> str:
    """XML cannot hold control characters, even escaped."""
    return "\n".join(map(printable, text.splitlines()))


def _text(root: ElementTree.Element) -> str:
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"

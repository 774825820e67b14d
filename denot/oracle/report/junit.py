"""A report as JUnit XML."""

from xml.etree import ElementTree

from denot.messages.words import printable
from denot.oracle.report.findings import Report


def as_junit(report: Report) -> str:
    totals = {
        "tests": str(len(report.evidence.seen) + len(report.skipped)),
        "failures": str(report.failed),
        "errors": "0",
        "skipped": str(len(report.skipped)),
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name="denot")
    findings = {case: finding for finding in report.findings for case in finding.cases}
    for case, seen in report.evidence.seen.items():
        names = {"classname": case.level, "name": printable(case.name)}
        element = ElementTree.SubElement(suite, "testcase", names, time=f"{seen.seconds:.3f}")
        if finding := findings.get(case):
            kind = finding.mistake.id if finding.mistake else "failure"
            failure = ElementTree.SubElement(element, "failure", message=finding.message, type=kind)
            text = (
                f"{case.text}\nexpected: {case.expected}\nactual: {seen.behaviour}\n{seen.stderr}"
            )
            # XML cannot hold control characters, even escaped.
            failure.text = "\n".join(map(printable, text.splitlines()))
    for skip in report.skipped:
        names = {"classname": skip.level or "programs", "name": printable(skip.name)}
        element = ElementTree.SubElement(suite, "testcase", names)
        ElementTree.SubElement(element, "skipped", message=f"cases that {skip.reason}")
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"

"""A report as one self-contained page."""

from denot.messages.pages import page
from denot.oracle.report import summary
from denot.oracle.report.findings import Report


def as_page(report: Report) -> str:
    return page("oracle/report/templates/report.html", **report_values(report))


def report_values(report: Report) -> dict[str, object]:
    """What `report_body.html` shows. It is plain data, so it can be stored as JSON.

    `grade` has stored it since the first release, so the template must do without any newer key.
    """
    results = {result.case: result for stage in report.stages for result in stage.results}
    numbers = {id(finding): n for n, finding in enumerate(summary.numbered(report), 1)}
    findings = [
        {
            "number": numbers.get(id(finding)),
            "is_not_started": bool(finding.not_started),
            "heading": summary.heading(finding),
            "stage": finding.stage,
            "extent": summary.extent(finding),
            "paragraphs": finding.paragraphs,
            "rules": finding.quotations,
            "affects": summary.affected(finding),
            "term": finding.term,
            "stopped_at": summary.crash_line(finding),
            "programs": summary.programs(finding),
            "expected": finding.expected,
            "actual": finding.seen.beside(finding.example.expected),
            "said": finding.seen.said.splitlines(),
            "rerun": finding.reproduction(report.adapter(finding)),
            "cases": [
                {
                    "name": case.name,
                    "is_blocked": case in finding.blocked,
                    "text": case.text,
                    "expected": case.expected.beside(results[case].seen.behaviour),
                    "actual": ("its well-typed twin: " if results[case].is_through_twin else "")
                    + results[case].seen.beside(case.expected),
                }
                for case in ([] if finding.not_started else finding.cases)
            ],
        }
        for finding in report.findings
    ]
    return {
        "totals": report.totals,
        "rows": [row._asdict() for row in summary.rows(report)],
        "notes": report.notes,
        "priority": summary.priority(report),
        "minor_line": summary.minor_line(report),
        "remarks": summary.remarks(report),
        "findings": findings,
    }

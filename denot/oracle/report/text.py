"""A report in the terminal."""

from collections import Counter
from textwrap import wrap

from rich.console import Console
from rich.table import Table
from rich.text import Text

from denot.messages.words import count, printable
from denot.oracle.implementation.runner import Adapter
from denot.oracle.report.findings import Finding, Report
from denot.syntax.levels import LEVELS
from denot.syntax.printer import pretty

PROGRAM_LINES, ERROR_LINES = 20, 2
_LABEL_WIDTH = 13


def print_report(report: Report, adapter: Adapter, console: Console) -> None:
    console.print(_levels(report))
    for reason, times in Counter(skip.reason for skip in report.skipped).items():
        console.print(Text(f"Skipped: {times} that {reason}."))
    for number, finding in enumerate(report.findings, 1):
        console.print()
        _print_finding(number, finding, adapter, console)
    console.print()
    summary = f"{report.passed} passed, {report.failed} failed, {len(report.skipped)} skipped"
    console.print(Text(summary, "bold red" if report.failed else "bold green"))


def _levels(report: Report) -> Table:
    evidence = report.evidence
    counts = Counter((c.level, "failed" if evidence.fails(c) else "passed") for c in evidence.seen)
    counts.update((skip.level, "skipped") for skip in report.skipped if skip.level)
    table, columns = Table(box=None, pad_edge=False), ("passed", "failed", "skipped")
    table.add_column("level")
    for column in columns:
        table.add_column(column, justify="right")
    for level in LEVELS:
        if any(counts[level, column] for column in columns):
            table.add_row(level, *[str(counts[level, column]) for column in columns])
    return table


def _print_finding(number: int, finding: Finding, adapter: Adapter, console: Console) -> None:
    example, seen, title = finding.example, finding.seen, f"{number}. {finding.title}"
    reading = "; against our reading, not the course's text" if example.strict else ""
    console.print(
        Text.assemble((title, "bold"), f" ({count(len(finding.cases), 'failure')}{reading})")
    )
    for paragraph in (finding.message, finding.advice):
        for line in wrap(paragraph, max(console.width - 3, 20)):
            console.print(Text(f"   {line}"), soft_wrap=True)
    fits = len(example.text) + _LABEL_WIDTH <= console.width and "\n" not in example.text
    program = [example.text] if fits else pretty(example.program).split("\n")
    said = seen.stderr if seen.stderr.strip() or adapter.stage == "run" else seen.stdout
    fields = {
        "file": [example.path] if example.path else [],
        "program": program[:PROGRAM_LINES] + ["…"] * (len(program) > PROGRAM_LINES),
        "expected": [str(example.expected)],
        "actual": [str(seen)],
        "it said": [line[:200] for line in said.strip().splitlines()[-ERROR_LINES:]],
        "rerun": [finding.reproduction(adapter)],
    }
    for label, lines in fields.items():
        for index, line in enumerate(lines):
            margin = f"   {'' if index else label}".ljust(_LABEL_WIDTH)
            console.print(Text.assemble((margin, "dim"), printable(line)), soft_wrap=True)

"""A report in the terminal: a summary, then the findings that matter most."""

import re
from collections.abc import Iterator
from textwrap import wrap

from rich.console import Console
from rich.table import Table
from rich.text import Text

from denot.messages.words import printable, shortened
from denot.oracle.report import summary
from denot.oracle.report.findings import Finding, Report
from denot.oracle.report.marking import Marked

IN_FULL, PROGRAM_LINES, SAID_LINES, FILES_NAMED = 3, 20, 4, 5
_LABEL_WIDTH, _NARROWEST = 13, 30


def print_report(report: Report, console: Console, in_full: bool = False) -> None:
    findings, has_stages = report.findings, len(report.stages) > 1
    console.print(_levels(report, has_stages))
    for remark in summary.remarks(report):
        console.print(Text(printable(remark)), soft_wrap=True)
    if findings:
        console.print()
    for number, finding in enumerate(findings, 1):
        stage = f"{finding.stage:6}" if has_stages else ""
        line = f"{number:2}. {stage}{'(strict) ' * finding.is_strict}{summary.heading(finding)}"
        cases = f" ({len(finding.cases)})"
        room = max(console.width - len(cases), _NARROWEST)
        # The id says what the mistake is, so its place is the part to keep.
        line = line if len(line) <= room else re.sub(r"(?<=[a-z]): .*?, in ", ": in ", line)
        line = line if len(line) <= room else line[: room - 1] + "…"
        console.print(Text.assemble(printable(line), (cases, "dim")), soft_wrap=True)
    shown = findings if in_full else findings[:IN_FULL]
    for number, finding in enumerate(shown, 1):
        console.print()
        _print_finding(number, finding, report, console)
    console.print()
    if len(shown) < len(findings):
        console.print(Text(f"Add --all for the other {len(findings) - len(shown)} in full."))
    console.print(Text(report.totals, "bold red" if report.failed else "bold green"))


def _levels(report: Report, has_stages: bool) -> Table:
    table = Table(box=None, pad_edge=False)
    for column in summary.Row._fields[not has_stages :]:
        table.add_column(column, justify="left" if column in ("stage", "level") else "right")
    for row in summary.rows(report):
        table.add_row(*map(str, row[not has_stages :]))
    return table


def _print_finding(number: int, finding: Finding, report: Report, console: Console) -> None:
    title = printable(f"{number}. {finding.id or summary.heading(finding)}")
    console.print(Text.assemble((title, "bold"), f" ({summary.extent(finding)})"), soft_wrap=True)
    for paragraph in finding.paragraphs:
        for line in wrap(printable(paragraph), max(console.width - 3, _NARROWEST)):
            console.print(Text(f"   {line}"), soft_wrap=True)
    width = max(console.width - _LABEL_WIDTH, _NARROWEST)
    fails, works = summary.programs(finding)
    files = [case.path for case in finding.cases if case.path]
    said = finding.seen.said.splitlines()
    fields = {
        "rule": [line for rule in finding.quotations[:1] for line in _marked(rule, width)],
        "file": _plain(*files[:FILES_NAMED], *["…"] * (len(files) > FILES_NAMED)),
        "program": list(_marked(fails, width)),
        "works": list(_marked(works, width)),
        "expected": _plain(finding.expected),
        "actual": _plain(finding.seen.beside(finding.example.expected)),
        "it said": _plain(*[shortened(line, 200) for line in said[-SAID_LINES:]]),
        "rerun": _plain(finding.reproduction(report.adapter(finding))),
    }
    if " ".join(said) == str(finding.seen.behaviour):
        del fields["it said"]
    for label, lines in fields.items():
        for index, text in enumerate(
            lines[:PROGRAM_LINES] + _plain("…") * (len(lines) > PROGRAM_LINES)
        ):
            margin = f"   {'' if index else label}".ljust(_LABEL_WIDTH)
            console.print(Text.assemble((margin, "dim"), text), soft_wrap=True)


def _plain(*lines: str) -> list[Text]:
    return [Text(printable(line)) for line in lines]


def _marked(parts: Marked, width: int) -> Iterator[Text]:
    """Lines of `width`, with carets below what is marked, so that it shows without colour."""
    text = "".join(part for part, _ in parts).replace("\t", " ").replace("\r", " ")
    carets = "".join(("^" if is_marked else " ") * len(part) for part, is_marked in parts)
    for line in re.finditer(
        rf"(?m).{{1,{width}}}$|.{{1,{width - 1}}}(?:; (?!…|[a-z]ₙ)|[∧⟹] )|.{{1,{width}}} |.+", text
    ):
        yield Text(printable(line[0].rstrip()))
        if below := carets[line.start() : line.start() + len(line[0].rstrip())].rstrip():
            yield Text(below, "bold red")

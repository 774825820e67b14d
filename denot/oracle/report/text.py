"""A report in the terminal: the rules of each level, the list of findings, then the first few."""

import re
from collections.abc import Iterator, Sequence
from textwrap import wrap

from rich.console import Console
from rich.text import Text

from denot.messages.words import count, printable, shortened
from denot.oracle.report import summary
from denot.oracle.report.findings import Finding, Report
from denot.oracle.report.marking import Marked

IN_FULL, PROGRAM_LINES, SAID_LINES, FILES_NAMED = 3, 20, 4, 5
# With more blocked rules than this in a level, the terminal gives their number alone.
_BLOCKED_NAMED = 8
_LABEL_WIDTH, _NARROWEST = 13, 30
_COLUMNS = "{:12}{:>8}{:>8}{:>9}  "
_COLOURS = {"ok": "green", "broken": "bold red", "blocked": "yellow", "skipped": "dim"}


def print_report(
    report: Report, console: Console, in_full: bool = False, changes: Sequence[str] = ()
) -> None:
    """`changes` say what has changed since the last run."""
    for note in report.notes:
        _print_wrapped(console, "", Text(printable(note), "bold"))
        console.print()
    _print_levels(report, console, in_full)
    for remark in summary.remarks(report):
        # A remark may have flags to paste, so no line break is put into it.
        console.print(Text(printable(remark), "dim"), soft_wrap=True)
    _print_list(report, console)
    findings = summary.numbered(report)
    shown = findings if in_full else findings[:IN_FULL]
    minor = [finding for finding in report.findings if finding.is_minor and in_full]
    for label, finding in [*enumerate(shown, 1), *[("Minor", finding) for finding in minor]]:
        console.print()
        _print_finding(f"{label}. ", finding, report, console)
    console.print()
    if hidden := len(findings) - len(shown):
        more = f"Add --all to see {count(hidden, 'more finding')} in full."
        _print_wrapped(console, "", Text(more))
    for line in changes:
        style = {"Fix": "green", "New": "red"}.get(line.lstrip()[:3], "")
        _print_wrapped(console, "  " * line.startswith(" "), Text(printable(line.strip()), style))
    console.print(Text(report.totals, "bold red" if report.failed else "bold green"))


def _print_wrapped(console: Console, margin: str, text: Text) -> None:
    """`margin` starts the first line, and the others are indented as far."""
    if console.width - len(margin) < _NARROWEST and len(margin) > _LABEL_WIDTH + 1:
        console.print(Text(margin.rstrip()), soft_wrap=True)
        margin = "  "
    for index, part in enumerate(text.wrap(console, console.width - len(margin))):
        line = Text.assemble(" " * len(margin) if index else margin, part)
        line.rstrip()
        console.print(line, soft_wrap=True)


def _print_levels(report: Report, console: Console, in_full: bool) -> None:
    stage = None
    for row in summary.rows(report):
        if row.stage != stage:
            stage = row.stage
            titles = _COLUMNS.format(summary.STAGE_NAMES[stage], "passed", "failed", "skipped")
            console.print(Text((titles + "rules" * bool(report.rules)).rstrip(), "bold"))
        if row.not_started:
            _print_wrapped(console, f"{row.level:12}  ", Text(row.not_started))
        else:
            counts = _COLUMNS.format(row.level, row.passed, row.failed, row.skipped)
            _print_wrapped(console, counts, _states(row.rules, in_full))


def _states(rules: dict[str, list[str]], in_full: bool) -> Text:
    parts = []
    for state, names in rules.items():
        is_named = in_full or state == "broken" or (state != "ok" and len(names) <= _BLOCKED_NAMED)
        how_many = f"all {len(names)}" if len(rules) == 1 and names[1:] else len(names)
        words = f"{state}: {' '.join(names)}" if is_named else f"{how_many} {state}"
        parts.append(Text(words, _COLOURS[state]))
    return Text("; ").join(parts)


def _print_list(report: Report, console: Console) -> None:
    findings, minor_line = summary.numbered(report), summary.minor_line(report)
    if not findings[1:] and not minor_line:
        return
    console.print()
    if priority := summary.priority(report):
        _print_wrapped(console, "", Text(priority))
    for number, finding in enumerate(findings, 1):
        stage = f"{finding.stage:6}" * (len(report.stages) > 1)
        blocks = f", blocks {finding.blocks}" * bool(finding.blocks)
        tally = f" ({len(finding.cases) - finding.blocks} failed{blocks})"
        title = "(strict) " * finding.is_strict + printable(summary.heading(finding))
        _print_wrapped(console, f"{number:2}. {stage}", Text.assemble(title, (tally, "dim")))
    if minor_line:
        _print_wrapped(console, "    " * bool(findings), Text(printable(minor_line)))


def _print_finding(label: str, finding: Finding, report: Report, console: Console) -> None:
    _print_wrapped(console, label, Text(printable(summary.heading(finding)), "bold"))
    owner = f"In the {summary.STAGE_NAMES[finding.stage]}: " * (len(report.stages) > 1)
    _print_wrapped(console, "   ", Text(f"{owner}{summary.extent(finding)}.", "dim"))
    for paragraph in finding.paragraphs:
        _print_wrapped(console, "   ", Text(printable(paragraph)))
    width = max(console.width - _LABEL_WIDTH, _NARROWEST)
    fails, works = summary.programs(finding)
    files = [case.path for case in finding.cases if case.path]
    said = finding.seen.said.splitlines()
    fields = {
        "rule": [line for rule in finding.quotations[:1] for line in _marked(rule, width)],
        "affects": _plain(*wrap(summary.affected(finding), width)),
        "file": _plain(*files[:FILES_NAMED], *["…"] * (len(files) > FILES_NAMED)),
        "program": list(_marked(fails, width)),
        "works": list(_marked(works, width)),
        "term": _plain(*wrap(finding.term or "", width)),
        "expected": _plain(finding.expected),
        "actual": _plain(finding.seen.beside(finding.example.expected)),
        "it said": _plain(*[shortened(line, 200) for line in said[-SAID_LINES:]]),
        "stopped": _plain(f"at {summary.crash_line(finding)}") if finding.stopped_at else [],
        "rerun": _plain(finding.reproduction(report.adapter(finding))),
    }
    if " ".join(said) == str(finding.seen.behaviour):
        del fields["it said"]
    for name, lines in fields.items():
        kept = lines[:PROGRAM_LINES] + _plain("…") * (len(lines) > PROGRAM_LINES)
        for index, text in enumerate(kept):
            margin = f"   {'' if index else name}".ljust(_LABEL_WIDTH)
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

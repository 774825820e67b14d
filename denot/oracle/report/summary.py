"""What the terminal and the page both show of a report."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple, get_args

from denot.messages.words import count
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.report.findings import Finding, Report, StageReport, State
from denot.oracle.report.marking import Marked, differences
from denot.syntax.levels import LADDER, LEVELS, Level, rung

STAGE_NAMES: dict[Stage, str] = {"run": "evaluator", "check": "type checker"}


class Row(NamedTuple):
    """One level of one stage. `rules` has the names of its rules, for each state that occurs."""

    stage: Stage
    level: str
    passed: int
    failed: int
    skipped: int
    rules: dict[str, list[str]]
    not_started: str = ""


def rows(report: Report) -> list[Row]:
    return [row for stage in report.stages for row in _rows(stage)]


def _rows(stage: StageReport) -> Iterator[Row]:
    results = Counter((result.case.level, result.passes) for result in stage.results)
    skips = Counter(skip.level for skip in stage.skipped)
    end = min(filter(None, [f.not_started for f in stage.findings]), key=rung, default=None)
    missing: dict[Level, int] = {}
    for level in LEVELS:
        counts = results[level, True], results[level, False], skips[level]
        if any(counts) and end and rung(level) >= rung(end):
            missing[level] = results[level, False]
        elif any(counts):
            yield Row(stage.adapter.stage, level, *counts, _rules_by_state(stage, level))
    if end:
        label = f"{end} and up" if len(missing) > 1 else end
        failures, last = sum(missing.values()), LADDER[max(rung(end) - 1, 0)]
        line = f"not started ({failures} failed). To stop at {last}, add `--level {last}`."
        yield Row(stage.adapter.stage, label, 0, failures, 0, {}, line)


def _rules_by_state(stage: StageReport, level: Level) -> dict[str, list[str]]:
    names: dict[str, list[str]] = {state: [] for state in get_args(State)}
    for each in stage.rules:
        if each.level == level:
            names[each.state].append(each.rule.name)
    # Under `--programs`, a level may have test cases although none of its rules was examined.
    occurring = {state: found for state, found in names.items() if found}
    return {} if occurring.keys() == {"skipped"} else occurring


def numbered(report: Report) -> list[Finding]:
    """The findings that have a line to themselves in the list."""
    return [f for f in report.findings if not f.is_minor and not f.not_started]


def minor_line(report: Report) -> str:
    """One line for the findings that real programs seldom meet, whichever stage has them."""
    minor = [finding for finding in report.findings if finding.is_minor]
    titles = {f.id: f"{f.title[0].lower()}{f.title[1:]} [{f.id}]" for f in minor}
    failures = count(sum(len(finding.cases) for finding in minor), "failure")
    return f"Minor: {'; '.join(titles.values())} ({failures})" if minor else ""


def remarks(report: Report) -> list[str]:
    skips = Counter(skip.reason for skip in report.skipped)
    allowed = {reason: times for reason, times in skips.items() if reason.endswith("is allowed")}
    lines = [_found(stage, len(report.stages) > 1) for stage in report.stages if stage.found_flags]
    lines += [
        f"Skipped: {n} that {reason}." for reason, n in skips.items() if reason not in allowed
    ]
    if allowed:
        ids = [f"{reason.split()[2].rstrip(',')} ({times})" for reason, times in allowed.items()]
        lines.append(
            f"Skipped: {sum(allowed.values())} that depend on what is allowed: {', '.join(ids)}."
        )
    return lines


def _found(stage: StageReport, is_one_of_two: bool) -> str:
    command = STAGE_NAMES[stage.adapter.stage] if is_one_of_two else "command"
    why = " (its runs disturb each other)" * ("--jobs" in stage.found_flags)
    return f"denot worked out these flags for your {command}: {stage.found_flags}{why}"


def heading(finding: Finding) -> str:
    """The rule, the title, then the id that `--allow` takes."""
    title = f"rule {finding.rule}: {finding.title}" if finding.rule else finding.title
    return title[0].upper() + title[1:] + (f" [{finding.id}]" if finding.id else "")


def extent(finding: Finding) -> str:
    own = count(len(finding.cases) - finding.blocks, "failure")
    blocks = f", and it blocks {count(finding.blocks, 'other test case')}" * bool(finding.blocks)
    return own + blocks + "; strict: the course leaves this open" * finding.is_strict


def priority(report: Report) -> str:
    """Which finding to start with, if there is a choice and a reason."""
    findings = numbered(report)
    most = max((finding.blocks for finding in findings), default=0)
    if len(findings) < 2 or not most or findings[0].blocks < most:
        return ""
    return "Fix number 1 first: it blocks the most test cases, and other faults may be behind it."


def affected(finding: Finding) -> str:
    """Every rule that the finding affects, unless its heading already has the only one."""
    return "" if finding.where == [finding.rule] else ", ".join(finding.where)


def crash_line(finding: Finding) -> str:
    place = finding.stopped_at
    return f"{place.file}, line {place.line}" if place else ""


def programs(finding: Finding) -> tuple[Marked, Marked]:
    """The one that fails and the one that works, with their difference marked."""
    if finding.works is None:
        return [(finding.seen.text, False)], []
    return differences(finding.seen.text, finding.works)

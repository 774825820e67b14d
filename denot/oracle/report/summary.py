"""What the terminal and the page both show of a report."""

from collections import Counter
from typing import NamedTuple

from denot.messages.words import count
from denot.oracle.report.findings import Finding, Report, StageReport
from denot.oracle.report.marking import Marked, differences
from denot.syntax.levels import LEVELS


class Row(NamedTuple):
    stage: str
    level: str
    passed: int
    failed: int
    skipped: int


def rows(report: Report) -> list[Row]:
    found = []
    for stage in report.stages:
        results = Counter((result.case.level, result.passes) for result in stage.results)
        skips = Counter(skip.level for skip in stage.skipped)
        for level in LEVELS:
            counts = results[level, True], results[level, False], skips[level]
            found += [Row(stage.adapter.stage, level, *counts)] if any(counts) else []
    return found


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
    command = f"the command for {stage.adapter.stage}" if is_one_of_two else "the command"
    why = " (its runs disturb each other)" * ("--jobs" in stage.found_flags)
    return f"Found out how to read {command}: {stage.found_flags}{why}"


def heading(finding: Finding) -> str:
    title = finding.title[0].upper() + finding.title[1:]
    return f"{finding.id}: {finding.title}" if finding.id else title


def extent(finding: Finding) -> str:
    reading = "; against our reading, not the course's text" if finding.is_strict else ""
    return count(len(finding.cases), "failure") + reading


def programs(finding: Finding) -> tuple[Marked, Marked]:
    """The one that fails and the one that works, with their difference marked."""
    if finding.works is None:
        return [(finding.seen.text, False)], []
    return differences(finding.seen.text, finding.works)

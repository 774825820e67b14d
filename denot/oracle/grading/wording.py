"""What the spreadsheet and the pages both say of a record."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from toolz import groupby

from denot.messages.words import listed
from denot.oracle.grading.record import Record
from denot.oracle.grading.score import share

PROGRAMS = {"run": "evaluator", "check": "checker"}
_ALSO_MISSING, _OR = re.compile("(there is no `[^`]*`); there is no"), r"\1 or"


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def place(folders: Sequence[str]) -> str:
    return listed(["the top folder" if folder == "." else folder for folder in folders], "and")


def reasons(record: Record) -> list[str]:
    """What went wrong, in one sentence for the folders that have it in common."""
    clauses: dict[str, list[str]] = {}
    for reason, troubles in groupby(lambda trouble: trouble.reason, record.troubles).items():
        folders = place(list(dict.fromkeys(trouble.folder for trouble in troubles)))
        stages = {trouble.stage for trouble in troubles if trouble.status != "no-command"}
        whose = f", {PROGRAMS[stage]}" if len(stages) == 1 and (stage := stages.pop()) else ""
        clauses.setdefault(f"In {folders}{whose}", []).append(reason)
    sentences = [
        f"{where}: {_ALSO_MISSING.sub(_OR, '; '.join(what))}." for where, what in clauses.items()
    ]
    if absent := dict.fromkeys(mark.level for mark in record.marks if mark.status == "no-folder"):
        sentences.append(f"No folder for {listed(list(absent))}.")
    return sentences


def is_stuck(record: Record) -> bool:
    """A stage that runs and earns nothing has more often a wrong command than wrong rules."""
    graded = [mark for mark in record.marks if mark.status == "graded"]
    barren = {mark.stage for mark in graded} - {mark.stage for mark in graded if share(mark)}
    return bool(barren) or any(mark.status in ("no-build", "no-start") for mark in record.marks)


def mistakes(record: Record) -> dict[str, Mapping[str, Any]]:
    """Each named mistake, with its first finding."""
    found: dict[str, Mapping[str, Any]] = {}
    for section in record.sections:
        for finding in section.report["findings"]:
            if finding["mistake"]:
                found.setdefault(finding["mistake"], finding)
    return found

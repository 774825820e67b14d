"""The class's page, and each student's. A student's is made from that student's record alone."""

import math
import os
import re
from collections.abc import Sequence
from hashlib import sha256
from statistics import median
from typing import Any
from urllib.parse import quote

from denot.messages.pages import page
from denot.messages.words import listed
from denot.oracle.grading import score
from denot.oracle.grading.course import Course
from denot.oracle.grading.record import Mark, Record, cause_of
from denot.oracle.grading.wording import PROGRAMS, number, place, reasons, review
from denot.oracle.mistakes.catalogue import MISTAKES

SUBMISSIONS = "submissions"
_LONGEST_STEM, _BARS = 240, 15


def stem(name: str) -> str:
    """A name for a submission's files. One from a roster may hold anything, even a `/`."""
    octets, safe = os.fsencode(name), re.sub(r"^\.|[/\0]", "_", name)
    if len(octets) <= _LONGEST_STEM and safe == name:
        return name
    return f"{safe[:50]}-{sha256(octets).hexdigest()[:12]}"


def class_page(records: Sequence[Record], course: Course, remarks: Sequence[str]) -> str:
    marks = [score.score(record, course) for record in records if not review(record)]
    return page(
        "oracle/grading/templates/class.html",
        **_of_the_course(course),
        rows=[_row(record, course) for record in records],
        marked=len(marks),
        graded=sum(record.status == "graded" for record in records),
        median=number(median(marks)) if marks else None,
        remarks=remarks,
        bars=_bars(records)[:_BARS],
    )


def student_page(record: Record, course: Course) -> str:
    sections = [
        {**section.page, "title": f"{listed(section.levels, 'and')}, in {place([section.folder])}"}
        for section in record.sections
    ]
    return page(
        "oracle/grading/templates/student.html",
        **_of_the_course(course),
        row=_row(record, course),
        record=record,
        costs=_costs(record, course),
        each_spelling=number(score.SPELLING_COST * course.total),
        details=_details(record),
        sections=sections,
    )


def _of_the_course(course: Course) -> dict[str, object]:
    return {
        "total": number(course.total),
        "weights": {level: number(weight) for level, weight in course.weights.items()},
        "programs_weight": number(course.programs_weight) if course.programs else None,
        "stages": [PROGRAMS[stage] for stage in course.stages],
        "allowed": sorted(course.terms.allowed),
        "strict": course.terms.strict,
        "latest": course.is_latest_only,
    }


def _link(record: Record) -> str:
    return f"{SUBMISSIONS}/{quote(os.fsencode(stem(record.submission)))}.html"


def _row(record: Record, course: Course) -> dict[str, object]:
    marks = [record.mark(level, stage) for level in course.weights for stage in course.stages]
    return {
        "name": record.name,
        "link": _link(record),
        "status": record.status,
        "score": f"{score.score(record, course):.2f}",
        "review": review(record),
        "cells": list(map(_cell, marks)),
        "programs": _percent(score.programs_share(record, course)),
        "failed_programs": sorted({name for each in record.programs for name in each.failed}),
        "own_tests": None if record.own_tests is None else _percent(record.own_tests),
        "reasons": reasons(record),
        "other_reasons": [reason for reason in reasons(record) if reason not in review(record)],
        "notes": record.notes,
    }


def _percent(share: float) -> int:
    """Rounded down, so that 100 means that nothing failed."""
    return math.floor(round(100 * share, 6))


def _cell(mark: Mark) -> dict[str, object]:
    parts = [
        {
            "name": part.name,
            "weight": round(100 * part.weight),
            "passed": sum(each.number for each in part.cases if each.cause is None),
            "cases": sum(each.number for each in part.cases),
            "percent": _percent(score.part_share(mark, part)),
        }
        for part in mark.parts
    ]
    return {
        "percent": _percent(score.share(mark)) if mark.status == "graded" else None,
        "status": mark.status,
        "folder": place([mark.folder]) if mark.folder else "",
        "parts": parts,
    }


def _bars(records: Sequence[Record]) -> list[dict[str, Any]]:
    """A submission counts once for a mistake, in however many folders it makes it."""
    bars: dict[str, dict[str, Any]] = {}
    for record in records:
        for id in record.mistakes:
            finding = record.causes[id]
            title = MISTAKES[id].title if id in MISTAKES else finding["title"]
            bar = bars.setdefault(id, {"id": id, "title": title, "finding": finding, "who": []})
            bar["who"].append({"name": record.name, "link": _link(record)})
    return sorted(bars.values(), key=lambda bar: (-len(bar["who"]), bar["id"]))


def _details(record: Record) -> dict[str, str]:
    """What each folder's troubles printed, with nothing twice."""
    texts: dict[str, dict[str, None]] = {}
    for trouble in record.troubles:
        if trouble.details:
            texts.setdefault(place([trouble.folder]), {})[trouble.details] = None
    return {folder: "\n\n".join(its) for folder, its in texts.items()}


def cause_name(cause: str | score.Untested) -> str:
    if isinstance(cause, str):
        return cause
    return f"the {PROGRAMS[cause.stage]} was not tested at {listed(cause.levels, 'or')}"


def _costs(record: Record, course: Course) -> list[dict[str, object]]:
    """Each cause once, the dearest first, with a link to its finding in each folder."""
    links: dict[object, dict[str, str]] = {}
    for index, section in enumerate(record.sections, 1):
        for rank, finding in enumerate(section.report["findings"], 1):
            label = f"{PROGRAMS[finding['stage']]} in {place([section.folder])}"
            links.setdefault(cause_of(finding), {}).setdefault(
                label, f"part-{index}-finding-{rank}"
            )
    causes, fixed = record.causes, score.fixed_costs(record, course)
    return [
        {
            "title": causes[cause]["title"] if cause in causes else cause_name(cause),
            "points": f"{-points:+.2f}".replace("-", "−") if points else "0.00",
            "is_fixed": cause in fixed,
            "links": links.get(cause, {}),
        }
        for cause, points in score.rounded_losses(record, course).items()
        if points or cause in causes
    ]

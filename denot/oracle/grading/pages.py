"""The class's page, and each student's. A student's is made from that student's record alone."""

import math
import os
from collections.abc import Sequence
from hashlib import sha256
from statistics import median
from typing import Any
from urllib.parse import quote

from toolz import groupby

from denot.messages.pages import page
from denot.messages.words import listed
from denot.oracle.grading import score
from denot.oracle.grading.course import Course
from denot.oracle.grading.record import Mark, Record, readable
from denot.oracle.grading.wording import PROGRAMS, is_stuck, mistakes, number, place, reasons
from denot.oracle.mistakes.catalogue import MISTAKES

SUBMISSIONS = "submissions"
_LONGEST_STEM, _BARS = 240, 15


def stem(name: str) -> str:
    """A name for a submission's files, which leaves room for a suffix."""
    octets = os.fsencode(name)
    if len(octets) <= _LONGEST_STEM:
        return name
    return f"{name[:50]}-{sha256(octets).hexdigest()[:12]}"


def class_page(
    records: Sequence[Record], course: Course, pending: Sequence[str], remarks: Sequence[str]
) -> str:
    rows = [_row(record, course) for record in records]
    scores = [score.score(record, course) for record in records if record.status == "graded"]
    return page(
        "oracle/grading/templates/class.html",
        **_of_the_course(course),
        rows=rows,
        graded=len(scores),
        median=number(median(scores)) if scores else None,
        pending=list(map(readable, pending)),
        remarks=remarks,
        unconfigured=[row for row in rows if row["needs_configuration"]],
        stuck=[row for row in rows if row["is_stuck"] and not row["needs_configuration"]],
        bars=_bars(records)[:_BARS],
    )


def student_page(record: Record, course: Course) -> str:
    levels = [
        {
            "name": level,
            "cells": [_cell(record.mark(level, stage)) for stage in course.stages],
            "score": number(score.level_score(record, course, level)),
            "weight": number(weight),
        }
        for level, weight in course.weights.items()
    ]
    sections = [
        {**section.page, "title": f"{listed(section.levels, 'and')}, in {place([section.folder])}"}
        for section in record.sections
    ]
    return page(
        "oracle/grading/templates/student.html",
        **_of_the_course(course),
        row=_row(record, course),
        record=record,
        levels=levels,
        cost=number(score.spelling_cost(record, course)),
        each_spelling=number(score.SPELLING_COST * course.total),
        case_points=score.CASE_POINTS,
        witness_points=score.WITNESS_POINTS,
        details=_details(record),
        drafts=_drafts(record),
        causes=_causes(record),
        sections=sections,
    )


def _of_the_course(course: Course) -> dict[str, object]:
    return {
        "total": number(course.total),
        "weights": {level: number(weight) for level, weight in course.weights.items()},
        "stages": [PROGRAMS[stage] for stage in course.stages],
        "allowed": sorted(course.terms.allowed),
        "strict": course.terms.strict,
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
        "cells": list(map(_cell, marks)),
        "spellings": len(record.spellings),
        "reasons": reasons(record),
        "notes": record.notes,
        "needs_configuration": record.needs_configuration,
        "is_stuck": is_stuck(record),
    }


def _cell(mark: Mark) -> dict[str, object]:
    # Rounded down, so that 100 means that nothing failed.
    percent = math.floor(round(100 * score.share(mark), 6)) if mark.status == "graded" else None
    return {
        "percent": percent,
        "status": mark.status,
        "folder": place([mark.folder]) if mark.folder else "",
        "points": mark.points,
    }


def _bars(records: Sequence[Record]) -> list[dict[str, Any]]:
    """A submission counts once for a mistake, in however many folders it makes it."""
    bars: dict[str, dict[str, Any]] = {}
    for record in records:
        for id, finding in mistakes(record).items():
            title = MISTAKES[id].title if id in MISTAKES else finding["title"]
            bar = bars.setdefault(id, {"id": id, "title": title, "finding": finding, "who": []})
            bar["who"].append({"name": record.name, "link": _link(record)})
    return sorted(bars.values(), key=lambda bar: (-len(bar["who"]), bar["id"]))


def _details(record: Record) -> dict[str, str]:
    """What each folder's troubles printed, with nothing twice."""
    texts: dict[str, list[str]] = {}
    for trouble in record.troubles:
        texts.setdefault(place([trouble.folder]), []).append(trouble.details)
    joined = {
        folder: "\n\n".join(filter(None, dict.fromkeys(its))) for folder, its in texts.items()
    }
    return {folder: text for folder, text in joined.items() if text}


def _drafts(record: Record) -> dict[str, str]:
    folders = groupby(record.drafts.get, record.drafts)
    return {place(its): draft for draft, its in folders.items()}


def _causes(record: Record) -> list[dict[str, Any]]:
    """Each cause once, with a link to each folder's finding."""
    causes: dict[str, dict[str, Any]] = {}
    for index, section in enumerate(record.sections, 1):
        for rank, finding in enumerate(section.page["findings"], 1):
            cause = causes.setdefault(
                finding["heading"], {"heading": finding["heading"], "failures": 0, "links": {}}
            )
            cause["failures"] += len(finding["cases"])
            label = f"{place([section.folder])} {PROGRAMS[finding['stage']]}"
            cause["links"].setdefault(label, f"part-{index}-finding-{rank}")
    return sorted(causes.values(), key=lambda cause: -cause["failures"])

"""What the spreadsheets, the pages and the terminal all say of a record."""

from collections.abc import Iterable, Sequence

from toolz import groupby

from denot.messages.words import listed, quoted
from denot.oracle.grading.course import Course
from denot.oracle.grading.record import Record, Trouble
from denot.oracle.grading.roster import Roster, matches, unmatched
from denot.oracle.grading.score import share
from denot.oracle.project import level_named

PROGRAMS = {"run": "evaluator", "check": "checker"}
NOT_TESTED_YET = "The run was interrupted before this submission was tested."


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def place(folders: Sequence[str]) -> str:
    return listed(["the top folder" if folder == "." else folder for folder in folders], "and")


def reasons(record: Record) -> list[str]:
    """Why something was not tested."""
    absent = list(dict.fromkeys(mark.level for mark in record.marks if mark.status == "no-folder"))
    return _sentences(record.troubles) + [f"No folder for {listed(absent)}."] * bool(absent)


def review(record: Record) -> str:
    """Why a person must look before the score can be a mark. It is empty if nobody must."""
    if record.earlier_score is not None:
        return f"{NOT_TESTED_YET} The score is that of an earlier run."
    return " ".join(_sentences(trouble for trouble in record.troubles if trouble.needs_review))


def _sentences(troubles: Iterable[Trouble]) -> list[str]:
    """One sentence serves for all the folders that have the same trouble."""
    sentences = []
    for reason, alike in groupby(lambda trouble: trouble.reason, troubles).items():
        folders, stages = list(dict.fromkeys(t.folder for t in alike)), {t.stage for t in alike}
        whose = f", {PROGRAMS[stage]}" if len(stages) == 1 and (stage := stages.pop()) else ""
        text = reason if folders == ["."] and not whose else f"in {place(folders)}{whose}: {reason}"
        text = text if text.startswith("denot") else text[:1].upper() + text[1:]
        sentences.append(text.rstrip(". ") + ".")
    return sentences


def with_the_same_sources(records: Sequence[Record]) -> list[list[str]]:
    groups = groupby(lambda record: record.sources, [each for each in records if each.sources])
    return [[record.name for record in group] for group in groups.values() if len(group) > 1]


def class_remarks(
    records: Sequence[Record], course: Course, roster: Roster | None, names: Sequence[str]
) -> list[str]:
    """What the teacher should know of the class as a whole. No student's page has it."""
    remarks = [
        f"These submissions have the same source files: {listed(group, 'and')}."
        for group in with_the_same_sources(records)
    ]
    for record in records:
        graded = [mark for mark in record.marks if mark.status == "graded"]
        for stage in sorted({m.stage for m in graded} - {m.stage for m in graded if share(m)}):
            remarks.append(
                f"The {PROGRAMS[stage]} of {record.name} earns nothing: check its command."
            )
    if roster:
        wanted = dict.fromkeys(student.submission for student in roster.students)
        remarks += filter(None, [unmatched(name, names) for name in wanted])
        claimed = {name for each in wanted for name in matches(each, names)}
        if others := [quoted(name) for name in names if name not in claimed]:
            remarks.append(f"No row of the roster names {listed(others)}.")
    if records and all(level_named(record.submission) for record in records):
        remarks.append("These folders are named for levels: is this one submission, not a class?")
    present = {mark.level for r in records for mark in r.marks if mark.status != "no-folder"}
    if present and (absent := [level for level in course.weights if level not in present]):
        remarks.append(
            f"No submission has a folder for {listed(absent)}, where each gets 0. "
            "`--level` says how far the assignment goes."
        )
    tested = {mark.stage for r in records for mark in r.marks if mark.status == "graded"}
    if len(tested) == 1 < len(course.stages):
        (only,) = tested
        remarks.append(
            f"Only {PROGRAMS[only]}s could be tested, and they count for half. To mark them "
            f'alone, write `stages = ["{only}"]` under `[grade]`.'
        )
    return remarks

"""grades.csv, with a row for each submission, and students.csv, with a row for each student."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Sequence

from denot.messages.words import printable
from denot.oracle.grading.course import Course
from denot.oracle.grading.record import Record, readable
from denot.oracle.grading.roster import Roster, Student, folded, matches, unmatched
from denot.oracle.grading.score import programs_share, score, share
from denot.oracle.grading.wording import (
    NOT_TESTED_YET,
    number,
    reasons,
    review,
    with_the_same_sources,
)

_VERDICT = ("mark", "review")
# Also after a separator: a spreadsheet of the other convention splits the line there.
_FORMULA = re.compile(r"^(?=\s*[-=+@])|(?<=[;,])(?=\"?[-=+@])")
_NUMBER_OR_DATE = re.compile(r"(?=.*\d)[-+\d.,:/eE% ]+")
_KEPT_AS_IT_IS = re.compile(r"[1-9]\d{0,10}")
_HARMLESS = re.compile(r"[-+]?[\d., ]*")
Cell = str | float | None


def as_csv(records: Sequence[Record], course: Course, is_french: bool) -> str:
    cells = [(level, stage) for level in course.weights for stage in course.stages]
    twins = {name: group for group in with_the_same_sources(records) for name in group}
    header = [
        *("submission", "status", "score", "out_of", *map("_".join, cells)),
        *("spellings", "mistakes", "reason", *_VERDICT),
        *("programs", "own_tests", "commit", "same_sources"),
    ]
    rows: list[list[Cell]] = [
        [
            *(_text(record.name), record.status, score(record, course), course.total),
            *[100 * share(record.mark(*cell)) for cell in cells],
            *(len(record.spellings), " ".join(record.mistakes), _text(" ".join(reasons(record)))),
            *_verdict(record, course),
            100 * programs_share(record, course) if course.programs else None,
            None if record.own_tests is None else 100 * record.own_tests,
            record.commit,
            _text(", ".join(name for name in twins.get(record.name, ()) if name != record.name)),
        ]
        for record in records
    ]
    return _table([header, *rows], is_french)


def students_csv(
    roster: Roster,
    names: Collection[str],
    records: Sequence[Record],
    course: Course,
    is_french: bool,
) -> str:
    """The roster's own cells stay as they are, so that a gradebook knows its ids again."""
    by_name, shown = {record.name: record for record in records}, list(map(readable, names))

    def verdict(student: Student) -> list[Cell]:
        if problem := unmatched(student.submission, shown):
            return [None, _text(problem)]
        record = by_name.get(matches(student.submission, shown)[0])
        return _verdict(record, course) if record else [None, NOT_TESTED_YET]

    header = [f"{c} (roster)" if folded(c) in _VERDICT else _inert(c) for c in roster.header]
    rows = [[*map(_inert, student.cells), *verdict(student)] for student in roster.students]
    return _table([[*header, *_VERDICT], *rows], is_french)


def _verdict(record: Record, course: Course) -> list[Cell]:
    return [None if review(record) else score(record, course), _text(review(record))]


def _table(rows: Iterable[Sequence[Cell]], is_french: bool) -> str:
    def written(cell: Cell) -> str | None:
        if cell is None or isinstance(cell, str):
            return cell
        return number(cell).replace(".", "," if is_french else ".")

    text = io.StringIO()
    csv.writer(text, delimiter=";" if is_french else ",").writerows(map(written, r) for r in rows)
    return "\ufeff" + text.getvalue()


def _inert(text: str) -> str:
    """With an apostrophe before what a spreadsheet would compute."""
    return text if _HARMLESS.fullmatch(text) else _FORMULA.sub("'", text)


def _text(text: str) -> str:
    """With an apostrophe, too, before what a spreadsheet would rewrite as a number or a date."""
    text = _FORMULA.sub("'", printable(text))
    is_rewritten = _NUMBER_OR_DATE.fullmatch(text) and not _KEPT_AS_IT_IS.fullmatch(text)
    return f"'{text}" if is_rewritten else text

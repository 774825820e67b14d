"""grades.csv"""

import csv
import io
import re
from collections.abc import Sequence

from denot.messages.words import printable
from denot.oracle.grading.course import Course
from denot.oracle.grading.record import Record
from denot.oracle.grading.score import score, share
from denot.oracle.grading.wording import mistakes, number, reasons

# Also after a separator: a spreadsheet of the other convention splits the line there.
_FORMULA = re.compile(r"^(?=\s*[-=+@])|(?<=[;,])(?=\"?[-=+@])")
_NUMBER_OR_DATE = re.compile(r"(?=.*\d)[-+\d.,:/eE% ]+")
_KEPT_AS_IT_IS = re.compile(r"[1-9]\d{0,10}")


def as_csv(records: Sequence[Record], course: Course, is_french: bool) -> str:
    def decimal(value: float) -> str:
        return number(value).replace(".", "," if is_french else ".")

    cells = [(level, stage) for level in course.weights for stage in course.stages]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if is_french else ",")
    shares = [f"{level}_{stage}" for level, stage in cells]
    writer.writerow(
        ["submission", "status", "score", "out_of", *shares, "spellings", "mistakes", "reason"]
    )
    for record in records:
        writer.writerow(
            [
                _text(record.name),
                record.status,
                decimal(score(record, course)),
                decimal(course.total),
                *[decimal(100 * share(record.mark(*cell))) for cell in cells],
                len(record.spellings),
                " ".join(sorted(mistakes(record))),
                _text(" ".join(reasons(record))),
            ]
        )
    return "\ufeff" + text.getvalue()


def _text(text: str) -> str:
    """With an apostrophe before what a spreadsheet would compute, or rewrite as a number."""
    text = _FORMULA.sub("'", printable(text))
    is_rewritten = _NUMBER_OR_DATE.fullmatch(text) and not _KEPT_AS_IT_IS.fullmatch(text)
    return f"'{text}" if is_rewritten else text

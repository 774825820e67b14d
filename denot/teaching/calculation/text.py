"""A calculation in two columns that fit a terminal: the terms, and the reasons."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from textwrap import wrap

from rich.text import Text

from denot.teaching.calculation.lines import Line
from denot.teaching.derivation.inference import Sheet
from denot.teaching.derivation.text import MIN_WIDTH, on_sheet

_GUIDE, _GAP = "  │ ", 2
_CLAUSE = re.compile(r"(?<=,) (?=as |with )| (?=and [EDSCLρσφ])")
# A row does not end inside an entry such as `x = inZ(5)`.
_INNER_SPACE = re.compile(r"(?<=[A-Za-z0-9]) (?=:?= (?:v|in[ZAB]|any))|(?<==) (?=v|in[ZAB]|any)")
_GLUE = "\xa0"
# In less room than this, a reason goes under its term.
_TWO_COLUMNS = 76


def as_text(sheet: Sheet, lines: Sequence[Line], width: int) -> Text:
    if not lines:
        return Text()
    width = max(width, MIN_WIDTH)
    ends = [len(_guide(line.depth, width)) + 2 + len(line.term) + _GAP for line in lines]
    fitting = [end for end in ends if end <= width * 0.56]
    column = max(fitting, default=0) if width >= _TWO_COLUMNS else 0
    drawing, depth = [Text()], 0
    for line in lines:
        if line.starts and 0 < line.depth <= depth:
            drawing.append(Text(_guide(line.depth - 1, width).rstrip(), "dim"))
        drawing += _rows(line, column, width)
        depth = line.depth
    return on_sheet(sheet, drawing, width)


def _guide(depth: int, width: int) -> str:
    """The indentation. Beyond a third of the width, a number gives the depth instead."""
    most = width // 3 // len(_GUIDE)
    return _GUIDE * depth if depth <= most else _GUIDE * (most - 1) + f"{depth:>2}│ "


def _rows(line: Line, column: int, width: int) -> Iterator[Text]:
    guide, sign = _guide(line.depth, width), "  " if line.starts else "= "
    terms = _wrapped(line.term, width - len(guide), sign, "    ")
    start = max(column - len(guide), 6)
    reasons = _by_clauses(line.reason, width - len(guide) - start)
    below = len(terms) - (len(terms[-1]) + _GAP <= start)
    rows = zip_longest(terms, [""] * below + reasons, fillvalue="")
    for index, (term, reason) in enumerate(rows):
        row = Text.assemble((guide, "dim"), term.ljust(start) if reason else term)
        name = line.by if line.by and index == below and reason.startswith(line.by) else ""
        row.append(name, "bold cyan")
        row.append(reason[len(name) :], "bold red" if line.stops else "")
        yield row


def _by_clauses(reason: str, width: int) -> list[str]:
    """A row ends between two formulas rather than inside one."""
    rows: list[str] = []
    for clause in _CLAUSE.split(reason):
        # A clause that has to be broken anyway starts on the row before.
        if rows and (len(rows[-1]) + len(clause) < width or len(clause) + 2 > width):
            clause = f"{rows.pop().lstrip()} {clause}"
        rows += _wrapped(clause, width, "  " if rows else "", "  ")
    return rows


def _wrapped(text: str, width: int, first: str, others: str) -> list[str]:
    glued = _INNER_SPACE.sub(_GLUE, text)
    room = max(width, 8)
    rows = wrap(glued, room, initial_indent=first, subsequent_indent=others, break_on_hyphens=False)
    return [row.replace(_GLUE, " ") for row in rows]

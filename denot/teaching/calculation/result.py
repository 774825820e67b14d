"""What `explain --equations` gives: a calculation that can write itself in each format."""

import json
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from denot.teaching.calculation.lines import MAX_EQUATIONS, Line, lines_of
from denot.teaching.calculation.working import Working
from denot.teaching.derivation.explanation import Explanation
from denot.teaching.derivation.inference import Sheet, framing
from denot.teaching.derivation.trace import Trace

if TYPE_CHECKING:
    from rich.text import Text


@dataclass(frozen=True)
class Calculation(Explanation):
    """A program that does not parse, or is ill typed, has no `lines`."""

    lines: tuple[Line, ...] = field(default=(), repr=False)

    def latex(self) -> str:
        from denot.teaching.notation.latex import document

        return document(
            "teaching/calculation/templates/calculation.tex", sheet=self._sheet, lines=self.lines
        )

    def html(self) -> str:
        return self._page("teaching/calculation/templates/calculation.html", lines=self.lines)

    def json(self) -> str:
        return json.dumps({"lines": [line.as_json() for line in self.lines], **self._footnotes()})

    def _styled(self, width: int) -> "Text":
        from denot.teaching.calculation.text import as_text

        return as_text(self._sheet, self.lines, width)


def worked_out(
    trace: Trace, working: Working, depth: int | None = None, most: int = MAX_EQUATIONS
) -> tuple[Sheet, tuple[Line, ...]]:
    lines, notice = lines_of(trace, working, depth, most)
    title = trace.title.replace("Evaluation", "Calculation", 1)
    return framing(replace(trace, title=title), working.blackboard, notice), lines

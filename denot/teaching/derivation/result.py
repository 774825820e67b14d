"""What `explain` gives: a derivation that can draw itself in each format."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from denot.messages.limits import headroom
from denot.messages.problem import Problem, Status
from denot.messages.render import render
from denot.teaching.derivation.inference import MARK_TEXTS, Inference, Sheet
from denot.teaching.derivation.subderivations import Subderivations

if TYPE_CHECKING:
    from rich.text import Text

# Browsers flatten elements that nest some hundreds deep.
_HTML_HEIGHT, _HTML_WIDTH = 24, 170


@dataclass(frozen=True)
class Derivation:
    _sheet: Sheet

    @property
    def root(self) -> Inference | None:
        """None for a program that does not parse."""
        return self._sheet.root

    @property
    def status(self) -> Status:
        return self._sheet.status

    @property
    def error(self) -> Problem | None:
        return self._sheet.error

    def text(self, width: int = 100) -> str:
        return styled(self, width).plain

    def latex(self) -> str:
        from denot.teaching.derivation.latex import as_latex

        with headroom():
            return as_latex(self._sheet)

    def html(self) -> str:
        from denot.messages.pages import page

        with headroom():
            return page(
                "derivation.html",
                sheet=self._sheet,
                cut=self.root and Subderivations(self.root, _HTML_HEIGHT, _HTML_WIDTH),
                marks=MARK_TEXTS,
                message=self._message(),
            )

    def json(self) -> str:
        sheet = self._sheet
        if not sheet.root:
            return "null"
        extras = {"legend": dict(sheet.legend), "notice": sheet.notice}
        return _json(sheet.root, extras | {"error": sheet.error and sheet.error.as_json()})

    def __str__(self) -> str:
        return "\n\n".join(filter(None, [self.text(), self._message()]))

    def _repr_html_(self) -> str:
        from denot.messages.pages import framed

        return framed(self.html(), self._sheet.title)

    def _message(self) -> str | None:
        return render(self.error, self._sheet.file) if self.error else None


def styled(derivation: Derivation, width: int) -> "Text":
    from denot.teaching.derivation.text import as_text

    with headroom():
        return as_text(derivation._sheet, width)


def _json(root: Inference, extras: Mapping[str, object]) -> str:
    """Written with a stack, as `json.dumps` recurses in C and a loop's derivation is deep."""
    written, pending = [], list[Inference | str]([root])
    while pending:
        if isinstance(node := pending.pop(), str):
            written.append(node)
            continue
        fields = {
            "rule": node.rule,
            "judgement": node.judgement,
            **(extras if node is root else {}),
        }
        fields |= {"mark": node.mark} if node.mark else {}
        written.append(json.dumps(fields).removesuffix("}") + ', "premises": [')
        pending += [
            "]}",
            *[part for premise in node.premises[::-1] for part in (", ", premise)][1:],
        ]
    return "".join(written)

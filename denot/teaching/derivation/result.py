"""What `explain` gives: a derivation that can draw itself in each format."""

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING

from denot.kernel.room import with_room
from denot.teaching.derivation.explanation import Explanation
from denot.teaching.derivation.explanation import styled as styled
from denot.teaching.derivation.inference import MARK_TEXTS, Inference
from denot.teaching.derivation.subderivations import Subderivations

if TYPE_CHECKING:
    from rich.text import Text

# Browsers flatten elements that nest some hundreds deep.
_HTML_HEIGHT, _HTML_WIDTH = 24, 170


class Derivation(Explanation):
    @property
    def root(self) -> Inference | None:
        """None for a program that does not parse."""
        return self._sheet.root

    def latex(self) -> str:
        from denot.teaching.derivation.latex import as_latex

        return with_room(lambda: as_latex(self._sheet))

    def html(self) -> str:
        cut = with_room(lambda: self.root and Subderivations(self.root, _HTML_HEIGHT, _HTML_WIDTH))
        return self._page(
            "teaching/derivation/templates/derivation.html", cut=cut, marks=MARK_TEXTS
        )

    def json(self) -> str:
        return _json(self.root, self._footnotes()) if self.root else "null"

    def _styled(self, width: int) -> "Text":
        from denot.teaching.derivation.text import as_text

        return as_text(self._sheet, width)


def _json(root: Inference, extras: Mapping[str, object]) -> str:
    """Written with a stack, as `json.dumps` recurses in C and a loop's derivation is deep."""
    written, pending = [], list[Inference | str]([root])
    while pending:
        if isinstance(node := pending.pop(), str):
            written.append(node)
            continue
        fields: dict[str, object] = {"rule": node.rule, "judgement": node.judgement}
        fields |= extras if node is root else {}
        fields |= {"mark": node.mark} if node.mark else {}
        written.append(json.dumps(fields).removesuffix("}") + ', "premises": [')
        premises = [part for premise in node.premises[::-1] for part in (", ", premise)][1:]
        pending += ["]}", *premises]
    return "".join(written)

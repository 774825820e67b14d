"""What a derivation, a calculation and an exercise have in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING

from denot.kernel.room import with_room
from denot.messages.problem import Problem, Status
from denot.messages.render import render
from denot.teaching.derivation.inference import Sheet

if TYPE_CHECKING:
    from rich.text import Text


@dataclass(frozen=True)
class Page(ABC):
    _sheet: Sheet

    @property
    def status(self) -> Status:
        return self._sheet.status

    @property
    def error(self) -> Problem | None:
        return self._sheet.error

    @abstractmethod
    def html(self) -> str: ...

    def _repr_html_(self) -> str:
        from denot.messages.pages import framed

        return framed(self.html(), self._sheet.title)

    def _message(self) -> str | None:
        return render(self.error, self._sheet.file) if self.error else None

    def _page(self, template: str, **values: object) -> str:
        from denot.messages.pages import page

        return with_room(
            lambda: page(template, sheet=self._sheet, message=self._message(), **values)
        )


class Explanation(Page):
    """An HTML page that can also be written as text, LaTeX and JSON."""

    def text(self, width: int = 100) -> str:
        return styled(self, width).plain

    @abstractmethod
    def latex(self) -> str: ...

    @abstractmethod
    def json(self) -> str: ...

    def __str__(self) -> str:
        return "\n\n".join(filter(None, [self.text(), self._message()]))

    @abstractmethod
    def _styled(self, width: int) -> "Text": ...

    def _footnotes(self) -> dict[str, object]:
        sheet = self._sheet
        error = sheet.error and sheet.error.as_json()
        return {"legend": dict(sheet.legend), "notice": sheet.notice, "error": error}


def styled(explanation: Explanation, width: int) -> "Text":
    return with_room(lambda: explanation._styled(width))


def is_blank(page: Page) -> bool:
    """Whether the program was refused before there was anything to draw."""
    return page._sheet.source is None

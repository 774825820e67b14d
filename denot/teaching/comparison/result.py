"""What `compare` gives, for any language."""

from collections.abc import Callable
from dataclasses import dataclass, field
from io import StringIO
from typing import TYPE_CHECKING

from denot.kernel.room import with_room
from denot.teaching.comparison.sides import Sides

if TYPE_CHECKING:
    from denot.teaching.comparison.page import Replay


@dataclass(frozen=True)
class Comparison(Sides):
    # Runs the program again to make the page. Only APS programs have a page.
    replay: "Callable[[], Replay] | None" = field(default=None, repr=False, compare=False)

    def html(self) -> str:
        from denot.teaching.comparison.page import as_page

        return with_room(lambda: as_page(self, self.replay() if self.replay else None))

    def __str__(self) -> str:
        from rich.console import Console

        from denot.teaching.comparison.text import print_comparison

        with StringIO() as text:
            print_comparison(
                self, Console(file=text, width=100, color_system=None, force_jupyter=False)
            )
            return text.getvalue()

    def _repr_html_(self) -> str:
        from denot.messages.pages import framed

        return framed(self.html(), self.title)

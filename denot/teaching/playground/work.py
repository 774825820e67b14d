"""What a visitor has before them: a program, a view of it, and their choices."""

from dataclasses import dataclass

from denot.engine.settings import Binding, Order
from denot.syntax.levels import Level


@dataclass(frozen=True)
class Work:
    """Links and drafts store these fields, and leave out a default. So neither may change."""

    program: str = ""
    name: str = "program"
    language: str = "aps"
    view: str = "output"
    level: Level | None = None
    binding: Binding = "static"
    order: Order = "left"
    variables: str = ""
    check: bool = True
    typing: bool = False
    state: bool = False
    steps: int | None = None

    @property
    def file(self) -> str:
        return f"{self.name}.{self.language}"

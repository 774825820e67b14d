"""What a visitor is working on: a program, a view of it, and their choices."""

from dataclasses import dataclass

from denot.engine.settings import Binding, Order
from denot.syntax.levels import Level


@dataclass(frozen=True)
class Work:
    """Links and drafts store the fields that differ from these defaults, so never change one."""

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
    against: str = "dynamic"

    @property
    def file(self) -> str:
        return f"{self.name}.{self.language}"

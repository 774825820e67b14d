"""The choices that a user makes for one run."""

from dataclasses import dataclass
from typing import Literal, get_args

from denot.messages.limits import MAX_DEPTH
from denot.syntax.levels import LEVELS, Level

Binding = Literal["static", "dynamic"]
Order = Literal["left", "right"]
BINDINGS: tuple[Binding, ...] = get_args(Binding)
ORDERS: tuple[Order, ...] = get_args(Order)

COMPARE_STEPS = 50_000
EXPLAIN_STEPS = 10_000


@dataclass(frozen=True)
class Settings:
    binding: Binding = "static"
    level: Level | None = None
    check: bool = True
    max_steps: int | None = None
    max_depth: int = MAX_DEPTH
    fast: bool = False
    state: bool = False
    order: Order = "left"
    variables: tuple[tuple[str, int], ...] = ()

    def __post_init__(self) -> None:
        if self.binding not in BINDINGS:
            raise ValueError(f"binding must be static or dynamic, not {self.binding!r}")
        if self.level not in (None, *LEVELS):
            raise ValueError(f"level must be one of {', '.join(LEVELS)}, not {self.level!r}")
        if self.max_depth < 0 or (self.max_steps or 0) < 0:
            raise ValueError("a limit on steps or on depth cannot be negative")
        if self.fast and self.binding == "dynamic":
            raise ValueError("--fast has static binding only: leave out --binding dynamic")
        if self.fast and not self.check:
            raise ValueError("--fast relies on the type check: leave out --no-check")
        if self.fast and self.state:
            raise ValueError("--fast has no ρ and no σ to show: leave out --state")

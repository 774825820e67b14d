"""The levels by which a language grows. A form and a rule each say where they start."""

from typing import Literal, get_args

Level = Literal["aps0", "aps1", "aps1a", "aps2", "aps3", "aps1-2017"]
LEVELS: tuple[Level, ...] = get_args(Level)
LADDER = LEVELS[:5]


def rung(level: Level) -> int:
    """A level's place on the ladder, where the 2017 language stands beside aps1."""
    return LADDER.index("aps1" if level == "aps1-2017" else level)

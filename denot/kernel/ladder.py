"""The levels of a language, in order. Each form and each rule names its first level."""

from typing import Literal, get_args

Level = Literal["aps0", "aps1", "aps1a", "aps2", "aps3", "aps1-2017"]
LEVELS: tuple[Level, ...] = get_args(Level)
LADDER = LEVELS[:5]


def rung(level: Level) -> int:
    """The index of a level in LADDER. aps1-2017 has the same index as aps1."""
    return LADDER.index("aps1" if level == "aps1-2017" else level)

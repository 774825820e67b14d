"""The choices of one generated program, read from bytes.

Zero is always the simplest choice. So a program ends when its tape ends, and a property test can
reduce a program by reducing its tape.
"""

from collections.abc import Sequence
from typing import TypeVar

Option = TypeVar("Option")
TAPE_LENGTH = 600


class Tape:
    def __init__(self, choices: bytes) -> None:
        self._choices = iter(choices)

    def below(self, bound: int) -> int:
        return next(self._choices, 0) % bound

    def chance(self, percent: int) -> bool:
        return next(self._choices, 0) * 100 >= 256 * (100 - percent)

    def pick(self, options: Sequence[Option]) -> Option:
        return options[self.below(len(options))]

    def weighted(self, options: Sequence[tuple[int, Option]]) -> Option:
        return self.pick([option for weight, option in options for _ in range(weight)])

"""Short names for things that grow by extension, as on a blackboard: ρ1 = ρ0[x = inZ(5)]."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Generic, TypeVar

from denot.engine.outcome import Rows

Named = TypeVar("Named")
Written = Callable[[str, Sequence[str]], str]


def bracketed(base: str, additions: Sequence[str]) -> str:
    return f"{base}[{'; '.join(additions)}]"


def listing(entries: Iterable[str], most: int | None) -> str:
    """`[x = 1; y = 2]`, with `most` entries at most."""
    shown = list(islice(entries, None if most is None else most + 1))
    return bracketed("", shown if shown == shown[:most] else [*shown[:most], "…"])


@dataclass
class Legend(Generic[Named]):
    """Names each thing when it is first mentioned. One with no parent is number 0.

    `flat` writes a thing's full contents, not as an extension, up to a given number of entries.
    """

    letter: str
    origin: str
    parent: Callable[[Named], Named | None]
    additions: Callable[[Named], Sequence[str]]
    flat: Callable[[Named, int | None], str]
    written: Written = bracketed
    _numbers: dict[int, int] = field(default_factory=dict)
    _things: list[Named] = field(default_factory=list)
    _origin_is_used: bool = False

    def name(self, thing: Named) -> str:
        if self.parent(thing) is None:
            self._origin_is_used = True
            return f"{self.letter}0"
        if id(thing) not in self._numbers:
            self._things.append(thing)
            self._numbers[id(thing)] = len(self._things)
        return f"{self.letter}{self._numbers[id(thing)]}"

    def rows(self) -> Rows:
        """Each name, defined from the nearest named ancestor."""
        return self._rows(self.definition)

    def flat_rows(self, most: int | None) -> Rows:
        return self._rows(lambda thing: self.flat(thing, most))

    def _rows(self, define: Callable[[Named], str]) -> Rows:
        # Writing a definition can name more things, which the loop then reaches.
        rows = tuple((self.name(thing), define(thing)) for thing in self._things)
        return ((f"{self.letter}0", self.origin), *rows) if self._origin_is_used else rows

    def definition(self, thing: Named) -> str:
        *steps, base = self._back_to_a_name(thing)
        additions = [addition for step in reversed(steps) for addition in self.additions(step)]
        return self.written(self.name(base), additions)

    def _back_to_a_name(self, thing: Named) -> Iterator[Named]:
        yield thing
        while (parent := self.parent(thing)) is not None:
            yield (thing := parent)
            if id(thing) in self._numbers:
                return

"""Other numbers for each group, with which a program's derivation keeps the same rules.

The search changes a few literals at a time, and keeps a change if the rules stay the same and the
results are no closer to those of the other groups. A number keeps its sign and its count of digits,
so every line and column of the program stays where it is.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import ne
from random import Random

from denot.semantics.domains import Z
from denot.syntax import tree
from denot.teaching.derivation.trace import Trace

# How many tries a search makes: at most, and in a row with no gain. Long runs get fewer.
_TRIES, _PATIENCE, _JUDGEMENTS = 400, 40, 200_000
# The literals of a program: where each starts in the text, and its digits.
Literals = dict[int, str]


@dataclass(frozen=True)
class Work:
    """What a student has to go through: the traces of the runs that the questions are about."""

    traces: Sequence[Trace]

    def outline(self) -> list[object]:
        """Much quicker to find than the rules. It also fixes the number of cells."""
        judgements = [j for trace in self.traces for j in trace.root.walk()]
        steps = [(j.phrase.span.start, len(j.premises), j.proved, j.after.size) for j in judgements]
        # If the two bindings give different results, they should do so for every group.
        roots = [trace.root for trace in self.traces]
        endings = {
            (*r.after.output, *_integers([r.result, *r.after.store.values()])) for r in roots
        }
        return [*steps, len(endings), *(trace.error and trace.error.kind for trace in self.traces)]

    def rules(self) -> list[object]:
        rules = [trace.book.rule_of(j) for trace in self.traces for j in trace.root.walk()]
        return [rule and rule.name for rule in rules]

    def numbers(self) -> list[int]:
        """The result of each judgement, or 0. A typing has only the literals to differ by."""
        results = [
            j.phrase.value if isinstance(j.phrase, tree.Number) else j.result
            for trace in self.traces
            for j in trace.root.walk()
        ]
        return _integers(results)


def _integers(values: Sequence[object]) -> list[int]:
    return [v.n if isinstance(v, Z) else v if isinstance(v, int) else 0 for v in values]


class Variation:
    """`work_of` gives the work that a text of the program asks for."""

    def __init__(self, program: tree.Phrase, work_of: Callable[[str], Work]) -> None:
        self._text, self._work_of = program.span.source.text, work_of
        spans = [phrase.span for phrase in tree.walk(program) if isinstance(phrase, tree.Number)]
        digits = [(span.start, re.fullmatch(r"\D*(\d{1,18})", span.text)) for span in spans]
        self._literals = {start + found.start(1): found[1] for start, found in digits if found}
        work = work_of(self._text)
        self._outline, self._rules, self._taken = work.outline(), work.rules(), [work.numbers()]
        self._largest = 10 * max(100, *map(abs, self._taken[0]))

    def another(self, random: Random) -> str | None:
        """A text with numbers that no earlier one had. None if the search finds none."""
        # 0 and 1 are more often a counter's start and step than data, so they change last.
        return self._search(random, least=2) or self._search(random, least=0)

    def _search(self, random: Random, least: int) -> str | None:
        literals, numbers, distance, idle = self._literals, self._taken[0], (0, 0), 0
        starts = [start for start, digits in literals.items() if int(digits) >= least]
        for _ in range(min(_TRIES, 20 + _JUDGEMENTS // len(self._outline)) if starts else 0):
            if distance[0] and (idle := idle + 1) > _PATIENCE:
                break
            moved = _moved(literals, starts, least, random)
            work = self._work_of(self._with(moved)) if moved != literals else None
            if not work or work.outline() != self._outline:
                continue
            found = work.numbers()
            differences = [sum(map(ne, found, other)) for other in self._taken]
            reached = min(differences), sum(differences)
            is_fair = max(map(abs, found)) <= self._largest
            if reached >= distance and is_fair and work.rules() == self._rules:
                idle = 0 if reached > distance else idle
                literals, numbers, distance = moved, found, reached
        if not distance[0]:
            return None
        self._taken.append(numbers)
        return self._with(literals)

    def _with(self, literals: Literals) -> str:
        characters = list(self._text)
        for start, digits in literals.items():
            characters[start : start + len(digits)] = digits
        return "".join(characters)


def _moved(literals: Literals, starts: list[int], least: int, random: Random) -> Literals:
    """Add one amount to a literal alone, to all that are equal to it, or to it and another."""

    def room(start: int) -> range:
        width = len(literals[start])
        return range(10 ** (width - 1) if width > 1 else least, 10**width)

    chosen = random.choice(starts)
    amount = random.choice(room(chosen)) - int(literals[chosen])
    equals = {start for start in starts if literals[start] == literals[chosen]}
    together = random.choice([{chosen}, equals, {chosen, random.choice(starts)}])
    sums = {start: int(literals[start]) + amount for start in together}
    return literals | {start: str(n) for start, n in sums.items() if n in room(start)}

"""Other numbers for each group, with which a program's derivation keeps the same rules.

The search changes a few literals at a time, and keeps a change if the rules stay the same and the
results are no closer to those of the other groups. A number keeps its sign and its count of digits,
so every line and column of the program stays where it is.
"""

import re
from collections.abc import Callable, Sequence
from operator import ne
from random import Random

from denot.semantics.domains import Z
from denot.syntax import tree
from denot.teaching.derivation.trace import Trace

# The most tries in all, and in a row with no progress. A long run gets fewer tries.
_TRIES, _PATIENCE, _JUDGEMENTS = 400, 40, 200_000
# The literals of a program: where each starts in the text, and its digits.
Literals = dict[int, str]


# What a student has to go through: the traces that the questions are about.
Work = Sequence[Trace]


def _outline(work: Work) -> list[object]:
    """The shape of the traces, with the number of cells. It is quicker to find than the rules."""
    judgements = [j for trace in work for j in trace.root.walk()]
    steps = [(j.phrase.span.start, len(j.premises), j.proved, j.after.size) for j in judgements]
    # If the two bindings give different results, they should do so for every group.
    ends = [(trace.root.result, trace.root.after) for trace in work]
    results = {(*σ.output, *map(_integer, [v, *σ.store.values()])) for v, σ in ends}
    return [*steps, len(results), *(trace.error and trace.error.kind for trace in work)]


def _rules(work: Work) -> list[str | None]:
    rules = [trace.book.rule_of(j) for trace in work for j in trace.root.walk()]
    return [rule.name if rule else None for rule in rules]


def _numbers(work: Work) -> list[int]:
    """The result of each judgement. In a typing derivation, only the literals can differ."""
    judgements = [j for trace in work for j in trace.root.walk()]
    return [
        j.phrase.value if isinstance(j.phrase, tree.Number) else _integer(j.result)
        for j in judgements
    ]


def _integer(v: object) -> int:
    return v.n if isinstance(v, Z) else v if isinstance(v, int) else 0


class Variation:
    """The search for other numbers. `work_of` gives the traces for a text of the program."""

    def __init__(self, program: tree.Phrase, work_of: Callable[[str], Work]) -> None:
        self._text, self._work_of = program.span.source.text, work_of
        spans = [phrase.span for phrase in tree.walk(program) if isinstance(phrase, tree.Number)]
        digits = [(span.start, re.fullmatch(r"\D*(\d{1,18})", span.text)) for span in spans]
        self._literals = {start + found.start(1): found[1] for start, found in digits if found}
        work = work_of(self._text)
        self._outline, self._rules, self._taken = _outline(work), _rules(work), [_numbers(work)]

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
            if not work or _outline(work) != self._outline:
                continue
            found = _numbers(work)
            differences = [sum(map(ne, found, other)) for other in self._taken]
            reached = min(differences), sum(differences)
            if reached >= distance and self._is_as_easy(found) and _rules(work) == self._rules:
                idle = 0 if reached > distance else idle
                literals, numbers, distance = moved, found, reached
        if not distance[0]:
            return None
        self._taken.append(numbers)
        return self._with(literals)

    def _is_as_easy(self, numbers: list[int]) -> bool:
        """No result changes its sign, or is much longer than the longest of the original."""
        original = self._taken[0]
        has_same_signs = all((m < 0) == (n < 0) for m, n in zip(numbers, original, strict=True))
        return has_same_signs and max(map(abs, numbers)) <= 10 * max(10, *map(abs, original))

    def _with(self, literals: Literals) -> str:
        characters = list(self._text)
        for start, digits in literals.items():
            characters[start : start + len(digits)] = digits
        return "".join(characters)


def _moved(literals: Literals, starts: list[int], least: int, random: Random) -> Literals:
    """Add a random amount to one literal, to all the literals equal to it, or to a pair."""

    def room(start: int) -> range:
        width = len(literals[start])
        return range(10 ** (width - 1) if width > 1 else least, 10**width)

    chosen = random.choice(starts)
    amount = random.choice(room(chosen)) - int(literals[chosen])
    equals = {start for start in starts if literals[start] == literals[chosen]}
    together = random.choice([{chosen}, equals, {chosen, random.choice(starts)}])
    sums = {start: int(literals[start]) + amount for start in together}
    return literals | {start: str(n) for start, n in sums.items() if n in room(start)}

"""Which known mistakes an implementation has. A wrong accusation is worse than none.

A mistake is named only on the cases that single it out: its variant must predict what was seen
there, and no such case may show the implementation to be free of it.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import combinations
from typing import Literal

from toolz import groupby

from denot.oracle.diagnosis.evidence import Evidence
from denot.oracle.mistakes.catalogue import MISTAKES
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.mistakes.model import Mistakes, in_catalogue_order, predicted
from denot.oracle.suite.case import Case

Testimony = Literal["confirms", "refutes", "unclear", "silent"]
NONE: Mistakes = frozenset()


def accused(evidence: Evidence, set_aside: Collection[Case]) -> Mistakes:
    """The smallest set that accounts for the most failures, leaving out the cases `set_aside`."""
    return _Inquiry(evidence, set_aside).verdict()


class _Inquiry:
    def __init__(self, evidence: Evidence, set_aside: Collection[Case]) -> None:
        self._evidence = evidence
        cases = [c for c in evidence.seen if c not in set_aside and not evidence.twin_fails(c)]
        self._failures = [case for case in cases if evidence.fails(case)]
        self._witnesses: dict[str | None, list[Case]] = groupby(lambda c: c.singles_out, cases)
        self._suspects = [
            mistake
            for mistake in MISTAKES
            if any(map(evidence.fails, self._witnesses.get(mistake.id, [])))
        ]

    def verdict(self) -> Mistakes:
        named = NONE
        while better := self._best(named, 1) or self._best(named, 2):
            named = better
        return named

    def _best(self, named: Mistakes, size: int) -> Mistakes | None:
        """The best set with `size` more mistakes. Two can distort each other's cases."""
        so_far = self._explained(named)
        if so_far == len(self._failures):
            return None
        best = max(self._larger(named, size), key=self._merit, default=None)
        return best if best and self._explained(best) > so_far else None

    def _larger(self, named: Mistakes, size: int) -> Iterator[Mistakes]:
        for added in combinations([m for m in self._suspects if m not in named], size):
            larger = named.union(added)
            if all(self._is_shown(mistake, larger - {mistake}) for mistake in added):
                yield self._without_needless(larger, named)

    def _without_needless(self, mistakes: Mistakes, older: Mistakes) -> Mistakes:
        for mistake in in_catalogue_order(older):
            if not self._is_shown(mistake, mistakes - {mistake}):
                mistakes -= {mistake}
        return mistakes

    def _merit(self, mistakes: Mistakes) -> tuple[int, int]:
        return self._explained(mistakes), -len(mistakes)

    def _explained(self, mistakes: Mistakes) -> int:
        return sum(self._foretold(case, mistakes) for case in self._failures)

    def _is_shown(self, mistake: Mistake, others: Mistakes) -> bool:
        said = Counter(self._testimony(c, mistake, others) for c in self._witnesses[mistake.id])
        return not said["refutes"] and said["confirms"] > said["unclear"]

    def _testimony(self, case: Case, mistake: Mistake, others: Mistakes) -> Testimony:
        # The others may reach less far in the implementation than in their variants.
        guilty = any(self._foretold(case, base | {mistake}) for base in (NONE, others))
        innocent = any(self._foretold(case, base) for base in (NONE, others))
        if guilty == innocent:
            return "silent" if guilty else "unclear"
        return "confirms" if guilty else "refutes"

    def _foretold(self, case: Case, mistakes: Mistakes) -> bool:
        return predicted(case, mistakes).foretells(self._evidence.seen[case].behaviour)

"""Whether two failures that no known mistake explains are likely to have one cause."""

from collections import Counter

from denot.oracle.diagnosis.evidence import Evidence
from denot.oracle.diagnosis.examination import suspicion, telling
from denot.oracle.implementation.behaviour import REFUSED
from denot.oracle.suite.case import Case
from denot.syntax import tree
from denot.typecheck.rules import type_error

# What a small program needs in order to show anything at all.
_SCAFFOLDING = frozenset({"a command after a statement", "a negative literal", "`true` or `false`"})


class Likeness:
    """Judges by the constructs of a program, and by how often each goes with a failure."""

    def __init__(self, evidence: Evidence, failures: list[Case]) -> None:
        passes = [case for case in evidence.seen if not evidence.fails(case)]
        self._passing = Counter(trait for case in passes for trait in traits(case))
        self._failing = Counter(t for case in failures for t in traits(telling(case, evidence)))

    def suspect(self, case: Case) -> str:
        """The trait of `case` that best tells the failures from the passes."""
        return max(
            sorted(traits(case)),
            key=lambda trait: suspicion(self._failing[trait], self._passing[trait]),
        )

    def same_cause(self, one: Case, other: Case) -> bool:
        """Both are shrunk, so all that they hold is needed to fail."""
        ones, others = traits(one), traits(other)
        return ones <= others or others <= ones or self.suspect(one) == self.suspect(other)


def traits(case: Case) -> frozenset[str]:
    if fault := type_fault(case):
        return frozenset([fault])
    sites = [node for node in tree.walk(case.program) if isinstance(node, tree.CallSite)]
    widest = max([len(site.arguments) for site in sites], default=0)
    widths = {f"{width} arguments or more" for width in range(3, widest + 1)}
    return (case.features - _SCAFFOLDING | widths) or case.features or frozenset(["`ECHO`"])


def type_fault(case: Case) -> str | None:
    if case.expected == REFUSED and (problem := type_error(case.program)):
        return f"a fault of the kind {problem.kind} against rule {problem.rule}"
    return None

"""Which faults an implementation has.

A fault is accused only if it predicts what was seen on a witness of its own, and no witness clears
it. A witness that the faults found so far already spoil abstains. The fault that accounts for the
most failures is taken first, so a wide one leaves a narrower nothing to explain. One that was taken
early gives way, in the end, to a rival that explains more beside the others.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, islice
from typing import Literal, NamedTuple

from denot.oracle.implementation.behaviour import ANYTHING
from denot.oracle.implementation.subject import Subject
from denot.oracle.mistakes.catalogue import MISTAKE_OF
from denot.oracle.mistakes.mistake import Fault
from denot.oracle.suite.case import Case
from denot.oracle.suite.predictions import NO_FAULTS, Faults, predicted
from denot.oracle.suite.witnesses import parsed_case

Testimony = Literal["confirms", "refutes", "abstains"]
_PAIRS_TRIED, _NEIGHBOURS_TRIED = 300, 40
# Other cases than its witnesses may contradict a fault, if it explains this many for each.
_EXPLAINED_FOR_A_CONTRADICTION = 3


def accused(
    subject: Subject, cases: Sequence[Case], near: Callable[[Case], Iterable[Case]]
) -> Faults:
    """`near` gives other programs that resemble a case, to tell two faults apart."""
    return _Inquiry(subject, cases, near).verdict()


class _Weight(NamedTuple):
    """The failures that some faults would explain, how many exactly, and if they are familiar."""

    cases: list[Case]
    exact: int
    is_familiar: bool

    def rank(self) -> tuple[int, int, bool]:
        return len(self.cases), self.exact, self.is_familiar


class _Inquiry:
    def __init__(
        self, subject: Subject, cases: Sequence[Case], near: Callable[[Case], Iterable[Case]]
    ) -> None:
        self._subject, self._near = subject, near
        self._seen = {case: subject.respelt(case).behaviour for case in cases}
        self._witnesses: dict[str, list[Case]] = {}
        for case in cases:
            for name in case.witnesses:
                self._witnesses.setdefault(name, []).append(case)
        self._with_a_failing_witness = [
            fault
            for fault in MISTAKE_OF
            if any(map(self._fails, self._witnesses.get(fault.name, ())))
        ]
        self._controls: dict[str, Case] = {}
        self._named = NO_FAULTS
        self._weights: dict[Faults, _Weight] = {}
        self._dismissed: set[Faults] = set()

    def verdict(self) -> Faults:
        self._gather()
        for id in sorted(_ids(self._named)):
            self._reconsider(frozenset(f for f in self._named if MISTAKE_OF[f].id == id))
        return self._named

    def _gather(self) -> None:
        while added := self._widest([frozenset([f]) for f in self._suspects()]) or self._widest(
            list(islice(self._pairs(), _PAIRS_TRIED))
        ):
            self._named |= added
        for fault in [fault for fault in MISTAKE_OF if fault in self._named]:
            self._named -= {fault}
            if self._explained_by(frozenset([fault])):
                self._named |= {fault}

    def _reconsider(self, doubted: Faults) -> None:
        """A fault that was named after these may have hidden a rival of theirs."""
        named, others, puzzling = self._named, self._named - doubted, self._unexplained()
        if any(
            self._is_shown(rival, others)
            and any(self._is_foretold(case, others | {rival}) for case in puzzling)
            for rival in (self._suspects() if puzzling else ())
        ):
            self._named, self._weights, self._dismissed = others, {}, set()
            self._gather()
            if len(self._unexplained()) >= len(puzzling):
                self._named = named

    def _suspects(self) -> list[Fault]:
        return [fault for fault in self._with_a_failing_witness if fault not in self._named]

    def _unexplained(self) -> list[Case]:
        return [c for c in self._seen if self._fails(c) and not self._is_foretold(c, self._named)]

    def _fails(self, case: Case) -> bool:
        return self._seen[case] != case.expected

    def _is_foretold(self, case: Case, faults: Faults) -> bool:
        return predicted(case, faults).foretells(self._seen[case])

    def _pairs(self) -> Iterator[Faults]:
        """Two faults can spoil each other's witnesses, so that neither shows alone."""
        puzzling = {
            fault: cases
            for fault in self._suspects()
            if not any(self._testimony(c, fault, self._named) == "refutes" for c in self._of(fault))
            and (cases := [c for c in self._of(fault) if not self._is_foretold(c, self._named)])
        }
        for one, other in combinations(puzzling, 2):
            if (
                other.site.role in puzzling[one][0].roles
                and one.site.role in puzzling[other][0].roles
            ):
                yield frozenset([one, other])

    def _of(self, fault: Fault) -> list[Case]:
        return self._witnesses[fault.name]

    def _widest(self, candidates: Sequence[Faults]) -> Faults | None:
        """What one explains seldom grows as others are named, so only leaders are reweighed."""
        stale = {faults for faults in candidates if faults in self._weights}
        weights = {f: self._weights[f] if f in stale else self._weigh(f) for f in candidates}
        while weights := {f: weight for f, weight in weights.items() if weight.cases or f in stale}:
            most = max(weights.values(), key=_Weight.rank).rank()
            leaders = [faults for faults, weight in weights.items() if weight.rank() == most]
            # A rival that was last weighed before its mistake was named may have caught up.
            if outdated := [f for f in stale if len(weights[f].cases) >= most[0]]:
                weights |= {faults: self._weigh(faults) for faults in outdated}
                stale = stale.difference(outdated)
                continue
            cases = weights[leaders[0]].cases
            rivals = [faults for faults in leaders if weights[faults].cases == cases]
            standing = [
                faults for faults in rivals if not self._is_contradicted(faults, len(cases))
            ]
            if winner := self._told_apart(standing, cases[0]):
                return winner
            self._dismissed.update(standing)
            weights = {faults: weight for faults, weight in weights.items() if faults not in rivals}
        return None

    def _weigh(self, faults: Faults) -> _Weight:
        is_shown = faults not in self._dismissed and all(
            self._is_shown(fault, self._named | faults - {fault}) for fault in faults
        )
        is_familiar = _ids(faults) <= _ids(self._named)
        cases = self._explained_by(faults) if is_shown else []
        if is_familiar and not is_shown and not self._is_refuted(faults):
            # Its witnesses are spoilt. For one more place of a known mistake, an output will do.
            cases = [c for c in self._explained_by(faults) if self._is_exact(c, faults)]
        exact = sum(predicted(case, self._named | faults) != ANYTHING for case in cases)
        self._weights[faults] = _Weight(cases, exact, is_familiar and bool(cases))
        return self._weights[faults]

    def _is_refuted(self, faults: Faults) -> bool:
        said = (self._testimony(c, f, self._named) for f in faults for c in self._of(f))
        return faults in self._dismissed or "refutes" in said

    def _is_exact(self, case: Case, faults: Faults) -> bool:
        return predicted(case, self._named | faults).kind == "output"

    def _told_apart(self, rivals: Sequence[Faults], example: Case) -> Faults | None:
        """Of explanations that fit equally, one that beats those which name another mistake."""
        for faults in rivals:
            others = [other for other in rivals if _ids(other) != _ids(faults)]
            if all(self._wins(faults, other, example) for other in others):
                return faults
        return None

    def _explained_by(self, faults: Faults) -> list[Case]:
        return [
            case
            for case in self._touched_by(faults)
            if self._fails(case)
            and not self._is_foretold(case, self._named)
            and self._is_foretold(case, self._named | faults)
        ]

    def _is_contradicted(self, faults: Faults, explained: int) -> bool:
        contradicting = (
            case
            for case in self._touched_by(faults)
            if not self._fails(case)
            and case.expected.kind != "error"
            and not self._is_foretold(case, self._named | faults)
            and self._is_foretold(case, self._named)
        )
        return any(islice(contradicting, explained // _EXPLAINED_FOR_A_CONTRADICTION, None))

    def _touched_by(self, faults: Faults) -> Iterator[Case]:
        return (case for case in self._seen if any(f.site.role in case.roles for f in faults))

    def _wins(self, faults: Faults, rival: Faults, example: Case) -> bool:
        """Run a program on which the two differ."""
        for case in islice(self._near(example), _NEIGHBOURS_TRIED):
            predictions = [predicted(case, self._named | each) for each in (faults, rival)]
            if predictions[0] != predictions[1] and ANYTHING not in predictions:
                seen = self._subject.respelt(case).behaviour
                return predictions[0] == seen
        return False

    def _is_shown(self, fault: Fault, others: Faults) -> bool:
        said = [self._testimony(case, fault, others) for case in self._of(fault)]
        if "refutes" in said:
            return False
        confirming = [
            c for c, word in zip(self._of(fault), said, strict=True) if word == "confirms"
        ]
        return any(self._is_telling(case, fault, others) for case in confirming)

    def _testimony(self, case: Case, fault: Fault, others: Faults) -> Testimony:
        innocent, guilty = predicted(case, others), predicted(case, others | {fault})
        if innocent in (guilty, ANYTHING):
            return "abstains"
        if innocent.foretells(self._seen[case]):
            return "abstains" if self._fails(case) and guilty == ANYTHING else "refutes"
        return (
            "confirms" if self._fails(case) and guilty.foretells(self._seen[case]) else "abstains"
        )

    def _is_telling(self, case: Case, fault: Fault, others: Faults) -> bool:
        """Many faults end in an error, so one counts only if the control is free of it."""
        if predicted(case, others | {fault}).kind in ("output", "accepted"):
            return True
        if not (text := case.witnesses[fault.name]):
            return False
        if text not in self._controls:
            self._controls[text] = parsed_case(text, case.stage)
        control = self._controls[text]
        seen = self._subject.respelt(control).behaviour
        return seen.kind == control.expected.kind and seen == predicted(control, others)


def _ids(faults: Faults) -> set[str]:
    return {MISTAKE_OF[fault].id for fault in faults}

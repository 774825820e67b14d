"""What the suite shows to be wrong with an implementation, and which cause a failure has."""

from collections.abc import Collection, Sequence

from denot.oracle.diagnosis.accusation import accused
from denot.oracle.diagnosis.charges import Charge, charges
from denot.oracle.diagnosis.experiments import Contrast, Experiments
from denot.oracle.diagnosis.laboratory import Laboratory
from denot.oracle.diagnosis.missing import missing
from denot.oracle.diagnosis.symptoms import Symptom, symptom
from denot.oracle.implementation.behaviour import ACCEPTED, REFUSED
from denot.oracle.implementation.spellings import Spelling
from denot.oracle.implementation.subject import Subject
from denot.oracle.mistakes.catalogue import CHECKER_LOOPS, NEVER_REFUSES
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.suite.case import Case
from denot.oracle.suite.constructs import Construct
from denot.oracle.suite.predictions import NO_FAULTS, predicted
from denot.oracle.suite.terms import Terms

# A Symptom stands for the failures that the budget left without an experiment.
Cause = Spelling | Construct | Charge | Mistake | Contrast | Symptom


def telling(subject: Subject, case: Case) -> Case:
    """Refusing an ill-typed program proves nothing if its twin is refused. Accepting it does."""
    if case.twin and subject.fails(case.twin) and subject.respelt(case).behaviour != ACCEPTED:
        return case.twin
    return case


def would_fail(case: Case, cause: Cause) -> bool:
    """As far as can be told without running it."""
    if isinstance(cause, Charge):
        return predicted(case, cause.faults) != case.expected
    return isinstance(cause, Construct | Contrast) and cause.is_in(case)


class Causes:
    def __init__(self, subject: Subject, terms: Terms, suite: Collection[Case]) -> None:
        self.subject = subject
        self.suite = [case for case in suite if telling(subject, case) is case]
        ill_typed = [case for case in self.suite if case.expected == REFUSED]
        self._never_refuses = bool(ill_typed) and all(map(subject.fails, ill_typed))
        self._loops = any(map(self._hangs, ill_typed))
        self._missing, self._faults = list[Construct](), NO_FAULTS
        self.laboratory = Laboratory(subject, terms, self._is_spoilt)
        for construct in missing(self.laboratory, list(suite)):
            self._missing.append(construct)
        heard = [case for case in self.suite if not self._evident(case)]
        if not self._never_refuses:
            self._faults = accused(subject, heard, self.laboratory.around)
        # A fault can break every program with some construct, and then it says more.
        self._missing = [each for each in self._missing if not self._is_foretold(each)]
        passing = [case for case in heard if not subject.fails(case)]
        self._charges = charges(self._faults, passing)
        self.experiments = Experiments(self.laboratory, passing)

    def unexplained(self, cases: Sequence[Case]) -> list[Case]:
        return [case for case in cases if self._telling(case) is case and self._is_puzzling(case)]

    def _is_puzzling(self, case: Case) -> bool:
        return self.subject.fails(case) and not self._evident(case) and not self._is_spoilt(case)

    def _telling(self, case: Case) -> Case:
        """Two twins whose verdicts are swapped, for no known reason, show one wrong type."""
        if case.twin and self._is_puzzling(case) and self._is_puzzling(case.twin):
            return case.twin
        return telling(self.subject, case)

    def of(self, case: Case) -> Cause:
        """Why `case` fails, even when it is spelt as the implementation wants."""
        case = self._telling(case)
        if evident := self._evident(case):
            return evident
        its, charge = symptom(self.subject, case), self._charge(case)
        prediction, seen = predicted(case, self._faults), self.subject.respelt(case).behaviour
        if charge and prediction == seen and not its.is_distinctive:
            return charge
        contrast = self.experiments.cause_of(case)
        if charge and not (contrast and (contrast.is_general or its.is_distinctive)):
            return charge
        return contrast or its

    def _is_foretold(self, construct: Construct) -> bool:
        users = [case for case in self.suite if case.must_succeed and construct.is_in(case)]
        return all(predicted(c, self._faults) == self.subject.respelt(c).behaviour for c in users)

    def _evident(self, case: Case) -> Construct | Mistake | None:
        if gap := next((construct for construct in self._missing if construct.is_in(case)), None):
            return gap
        if self._hangs(case) and (self._loops or case.expected == REFUSED):
            return CHECKER_LOOPS
        return NEVER_REFUSES if self._never_refuses and case.expected == REFUSED else None

    def _hangs(self, case: Case) -> bool:
        return self.subject.respelt(case).behaviour.kind == "timeout"

    def _is_spoilt(self, case: Case) -> bool:
        is_missing = any(construct.is_in(case) for construct in self._missing)
        return is_missing or predicted(case, self._faults) != case.expected

    def _charge(self, case: Case) -> Charge | None:
        """Of those that spoil it, one without which it would go otherwise; its own, if it can."""
        together = predicted(case, self._faults)

        def blame(charge: Charge) -> tuple[bool, bool, bool]:
            is_enough = predicted(case, charge.faults) != case.expected
            is_needed = predicted(case, self._faults.difference(charge.faults)) != together
            is_own = any(fault.name in case.witnesses for fault in charge.faults)
            return is_enough or is_needed, is_needed, is_own

        best = max(self._charges, key=blame, default=None)
        return best if best and blame(best)[0] else None

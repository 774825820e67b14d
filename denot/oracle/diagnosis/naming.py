"""Naming a failure after a known mistake. A model that fits is only a guess until it is confirmed.

A fault is named if it predicts what was seen on one of its witnesses, no case that passes refutes
it, it predicts a fresh program with other names and numbers, and the witness's control passes.
So must the smaller programs that it spares.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, islice
from typing import NamedTuple

from denot.generation.editing import replaced
from denot.oracle.diagnosis.charges import rule_of
from denot.oracle.diagnosis.laboratory import Laboratory
from denot.oracle.diagnosis.rewrites import stopping
from denot.oracle.diagnosis.symptoms import ran_out_of_room, symptom
from denot.oracle.implementation.behaviour import ANYTHING, ENDLESS, ERROR, Behaviour
from denot.oracle.mistakes import effects
from denot.oracle.mistakes.catalogue import MISTAKE_OF
from denot.oracle.mistakes.mistake import Fault
from denot.oracle.suite.case import Case
from denot.oracle.suite.coverage import RuleId
from denot.oracle.suite.predictions import Faults, predicted
from denot.syntax import tree

_PAIRS_TRIED, _EXPLAINED_FOR_AN_EXCEPTION, _SMALLER_RUN = 60, 3, 8
_DROPPING = (effects.store_dropped, effects.output_dropped)


class Proof(NamedTuple):
    """The witness that confirmed a fault, and the nearly equal program that works."""

    witness: Case
    control: Case | None


@dataclass
class Naming:
    """`evidence` gives the cases that no fault blocks. `control` makes a case of a control."""

    laboratory: Laboratory
    evidence: Callable[[], Sequence[Case]]
    control: Callable[[str, Case], Case | None]
    proofs: dict[Fault, Proof] = field(default_factory=dict)
    # No mistake is named in these rules, since they are broken in some other way.
    excluded: set[RuleId] = field(default_factory=set)
    # Nor is an ill-typed program that these rules accept given a name.
    too_lax: set[RuleId] = field(default_factory=set)
    _cases: Sequence[Case] = ()
    _witnesses: dict[str, list[Case]] = field(default_factory=dict)

    @property
    def faults(self) -> Faults:
        return frozenset(self.proofs)

    def foretells(self, case: Case, faults: Faults | None = None) -> bool:
        """A syntax error is explained by no fault of a rule."""
        prediction = predicted(case, self.faults if faults is None else faults)
        if not prediction.foretells(self._seen(case)):
            return False
        if prediction == ENDLESS and self._seen(case) == ERROR:
            return ran_out_of_room(self.laboratory.subject, case)
        return not (self._fails(case) and symptom(self.laboratory.subject, case).unread_by)

    def explain(self, case: Case) -> bool:
        """Name the faults that make `case` go as it did. If some are not found, name none."""
        if symptom(self.laboratory.subject, case).unread_by:
            return False
        self._cases, self._witnesses, before = self.evidence(), {}, dict(self.proofs)
        for each in self._cases:
            for name in each.witnesses:
                self._witnesses.setdefault(name, []).append(each)
        while not self.foretells(case):
            suspects = self._suspects(case)
            pairs = islice(combinations(suspects, 2), _PAIRS_TRIED)
            # Two faults can spoil each other's witnesses, so that neither shows alone.
            if not self._name_one([frozenset([fault]) for fault in suspects], case) and not (
                self._name_one([frozenset(pair) for pair in pairs], case)
            ):
                self.proofs = before
                return False
        return True

    def withdraw(self, is_blocked: Callable[[Case], bool]) -> None:
        """Take back each name whose evidence another fault has since been found to spoil."""
        self.proofs = {
            fault: proof
            for fault, proof in self.proofs.items()
            if not (self._is_excluded(fault) or is_blocked(proof.witness))
        }

    def _is_excluded(self, fault: Fault) -> bool:
        rule, witnesses = (
            rule_of(fault, self.laboratory.terms.level),
            self._witnesses.get(fault.name, ()),
        )
        is_lax = rule in self.too_lax and not any(case.must_succeed for case in witnesses)
        return is_lax or rule in self.excluded

    def _seen(self, case: Case) -> Behaviour:
        return self.laboratory.subject.respelt(case).behaviour

    def _fails(self, case: Case) -> bool:
        return self._seen(case) != case.expected

    def _suspects(self, case: Case) -> list[Fault]:
        named = self.faults
        return [
            fault
            for fault in MISTAKE_OF
            if fault.site.role in case.roles
            and fault not in named
            and any(map(self._fails, self._witnesses.get(fault.name, ())))
            and not any(self._clears(witness, fault) for witness in self._witnesses[fault.name])
        ]

    def _clears(self, witness: Case, fault: Fault) -> bool:
        """A fault that is not named yet may hide this one on its witness."""
        named = self.faults
        return self._refutes(witness, named, {fault}) and not any(
            other.site.role in witness.roles
            and other.name in self._witnesses
            and any(self._shown(other, named | {other}))
            and predicted(witness, named | {fault, other}) == self._seen(witness)
            for other in MISTAKE_OF
            if other is not fault and other not in named
        )

    def _refutes(self, case: Case, named: Faults, guess: Faults | set[Fault]) -> bool:
        """The case went as it would without the guess, and the guess would have changed that."""
        innocent, guilty = predicted(case, named), predicted(case, named | guess)
        if innocent in (guilty, ANYTHING) or not innocent.foretells(self._seen(case)):
            return False
        is_its_witness = any(fault.name in case.witnesses for fault in guess)
        return guilty != ANYTHING or (is_its_witness and not self._fails(case))

    def _name_one(self, guesses: Sequence[Faults], case: Case) -> bool:
        """The guess that explains the most is tried first, and leaves a narrower one no failure."""
        named = self.faults
        explained = {
            guess: self._explained_by(guess)
            for guess in guesses
            if predicted(case, named | guess) != predicted(case, named)
            and all(any(self._shown(fault, named | guess)) for fault in guess)
        }

        def merit(guess: Faults) -> tuple[int, int, bool]:
            exact = sum(predicted(c, named | guess) != ANYTHING for c in explained[guess])
            return len(explained[guess]), exact, _ids(guess) <= _ids(named)

        standing = [g for g in explained if explained[g] and not self._is_refuted(g, explained[g])]
        # A fault that may not be named is still a rival.
        nameable = [guess for guess in standing if not any(map(self._is_excluded, guess))]
        for guess in sorted(nameable, key=merit, reverse=True):
            rivals = [
                rival
                for rival in standing
                if merit(rival) >= merit(guess)
                and {*explained[rival]} >= {*explained[guess]}
                and (rival not in nameable or merit(rival) == merit(guess))
                and _ids(rival) != _ids(guess)
            ]
            proofs = {f: proof for f in guess if (proof := self._confirmed(f, named | guess))}
            if len(proofs) == len(guess) and all(self._beats(guess, r, case) for r in rivals):
                self.proofs |= {fault: proofs[fault] for fault in MISTAKE_OF if fault in guess}
                return True
        return False

    def _touched_by(self, guess: Faults) -> Iterator[Case]:
        return (case for case in self._cases if any(f.site.role in case.roles for f in guess))

    def _explained_by(self, guess: Faults) -> list[Case]:
        faults = self.faults | guess
        return [
            case
            for case in self._touched_by(guess)
            if self._fails(case) and not self.foretells(case) and self.foretells(case, faults)
        ]

    def _is_refuted(self, guess: Faults, explained: Sequence[Case]) -> bool:
        """A site is told from the text, so a rare case that is no witness may be misplaced."""
        named = self.faults
        refuting = (
            case
            for case in self._touched_by(guess)
            if not (self._fails(case) or case.shorter or case.expected.kind == "error")
            and self._refutes(case, named, guess)
        )
        return any(islice(refuting, len(explained) // _EXPLAINED_FOR_AN_EXCEPTION, None))

    def _shown(self, fault: Fault, faults: Faults) -> Iterator[Case]:
        """The witnesses whose failure needs `fault` to be explained."""
        for case in self._witnesses[fault.name]:
            if self._fails(case) and self._needs(case, fault, faults):
                yield case

    def _needs(self, case: Case, fault: Fault, faults: Faults) -> bool:
        return self.foretells(case, faults) and not self.foretells(case, faults - {fault})

    def _confirmed(self, fault: Fault, faults: Faults) -> Proof | None:
        laboratory, others = self.laboratory, faults - {fault}
        for witness in self._shown(fault, faults):
            text = witness.witnesses[fault.name]
            control = self.control(text, witness) if text else None
            # A control that another fault spoils says nothing against what was accepted.
            if control and witness.twin and self._is_spoilt_otherwise(control):
                control = None
            # Many faults end in an error, so an error needs a control that has none.
            is_exact = predicted(witness, faults).kind in ("output", "accepted")
            if not (
                is_exact or (control and predicted(control, faults).kind == control.expected.kind)
            ):
                continue
            fresh = (
                c for c in laboratory.fresh(witness) if predicted(c, faults) != predicted(c, others)
            )
            controls = [*filter(None, [control]), *self._stopping_at(fault, witness)]
            ran = list(laboratory.run([*islice(fresh, 1), *controls]))
            if len(ran) > len(controls) and all(self.foretells(case, faults) for case in ran):
                is_known = MISTAKE_OF[fault].id in _ids(self.faults)
                if is_known or not self._fails_without_it(witness, fault, faults):
                    return Proof(witness, control)
        return None

    def _stopping_at(self, fault: Fault, witness: Case) -> Iterator[Case]:
        """A premise that is never evaluated looks like one whose effects are dropped."""
        for phrase in witness.roles[fault.site.role] if fault.operator in _DROPPING else ():
            calls = [node for node in tree.walk(phrase) if isinstance(node, tree.Application)]
            if isinstance(phrase, tree.Expr) and calls:
                program = replaced(witness.program, calls[-1], stopping(calls[-1]))
                case = self.laboratory.case(program, witness)
                if case and not self.laboratory.is_spoilt(case):
                    yield case

    def _fails_without_it(self, witness: Case, fault: Fault, faults: Faults) -> bool:
        """Whether a part of the witness fails in the same way, although the faults spare it."""
        subject, everywhere = self.laboratory.subject, MISTAKE_OF[fault].faults
        spared = [
            case
            for case in self.laboratory.neighbours(witness)
            if case.tokens < witness.tokens
            and case.expected.kind == witness.expected.kind
            and predicted(case, faults.union(everywhere)) == case.expected
        ]
        failing = filter(self._fails, self.laboratory.run(spared[:_SMALLER_RUN]))
        return any(symptom(subject, case) == symptom(subject, witness) for case in failing)

    def _is_spoilt_otherwise(self, control: Case) -> bool:
        is_blocked = self.laboratory.is_spoilt(control) and not self.foretells(control)
        return is_blocked or bool(symptom(self.laboratory.subject, control).unread_by)

    def _beats(self, guess: Faults, rival: Faults, example: Case) -> bool:
        """Run a program on which the two differ."""
        for case in self.laboratory.neighbours(example):
            predictions = [predicted(case, self.faults | each) for each in (guess, rival)]
            if predictions[0] != predictions[1] and ANYTHING not in predictions:
                return any(self._seen(ran) == predictions[0] for ran in self.laboratory.run([case]))
        return False


def _ids(faults: Faults) -> set[str]:
    return {MISTAKE_OF[fault].id for fault in faults}

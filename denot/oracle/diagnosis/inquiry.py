"""The causes of an implementation's failures, found from the simplest failure up."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from denot.oracle.diagnosis.blame import Blame, Break, blame
from denot.oracle.diagnosis.charges import Charge, charges
from denot.oracle.diagnosis.detours import DETOURS, without
from denot.oracle.diagnosis.laboratory import Laboratory
from denot.oracle.diagnosis.ladder import GROUPS, needs, relatives, step_of
from denot.oracle.diagnosis.laxity import Laxity, laxity
from denot.oracle.diagnosis.naming import Naming
from denot.oracle.diagnosis.suspects import Known, Suspects
from denot.oracle.diagnosis.symptoms import shows_syntax_errors, symptom
from denot.oracle.diagnosis.traits import Detail, Trait
from denot.oracle.implementation.behaviour import ACCEPTED, REFUSED
from denot.oracle.implementation.subject import Subject
from denot.oracle.mistakes.catalogue import CHECKER_LOOPS, NEVER_REFUSES
from denot.oracle.mistakes.mistake import Fault, Mistake
from denot.oracle.suite.case import Case
from denot.oracle.suite.coverage import RuleId
from denot.oracle.suite.predictions import predicted
from denot.oracle.suite.terms import Terms
from denot.oracle.suite.witnesses import parsed_case
from denot.syntax.levels import LADDER, Level, rung

# With the runs that are repeated, one `test` then stays under 1,500.
MOST_PROGRAMS = 1_350
_PROGRAMS_FOR_MORE_CASES, _KEPT_FROM_DETOURS, _MOST_EXPERIMENTS = 500, 250, 30


@dataclass(frozen=True)
class NotStarted:
    level: Level


# None is for the failures that the budget left without an experiment.
Cause = Break | Charge | Laxity | Mistake | NotStarted | None


def telling(subject: Subject, case: Case) -> Case:
    """Refusing an ill-typed program proves nothing if its twin is refused. Accepting it does.

    A long run proves nothing if the same program fails on a short one.
    """
    if case.shorter and subject.fails(case.shorter):
        return case.shorter
    if case.twin and subject.fails(case.twin) and subject.respelt(case).behaviour != ACCEPTED:
        return case.twin
    return case


class Inquiry:
    def __init__(self, subject: Subject, terms: Terms, suite: Sequence[Case]) -> None:
        self.subject, self.terms, self.suite = subject, terms, suite
        self.laboratory = Laboratory(subject, terms, self.is_spoilt, MOST_PROGRAMS)
        self.naming = Naming(self.laboratory, self._unblocked, self._control)
        self.breaks: list[Break] = []
        self.not_started: NotStarted | None = None
        self.detours: list[str] = []
        # What stands for a case, once it has been rewritten to go round a broken construct.
        self.stand_ins: dict[Case, Case] = {}
        self._causes: dict[Case, Break | Fault] = {}
        self._charges: list[Charge] = []
        self._laxity: Laxity | None = None
        ill_typed = [c for c in suite if c.expected == REFUSED and telling(subject, c) is c]
        self._never_refuses = bool(ill_typed) and all(map(subject.fails, ill_typed))
        self._loops = any(map(self._hangs, ill_typed))
        self._explain(suite)

    def explain_more(self, cases: Sequence[Case]) -> None:
        """For programs from outside the suite. They have a budget of their own."""
        self.laboratory.most_programs = self.subject.programs + _PROGRAMS_FOR_MORE_CASES
        self._explain(cases)

    def cause_of(self, case: Case) -> Cause:
        """Why `case` fails, even when it is spelt as the implementation wants."""
        case = telling(self.subject, case)
        stand_in = self.stand_ins.get(case)
        cause = self._direct_cause(case)
        if stand_in and self.subject.fails(stand_in) and not self._is_own(case):
            cause = self._direct_cause(stand_in) or cause
        return self._laxity if self._laxity and cause in self._laxity.causes else cause

    def stand_in(self, case: Case) -> Case:
        """The program whose run decides for `case`."""
        case = telling(self.subject, case)
        return self.stand_ins.get(case, case)

    def is_spoilt(self, case: Case) -> bool:
        """Whether a known fault may make it fail. This needs no run."""
        return bool(self._blocker(case)) or predicted(case, self.naming.faults) != case.expected

    def is_known_to_fail(self, case: Case) -> bool:
        """A quick guess from the text, for programs that are too many to derive."""
        blames = [each for known in self.breaks for each in known.blames]
        broken = [each.trait.topic for each in blames if each.is_wide or each.trait.is_plain]
        if any(topic in case.roles or f"primitive-{topic}" in case.roles for topic in broken):
            return True
        return predicted(case, self.naming.faults) != case.expected

    def evidence(self) -> list[Case]:
        """The cases of the suite, or what stands for them, that no known fault touches."""
        return [case for case in self._unblocked() if not self.is_spoilt(case)]

    # The search

    def _explain(self, cases: Sequence[Case]) -> None:
        settled, experiments = set[Case](), 0
        while pending := [c for c in self._current(cases) if c not in settled and self._puzzles(c)]:
            self.subject.progress("diagnosing", len(settled), len(settled) + len(pending))
            settled.add(case := min(pending, key=self._simplicity))
            named, done = self.naming.faults, experiments
            if self._is_not_started(case.level):
                self.not_started = NotStarted(case.level)
            elif self.naming.explain(case):
                for fault in [fault for fault in self.naming.proofs if fault not in named]:
                    self._go_round(fault.site.role, self.naming.proofs[fault].witness)
            elif experiments < _MOST_EXPERIMENTS and self._is_worth_an_experiment(case):
                experiments += 1
                self._experiment(case)
            # What is known has changed, so some failures may no longer be accounted for.
            if named != self.naming.faults or experiments > done:
                settled = set(filter(self.is_spoilt, settled))
        self._charges = charges(self.naming.faults, self._passing())
        self._laxity = laxity(self.breaks, self._charges, self.terms.level)

    def _simplicity(self, case: Case) -> tuple[bool, bool, int, int, int]:
        place = rung(case.level), self.laboratory.profile(case).step, case.tokens
        return self.terms.is_strict(case), not case.must_succeed, *place

    def _puzzles(self, case: Case) -> bool:
        if not self.subject.fails(case) or case in self._causes or self._evident(case):
            return False
        return not self._blocker(case, has_run=True) and not self.naming.foretells(case)

    def _is_worth_an_experiment(self, case: Case) -> bool:
        return self.laboratory.runs_left > 0 and not self.is_spoilt(case)

    def _experiment(self, start: Case) -> None:
        small, named = self.laboratory.shrunk(start), self.naming.faults
        if small is not start and self.naming.explain(small):
            self._causes[start] = next(f for f in self.naming.proofs if f not in named)
            return
        small = self.laboratory.renumbered(small)
        found = blame(Suspects(self.laboratory, small, self._known()), start)
        self._causes[start] = self._place(found)
        self._withdraw_names(found)
        if found.is_wide or found.trait.is_plain:
            self._go_round(found.trait.topic, small)

    def _known(self) -> Known:
        firsts = [known.blames[0] for known in self.breaks]
        witnesses = [proof.witness for proof in self.naming.proofs.values()]
        return Known(
            self.evidence(),
            examples=[*[first.example for first in firsts], *witnesses],
            topics={first.trait.topic for first in firsts},
            passing=[case for case in self._current(self.suite) if not self.subject.fails(case)],
        )

    def _place(self, found: Blame) -> Break:
        """Put what an experiment found under an earlier fault, or make a new one of it."""
        if outdone := [known for known in self.breaks if self._accounts_for(found, known)]:
            first, *others = outdone
            first.behind = [each for known in outdone for each in (*known.blames, *known.behind)]
            first.blames = [found]
            self.breaks = [known for known in self.breaks if known not in others]
            self._causes = {c: first if k in others else k for c, k in self._causes.items()}
            return first
        for known in self.breaks:
            if any(map(found.is_akin, known.blames)):
                known.blames.append(found)
                known.blames.sort(key=lambda each: self._simplicity(each.example)[:4])
                return known
        if earlier := self._passed_through(found):
            earlier.behind.append(found)
            return earlier
        self.breaks.append(Break([found]))
        return self.breaks[-1]

    def _accounts_for(self, found: Blame, known: Break) -> bool:
        """The program of the earlier fault has what `found` blames, which may be why it fails."""
        first = known.blames[0]
        theirs, ours = (self.laboratory.profile(each.example).traits for each in (first, found))
        if first.trait in ours or found.symptom[:2] != first.symptom[:2]:
            return False
        examples = [self.laboratory.profile(each.example) for each in known.blames]
        if found.is_certain and all(found.trait in each.traits for each in examples):
            return bool(found.symptom.unread_by) == bool(first.symptom.unread_by)
        is_alike = found.symptom == first.symptom and found.trait.detail is not Detail.NAME_IN
        return found.is_wide and is_alike and Trait(found.trait.topic) in theirs

    def _withdraw_names(self, found: Blame) -> None:
        """What looked like a known mistake may be a part of this fault."""
        topic, rules = found.trait.topic, {*found.rules}
        if found.trait.detail is Detail.AROUND and found.symptom.expected == "error":
            # A premise that is never evaluated looks like one whose effects are dropped.
            self.naming.excluded |= rules.union(*map(self.rules_of, (topic, *relatives(topic))))
        elif found.is_wide or found.trait.detail is Detail.RULE:
            # FUN tests an application apart from any other construct.
            together = [each for each in found.companions if each != "application"]
            beside = [self.rules_of(each) for each in together if step_of(each) == step_of(topic)]
            self.naming.excluded |= rules.union(*found.spread.values(), *beside)
        elif found.symptom.seen == "accepted":
            self.naming.too_lax |= rules
        self.naming.withdraw(lambda witness: bool(self._blocker(witness, has_run=True)))
        self._causes = {
            case: cause
            for case, cause in self._causes.items()
            if isinstance(cause, Break) or cause in self.naming.proofs
        }

    def rules_of(self, topic: str) -> list[RuleId]:
        profiles = [self.laboratory.profile(case) for case in self.suite if case.must_succeed]
        return sorted({rule for each in profiles for rule in each.traits.get(Trait(topic), ())})

    def _passed_through(self, found: Blame) -> Break | None:
        """An earlier fault that may account for `found`, which is then no evidence for another."""
        if found.symptom.unread_by:
            return None
        topics = self.laboratory.profile(found.example).topics
        is_clear = not found.tally.passing and found.tally.failing > 1
        for known in reversed(self.breaks):
            for each in [each for each in known.blames if not each.symptom.unread_by]:
                topic = each.trait.topic
                near = {kin for t in (topic, *needs(topic)) for kin in (t, *relatives(t))}
                if topic in topics and (
                    each.is_wide or not is_clear or topic in needs(found.trait.topic)
                ):
                    return known
                if (
                    (near - {*GROUPS}) & topics
                    and each.is_wide
                    and each.symptom.seen == found.symptom.seen
                ):
                    return known
        return None

    def _is_not_started(self, level: Level) -> bool:
        """No program with a construct of that level or above is read, whether it runs or not."""
        if level not in LADDER[1:] or self.not_started:
            return False
        cases = [
            case
            for case in self.suite
            if case.must_succeed and rung(case.level) >= rung(level) and self._has_new_form(case)
        ]
        if not cases or not all(map(self.subject.fails, cases)):
            return False
        symptoms = [symptom(self.subject, case) for case in cases if not self.is_spoilt(case)]
        if shows_syntax_errors(self.subject):
            return bool(symptoms) and 2 * sum(bool(s.unread_by) for s in symptoms) > len(symptoms)
        return bool(symptoms) and all(each.seen in ("error", "refused") for each in symptoms)

    def _has_new_form(self, case: Case) -> bool:
        """A lax grammar of APS0 reads several `ECHO` in a row."""
        topics = self.laboratory.profile(case).topics
        return case.level != "aps1" or bool(topics & {"var", "if-statement", "while", "proc"})

    # Ways round

    def _go_round(self, topic: str, example: Case) -> None:
        if topic not in DETOURS or topic in self.detours:
            return
        using = [
            c
            for c in self.suite
            if Trait(topic, Detail.WRITTEN) in self.laboratory.profile(c).traits
        ]
        blocked = [case for case in using if self.subject.fails(self.stand_ins.get(case, case))]
        self.detours.append(topic)
        # The way round must work on the simplest program that has one.
        simplest = (self._detour(c) for c in (example, *sorted(blocked, key=self._simplicity)))
        first = next((c for c in simplest if c and c.must_succeed and not self.is_spoilt(c)), None)
        if not first or all(map(self.subject.fails, self.laboratory.run([first]))):
            self.detours.pop()
            return
        made = [(c, new) for c in blocked if (new := self._detour(c)) and not self._blocker(new)]
        made = made[: max(self.laboratory.runs_left - _KEPT_FROM_DETOURS, 0)]
        self.subject.ask([new for _, new in made], "going round a fault")
        self.stand_ins |= dict(made)

    def _detour(self, case: Case) -> Case | None:
        program = without(self.detours, case.program)
        new = self.laboratory.case(program, case) if program != case.program else None
        if not new or new.expected != case.expected:
            return None
        return replace(new, name=case.name, rules=case.rules, witnesses=case.witnesses)

    def _control(self, text: str, witness: Case) -> Case | None:
        control = parsed_case(text, witness.stage)
        if self.is_spoilt(control):
            control = self._detour(control) or control
        return control if rung(control.level) <= rung(self.terms.level) else None

    # What is known so far

    def _current(self, cases: Sequence[Case]) -> list[Case]:
        return [self.stand_ins.get(c, c) for c in cases if telling(self.subject, c) is c]

    def _unblocked(self) -> list[Case]:
        return [
            case
            for case in self._current(self.suite)
            if not (self._evident(case) or self._blocker(case, has_run=True))
        ]

    def _passing(self) -> list[Case]:
        return [case for case in self._unblocked() if not self.subject.fails(case)]

    def _hangs(self, case: Case) -> bool:
        return self.subject.respelt(case).behaviour.kind == "timeout"

    def _evident(self, case: Case) -> Mistake | None:
        if self._loops and self._hangs(case):
            return CHECKER_LOOPS
        return NEVER_REFUSES if self._never_refuses and case.expected == REFUSED else None

    def _blocker(self, case: Case, has_run: bool = False) -> Break | NotStarted | None:
        if self.not_started and rung(case.level) >= rung(self.not_started.level):
            return self.not_started
        if not self.breaks:
            return None
        traits = self.laboratory.profile(case).traits
        is_unread = has_run and symptom(self.subject, case).unread_by is not None
        for known in self.breaks:
            for each in (*known.blames, *known.behind):
                is_alike = not has_run or is_unread == bool(each.symptom.unread_by)
                if is_alike and each.blocks(traits):
                    return known
        # A construct that is always refused says nothing of a program that does without it.
        twin = case.twin if has_run and case.twin and self.subject.fails(case.twin) else None
        blocker = (
            self._blocker(twin) if twin and not symptom(self.subject, twin).unread_by else None
        )
        return None if isinstance(blocker, Break) and blocker.blames[0].trait.is_plain else blocker

    def _is_own(self, case: Case) -> bool:
        """Whether a fault was found on this very case, which then stays under it."""
        return case in self._causes or any(case is p.witness for p in self.naming.proofs.values())

    def _direct_cause(self, case: Case) -> Cause:
        if isinstance(cause := self._causes.get(case), Break):
            return cause
        own = (charge for charge in self._charges if cause in charge.faults)
        return (
            self._evident(case)
            or self._blocker(case, has_run=True)
            or next(own, None)
            or self._charge(case)
            or self._blocker(case)
            or self._last_broken_in(case)
        )

    def _last_broken_in(self, case: Case) -> Break | None:
        topics = self.laboratory.profile(case).topics
        return next((b for b in self.breaks[::-1] if b.blames[0].trait.topic in topics), None)

    def _charge(self, case: Case) -> Charge | None:
        """Of those that spoil it, one without which it would go otherwise; its own, if it can."""
        faults = self.naming.faults
        together = predicted(case, faults)

        def share(charge: Charge) -> tuple[bool, bool, bool]:
            is_enough = predicted(case, charge.faults) != case.expected
            is_needed = predicted(case, faults.difference(charge.faults)) != together
            is_own = any(fault.name in case.witnesses for fault in charge.faults)
            return is_enough or is_needed, is_needed, is_own

        best = max(self._charges, key=share, default=None)
        return best if best and share(best)[0] else None

"""Trying an implementation on some cases, and reporting one finding for each cause of failure."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from toolz import groupby

from denot.oracle.diagnosis.charges import Charge, is_about
from denot.oracle.diagnosis.inquiry import Cause, Inquiry, telling
from denot.oracle.diagnosis.steadiness import gather
from denot.oracle.diagnosis.wording import finding, plain_finding, unexamined
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import ACCEPTED, Behaviour
from denot.oracle.implementation.prolog_messages import notes_on_loading
from denot.oracle.implementation.prolog_term import term_of
from denot.oracle.implementation.runner import Implementation
from denot.oracle.implementation.spellings import Spelling
from denot.oracle.implementation.subject import Progress, Subject, silently
from denot.oracle.implementation.surface import learn
from denot.oracle.mistakes.catalogue import MISTAKES, NOISY_OUTPUT, UNSTEADY
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.report.findings import Finding, Result, RuleState, StageReport, State
from denot.oracle.suite.case import Case, Skip
from denot.oracle.suite.coverage import RuleId, rules_at, rules_used
from denot.oracle.suite.terms import Terms, allowance, year_that_allowed
from denot.oracle.suite.witnesses import parsed_case
from denot.oracle.suite.written import cases_for
from denot.syntax.levels import includes

_VECTOR_VARIABLE = "[VAR v (vec int); ECHO 1]"
_REVERSED = MISTAKES["reversed-output"]


def examine(
    implementation: Implementation,
    adapter: Adapter,
    terms: Terms,
    cases: Sequence[Case] | None = None,
    progress: Progress = silently,
) -> StageReport:
    """Without `cases`, the suite. Raises CannotBegin if the simplest program fails."""
    examination = Examination(implementation, adapter, terms, progress)
    examination.try_on(cases_for(adapter.stage, terms.level) if cases is None else cases)
    return examination.report()


class Examination:
    """If other cases than the suite's fail, the suite is run too, only to name the causes."""

    def __init__(
        self, implementation: Implementation, adapter: Adapter, terms: Terms, progress: Progress
    ) -> None:
        self.subject = Subject(
            implementation, learn(implementation, adapter, terms.level), progress
        )
        self.terms, self._stage = terms, adapter.stage
        if adapter.stage == "run" and includes(terms.level, "aps2"):
            declares = not self.subject.fails(parsed_case(_VECTOR_VARIABLE, "run"))
            self.terms = replace(terms, declares_vectors=declares)
        self.tried: list[Case] = []
        self.skipped: list[Skip] = []
        self.causes_of: dict[Case, Cause | Spelling] = {}
        self._unsteady: dict[Case, Behaviour] = {}

    def try_on(self, cases: Sequence[Case]) -> None:
        excuses = {case: self.terms.excuse(case) for case in cases}
        self.skipped += [Skip(c.name, c.level, why) for c, why in excuses.items() if why]
        held = [case for case, why in excuses.items() if not why]
        self.tried += held
        self._unsteady |= gather(self.subject, held, "testing")
        steady = [case for case in held if not self._is_unsteady(case)]
        if deep := [case for case in steady if self._fails_respelt(case)]:
            if others := [case for case in deep if case not in self.inquiry.suite]:
                self.inquiry.explain_more([telling(self.subject, case) for case in others])
            # What is found later may take the place of an earlier cause.
            deep += [case for case, cause in self.causes_of.items() if _is_deep(cause)]
            self.causes_of |= {case: self.inquiry.cause_of(case) for case in deep}
        self.causes_of |= {case: UNSTEADY for case in held if self._is_unsteady(case)}
        self._blame_the_surface([c for c in steady if c not in self.causes_of and self._fails(c)])

    @cached_property
    def inquiry(self) -> Inquiry:
        suite = [c for c in cases_for(self._stage, self.terms.level) if not self.terms.excuse(c)]
        if others := [case for case in suite if not self.subject.has_run(case)]:
            self._unsteady |= gather(self.subject, others, "diagnosing")
        return Inquiry(self.subject, self.terms, [c for c in suite if not self._is_unsteady(c)])

    def is_known_to_fail(self, case: Case) -> bool:
        """As far as can be told without running it."""
        return self._has_inquired() and self.inquiry.is_known_to_fail(case)

    def _has_inquired(self) -> bool:
        return any(map(_is_deep, self.causes_of.values()))

    def _is_unsteady(self, case: Case) -> bool:
        return case in self._unsteady or case.twin in self._unsteady

    def _fails(self, case: Case) -> bool:
        both = filter(None, (case, case.twin))
        return any(self.subject.as_written(each).behaviour != each.expected for each in both)

    def _fails_respelt(self, case: Case) -> bool:
        return self.subject.fails(telling(self.subject, case))

    def _blame_the_surface(self, cases: Sequence[Case]) -> None:
        """These pass when respelt. Of several spellings, the rarest is blamed, so each is told."""
        subject = self.subject
        first = {spelling.id: spelling for spelling in reversed(subject.surface.dialect)}
        used = {
            case: [
                first[s.id]
                for each in (case, case.twin)
                if each
                for s in subject.spellings_in(each)
            ]
            for case in cases
        }
        uses = Counter(spelling for spellings in used.values() for spelling in spellings)
        for case, spellings in used.items():
            seen = subject.adapter.read(subject.respelt(case).run)
            habit = _REVERSED if seen == case.expected else NOISY_OUTPUT
            self.causes_of[case] = min(spellings, key=uses.__getitem__) if spellings else habit

    def report(self) -> StageReport:
        """It can be asked for at any moment, so an interrupted search still has one."""
        has_run = self.subject.has_run
        tried = [case for case in self.tried if has_run(case) and has_run(case.twin or case)]
        blamed = [case for case in tried if case in self.causes_of or self._fails(case)]
        findings = [
            self._finding(cause, cases)
            for (cause, _), cases in groupby(self._group, blamed).items()
        ]
        # No variant says which cases depend on some mistakes: only their failing does.
        allowed = {
            c: f.id for f in findings if f.id and f.id in self.terms.allowed for c in f.cases
        }
        skipped = [Skip(case.name, case.level, allowance(id)) for case, id in allowed.items()]
        findings = sorted([f for f in findings if f.id not in self.terms.allowed], key=Finding.rank)
        tried, surface = [case for case in tried if case not in allowed], self.subject.surface
        return StageReport(
            surface.adapter,
            surface.adapter.flags_beyond(surface.given),
            [self._result(case) for case in tried],
            findings,
            [*self.skipped, *skipped],
            self.subject.runs,
            self._states(tried, findings),
            [*notes_on_loading(surface.samples[0].run.printed), *self.terms.notes],
        )

    def _group(self, case: Case) -> tuple[Cause | Spelling, bool]:
        """A mistake against our own reading of the course is a finding apart."""
        cause = self.causes_of.get(case)
        return cause, isinstance(cause, Charge) and self.terms.is_strict(case)

    def _states(self, tried: Sequence[Case], findings: Sequence[Finding]) -> list[RuleState]:
        level, states = self.terms.level, dict[RuleId, State]()
        inquiry = self.inquiry if self._has_inquired() else None
        for case in [case for case in tried if case.must_succeed]:
            stand_in = inquiry.stand_in(case) if inquiry and not case.shorter else case
            for rule in rules_used(case, level):
                states.setdefault(rule, "blocked")
            # A case that passes through a fault may be right by luck, and proves nothing.
            if not (self.subject.fails(stand_in) or (inquiry and inquiry.is_spoilt(stand_in))):
                states |= dict.fromkeys(rules_used(stand_in, level), "ok")
        rules = rules_at(self._stage, level)
        # Nor is a rule right while one of its own cases, of its own level, cannot be judged.
        for case in [case for each in findings for case in each.blocked]:
            if inquiry and self.subject.fails(inquiry.stand_in(case)):
                used = rules_used(case.twin or case, level)
                states |= {
                    r: "blocked" for r in used if is_about(case, r) and rules.get(r) == case.level
                }
        states |= {rule: "broken" for finding in findings for rule in finding.rules}
        return [
            RuleState(rule, since, states.get(rule, "skipped")) for rule, since in rules.items()
        ]

    def _result(self, case: Case) -> Result:
        is_accepted = self.subject.as_written(case).behaviour == ACCEPTED
        twin_fails = case.twin is not None and self._fails(case.twin) and not is_accepted
        cause = self.causes_of.get(case)
        return Result(
            case,
            self.subject.as_written(case.twin if case.twin and twin_fails else case),
            passes=not self._fails(case),
            passes_respelt=case not in self.causes_of or _is_of_the_surface(cause),
            is_through_twin=twin_fails,
        )

    def _finding(self, cause: Cause | Spelling, cases: list[Case]) -> Finding:
        if cause is UNSTEADY:
            found = plain_finding(
                self.subject, UNSTEADY, [c for c in cases if c in self._unsteady] or cases
            )
            other = self._unsteady.get(found.example)
            found = replace(
                found, cases=cases, message=f"{found.message} Another run gave: {other}."
            )
        elif cause is None:
            found = unexamined([self._result(case) for case in cases])
        elif isinstance(cause, Spelling) or (isinstance(cause, Mistake) and not _is_deep(cause)):
            found = plain_finding(self.subject, cause, cases)
        else:
            found = finding(self.inquiry, cause, cases)
        subject, has_term = self.subject, self._stage == "check" and cause is not None
        return replace(
            found,
            is_strict=all(map(self.terms.is_strict, cases)),
            other_year=year_that_allowed(found.id or "") if self.terms.year is None else "",
            stopped_at=found.seen.run.stopped_at,
            term=term_of(subject.implementation, subject.adapter, found.seen.text)
            if has_term
            else None,
        )


def _is_of_the_surface(cause: Cause | Spelling) -> bool:
    return isinstance(cause, Spelling) or cause in (_REVERSED, NOISY_OUTPUT)


def _is_deep(cause: Cause | Spelling) -> bool:
    return not _is_of_the_surface(cause) and cause is not UNSTEADY

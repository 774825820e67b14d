"""Trying an implementation on some cases, and reporting one finding for each cause of failure."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from toolz import groupby

from denot.oracle.diagnosis.causes import Cause, Causes, telling
from denot.oracle.diagnosis.experiments import MAX_RUNS
from denot.oracle.diagnosis.steadiness import gather
from denot.oracle.diagnosis.symptoms import Symptom
from denot.oracle.diagnosis.wording import finding, plain_finding, unexamined
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import ACCEPTED, Behaviour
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
_RUNS_FOR_OTHER_PROGRAMS = 600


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
        self.causes_of: dict[Case, Cause] = {}
        self._unsteady: dict[Case, Behaviour] = {}

    def try_on(self, cases: Sequence[Case]) -> None:
        excuses = {case: self.terms.excuse(case) for case in cases}
        self.skipped += [Skip(c.name, c.level, why) for c, why in excuses.items() if why]
        held = [case for case, why in excuses.items() if not why]
        self.tried += held
        self._unsteady |= gather(self.subject, held, "testing")
        steady = [case for case in held if not self._is_unsteady(case)]
        if deep := [case for case in steady if self._fails_respelt(case)]:
            if rest := [
                case for case in self.causes.unexplained(deep) if case not in self.causes.suite
            ]:
                self.causes.experiments.explain(rest, self.subject.runs + _RUNS_FOR_OTHER_PROGRAMS)
            self.causes_of |= {case: self.causes.of(case) for case in deep}
        self.causes_of |= {case: UNSTEADY for case in held if self._is_unsteady(case)}
        self._blame_the_surface([c for c in steady if c not in self.causes_of and self._fails(c)])

    @cached_property
    def causes(self) -> Causes:
        suite = [c for c in cases_for(self._stage, self.terms.level) if not self.terms.excuse(c)]
        if others := [case for case in suite if not self.subject.has_run(case)]:
            self._unsteady |= gather(self.subject, others, "diagnosing")
        causes = Causes(self.subject, self.terms, [c for c in suite if not self._is_unsteady(c)])
        # What breaks the course's own rules is explained first, with none of our reading in it.
        for is_strict in (False, True):
            alike = [case for case in causes.suite if self.terms.is_strict(case) == is_strict]
            causes.experiments.explain(causes.unexplained(alike), MAX_RUNS)
        return causes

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
        blamed = {
            case: self.causes_of.get(case)
            or Symptom(case.expected.kind, self._result(case).seen.behaviour.kind)
            for case in tried
            if case in self.causes_of or self._fails(case)
        }
        groups = groupby(lambda case: (blamed[case], self.terms.is_strict(case)), blamed)
        findings = [
            self._finding(cause, strict, cases) for (cause, strict), cases in groups.items()
        ]
        # No variant says which cases depend on some mistakes: only their failing does.
        allowed = {
            c: f.id for f in findings if f.id and f.id in self.terms.allowed for c in f.cases
        }
        skipped = [Skip(case.name, case.level, allowance(id)) for case, id in allowed.items()]
        surface = self.subject.surface
        return StageReport(
            surface.adapter,
            surface.adapter.flags_beyond(surface.given),
            [self._result(case) for case in tried if case not in allowed],
            sorted([f for f in findings if f.id not in self.terms.allowed], key=Finding.rank),
            [*self.skipped, *skipped],
            self.subject.runs,
            self._states(tried, findings),
        )

    def _states(self, tried: Sequence[Case], findings: Sequence[Finding]) -> list[RuleState]:
        level, states = self.terms.level, dict[RuleId, State]()
        for case in sorted(tried, key=lambda case: not self.subject.fails(case)):
            state: State = "blocked" if self.subject.fails(case) else "ok"
            states |= dict.fromkeys(rules_used(case, level) if case.must_succeed else (), state)
        states |= {rule: "broken" for finding in findings for rule in finding.rules}
        return [
            RuleState(rule, since, states.get(rule, "skipped"))
            for rule, since in rules_at(self._stage, level).items()
        ]

    def _result(self, case: Case) -> Result:
        is_accepted = self.subject.as_written(case).behaviour == ACCEPTED
        twin_fails = case.twin is not None and self._fails(case.twin) and not is_accepted
        cause = self.causes_of.get(case)
        return Result(
            case,
            self.subject.as_written(case.twin if case.twin and twin_fails else case),
            passes=not self._fails(case),
            passes_respelt=not cause or _is_of_the_surface(cause),
            is_through_twin=twin_fails,
        )

    def _finding(self, cause: Cause, is_strict: bool, cases: list[Case]) -> Finding:
        if cause is UNSTEADY:
            found = plain_finding(
                self.subject, UNSTEADY, [c for c in cases if c in self._unsteady] or cases
            )
            other = self._unsteady.get(found.example)
            found = replace(
                found, cases=cases, message=f"{found.message} Another run gave: {other}."
            )
        elif isinstance(cause, Spelling | Mistake) and _is_of_the_surface(cause):
            found = plain_finding(self.subject, cause, cases)
        elif isinstance(cause, Symptom):
            found = unexamined([self._result(case) for case in cases])
        else:
            found = finding(self.causes, cause, cases)
        named = found.where or [found.rule]
        rules = [r for r in rules_at(self._stage, self.terms.level) if r.name in named]
        found = replace(found, rules=rules)
        return replace(found, is_strict=is_strict, other_year=year_that_allowed(found.id or ""))


def _is_of_the_surface(cause: Cause) -> bool:
    return isinstance(cause, Spelling) or cause in (_REVERSED, NOISY_OUTPUT)

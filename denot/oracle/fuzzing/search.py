"""The search: run generated programs, then give each cause of failure one small program."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from denot.oracle.diagnosis.causes import Cause, Causes
from denot.oracle.diagnosis.evidence import Evidence, Progress, silently
from denot.oracle.diagnosis.examination import (
    allowed,
    best_example,
    by_cause,
    causes_by_suite,
    telling,
)
from denot.oracle.fuzzing.generator import Bounds, generate
from denot.oracle.fuzzing.same_cause import Likeness, traits, type_fault
from denot.oracle.fuzzing.shrinker import shrink
from denot.oracle.implementation.behaviour import Behaviour, Observation
from denot.oracle.implementation.runner import Implementation
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.mistakes.model import predicted
from denot.oracle.report.findings import Finding, Report, finding
from denot.oracle.suite.case import Case
from denot.oracle.suite.written import cases_for

# Failures with no known cause: how many are shrunk, and how many of those may be repeats.
MAX_SHRUNK, MAX_REPEATS = 20, 4
RERUN_FAILURES, RERUNS_OF_EXAMPLE = 40, 4
_SHORTEST_TIMEOUT = 0.25
_UNSTEADY = "unsteady"


@dataclass
class Search:
    """`report` can be asked for at any moment, so an interrupted search still has one."""

    implementation: Implementation
    bounds: Bounds
    progress: Progress = silently
    evidence: Evidence = field(default_factory=Evidence)
    findings: list[Finding] = field(default_factory=list)
    unexplained: list[Finding] = field(default_factory=list)
    known: Causes = field(default_factory=Causes)

    def run(self, count: int, seed: int) -> None:
        cases = generate(self.bounds, count, seed, self.progress).cases
        self.evidence.gather(self.implementation, cases, self.progress, "testing")
        if not self.evidence.failures():
            return
        unsteady = self._unsteady()
        suite = allowed(cases_for(self.bounds.stage, self.bounds.level), self.bounds.strict)
        self.known = causes_by_suite(self.implementation, suite, self.progress)
        failures = by_cause(self.evidence, self.known)
        for cause in self.known:
            self._of_known_cause(cause, [c for c in failures.get(cause, []) if c not in unsteady])
        self._of_unknown_causes([case for case in failures.get(None, []) if case not in unsteady])

    def report(self) -> Report:
        findings = [*self.findings, *self.unexplained]
        reported = {case for found in findings for case in found.cases}
        if rest := [case for case in self.evidence.failures() if case not in reported]:
            example = min([telling(c, self.evidence) for c in rest], key=lambda case: case.tokens)
            message = "These failures were not shrunk, and their causes are not known."
            findings.append(Finding(message, "", rest, example, self.evidence.seen[example]))
        return Report(self.evidence, findings)

    def _unsteady(self) -> list[Case]:
        seen = self.evidence.seen
        failures = [c for c in self.evidence.failures() if seen[c].behaviour.kind != "timeout"]
        again = Evidence()
        again.gather(self.implementation, failures[:RERUN_FAILURES], self.progress, "rerunning")
        if changed := [c for c in again.seen if again.seen[c].behaviour != seen[c].behaviour]:
            example = min(changed, key=lambda case: case.tokens)
            self._add_unsteady(changed, example, seen[example], again.seen[example].behaviour)
        return changed

    def _add_unsteady(
        self, cases: Sequence[Case], start: Case, seen: Observation, then: Behaviour
    ) -> None:
        if self.findings and self.findings[0].title == _UNSTEADY:
            self.findings[0] = replace(self.findings[0], cases=[*self.findings[0].cases, *cases])
            return
        answers = {start: (seen, then)}

        def still_wavers(case: Case) -> bool:
            runs = list(self.implementation.observe([case] * RERUNS_OF_EXAMPLE))
            wrong = max(runs, key=lambda run: run.behaviour != case.expected)
            for other in {run.behaviour for run in runs} - {wrong.behaviour}:
                answers[case] = wrong, other
            return case in answers

        # A run that ends only sometimes would cost a time-out at every step.
        waits = "timeout" in (seen.behaviour.kind, then.kind)
        example = start if waits else shrink(start, self.bounds, still_wavers)
        seen, then = answers[example]
        message = "The implementation answers differently on a second run of the same program."
        advice = f"Another run gave: {then}. Look for unset memory, a shared file, or a hash order."
        self.findings.insert(0, Finding(message, advice, cases, example, seen, title=_UNSTEADY))

    def _of_known_cause(self, cause: Cause, cases: Sequence[Case]) -> None:
        if not cases:
            return
        self.progress("shrinking", len(self.findings), len(self.findings) + 1)
        start = best_example(cases, self.evidence, self.known, cause)
        if isinstance(cause, Mistake):
            # The variant is much quicker to ask than a process, and mostly agrees with it.
            alone = frozenset([cause])
            guess = shrink(start, self.bounds, lambda case: predicted(case, alone) != case.expected)
            if (seen := self._observe(guess)).behaviour != guess.expected:
                self.findings.append(finding(cause, cases, guess, seen))
                return
        self.findings.append(finding(cause, cases, *self._shrunk(start, cause)))

    def _of_unknown_causes(self, failures: list[Case]) -> None:
        """A failure that lacks a construct of every small program so far is likely a new cause."""
        likeness, repeats = Likeness(self.evidence, failures), 0
        pending = {
            case: traits(telling(case, self.evidence))
            for case in sorted(failures, key=lambda case: case.tokens)
        }
        for number in range(MAX_SHRUNK):
            self.progress("shrinking", number, MAX_SHRUNK)
            small = [traits(found.example) for found in self.unexplained]
            novel = [case for case, its in pending.items() if not any(map(its.issuperset, small))]
            if not novel and (not pending or repeats == MAX_REPEATS):
                break
            del pending[case := next(iter(novel or pending))]
            self._shrink_unknown(case, likeness)
            repeats += not novel
        for index, found in enumerate(self.unexplained):
            suspect = likeness.suspect(found.example)
            alike = [case for case, its in pending.items() if suspect in its]
            pending = {case: its for case, its in pending.items() if suspect not in its}
            self.unexplained[index] = replace(found, cases=[*found.cases, *alike])

    def _shrink_unknown(self, case: Case, likeness: Likeness) -> None:
        example, seen = self._shrunk(telling(case, self.evidence), None)
        reruns = [] if seen.behaviour.kind == "timeout" else [example] * RERUNS_OF_EXAMPLE
        answers = [again.behaviour for again in self.implementation.observe(reruns)]
        others = [answer for answer in answers if answer != seen.behaviour]
        if others or seen.behaviour == example.expected:
            self._add_unsteady([case], case, self.evidence.seen[case], [*others, seen.behaviour][0])
            return
        message = f"Some programs with {likeness.suspect(example)} fail."
        new = Finding(message, "No known mistake explains them.", [case], example, seen)
        for index, old in enumerate(self.unexplained):
            if likeness.same_cause(old.example, example):
                smaller = min(old, new, key=lambda found: found.example.tokens)
                self.unexplained[index] = replace(smaller, cases=[*old.cases, case])
                return
        self.unexplained.append(new)

    def _shrunk(self, start: Case, cause: Cause | None) -> tuple[Case, Observation]:
        way = _way(start, self.evidence.seen[start].behaviour)
        usual = [seen.seconds for seen in self.evidence.seen.values() if seen.exit_code is not None]
        # Every step of shrinking an endless run costs a whole time-out, so that one is shortened.
        timeout = max(10 * max(usual), _SHORTEST_TIMEOUT) if usual and way[1] == "timeout" else None
        timeout = timeout and min(timeout, self.evidence.seen[start].seconds or timeout)

        def still_fails(case: Case) -> bool:
            if case.expected.kind != start.expected.kind or self.known.of(case) != cause:
                return False
            seen = self._observe(case, timeout).behaviour
            return seen != case.expected and _way(case, seen) == way

        example = shrink(start, self.bounds, still_fails)
        return example, self._observe(example)

    def _observe(self, case: Case, timeout: float | None = None) -> Observation:
        (seen,) = self.implementation.observe([case], timeout)
        return seen


def _way(case: Case, seen: Behaviour) -> tuple[str | None, str]:
    """How it fails: what the implementation does, and for an ill-typed program, its fault."""
    return type_fault(case), seen.kind

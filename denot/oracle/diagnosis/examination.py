"""From failures to findings: known causes first, then groups of what remains."""

from collections import Counter
from collections.abc import Iterator, Sequence

from toolz import groupby

from denot.engine.settings import Settings
from denot.messages.words import count, listed
from denot.oracle.diagnosis.causes import Cause, Causes, causes
from denot.oracle.diagnosis.evidence import Evidence, Progress, silently
from denot.oracle.implementation.behaviour import ERROR
from denot.oracle.implementation.runner import Implementation
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.report.findings import Finding, Report, Skip, finding
from denot.oracle.suite.case import SMALL_BUDGET, Case
from denot.teaching.derivation.evaluation import trace_evaluation
from denot.teaching.derivation.typing import trace_typing

MAX_GROUPS = 5
_OUR_READING = "rest on our reading of the course: add --strict to run them"


def examine(
    implementation: Implementation,
    cases: Sequence[Case],
    strict: bool,
    suite: Sequence[Case] | None = None,
    progress: Progress = silently,
) -> Report:
    """Run `cases`. If they are not the suite, `suite` is run too, only to name the causes."""
    evidence = Evidence()
    evidence.gather(implementation, allowed(cases, strict), progress, "testing")
    if suite is None or not evidence.failures():
        known = causes(evidence)
    else:
        known = causes_by_suite(implementation, allowed(suite, strict), progress)
    skipped = [Skip(c.name, c.level, _OUR_READING) for c in cases if c.strict and not strict]
    return Report(evidence, _findings(evidence, known), skipped)


def allowed(cases: Sequence[Case], strict: bool) -> list[Case]:
    return [case for case in cases if strict or not case.strict]


def causes_by_suite(
    implementation: Implementation, suite: Sequence[Case], progress: Progress
) -> Causes:
    evidence = Evidence()
    evidence.gather(implementation, suite, progress, "diagnosing")
    return causes(evidence)


def by_cause(evidence: Evidence, known: Causes) -> dict[Cause | None, list[Case]]:
    """The failures under each cause. One whose twin fails goes with its twin."""
    sorted_out: dict[Cause | None, list[Case]] = groupby(
        lambda case: known.of(telling(case, evidence)), evidence.failures()
    )
    return sorted_out


def telling(case: Case, evidence: Evidence) -> Case:
    return case.twin if case.twin and evidence.twin_fails(case) else case


def best_example(cases: Sequence[Case], evidence: Evidence, known: Causes, cause: Cause) -> Case:
    """The smallest case, among those that show the cause best."""

    def weakness(case: Case) -> tuple[bool, bool, int]:
        if not isinstance(cause, Mistake):
            return False, not case.must_succeed, case.tokens
        is_foretold = known.foretell(case, evidence.seen[case].behaviour)
        return not is_foretold, case.singles_out != cause.id, case.tokens

    return min([telling(case, evidence) for case in cases], key=weakness)


def _findings(evidence: Evidence, known: Causes) -> list[Finding]:
    failures, findings = by_cause(evidence, known), []
    for cause in known:
        if cases := failures.get(cause):
            example = best_example(cases, evidence, known, cause)
            findings.append(finding(cause, cases, example, evidence.seen[example]))
    findings.sort(key=lambda found: (found.mistake is not None, -len(found.cases)))
    return [*findings, *_groups(failures.get(None, []), evidence)]


def _groups(failures: list[Case], evidence: Evidence) -> Iterator[Finding]:
    """Again and again, take the rule or construct that best tells failures from passes."""
    if not failures:
        return
    passes = [case for case in evidence.seen if not evidence.fails(case)]
    traits = {case: _traits(telling(case, evidence)) for case in (*failures, *passes)}
    passing = Counter(trait for case in passes for trait in traits[case])
    for number in range(1, MAX_GROUPS + 1):
        failing = Counter(trait for case in failures for trait in sorted(traits[case]))
        if not failing:
            return
        best = max(failing, key=lambda trait: suspicion(failing[trait], passing[trait]))
        group = [case for case in failures if best in traits[case]]
        message = f"Of the programs with {best}, {len(group)} of {len(group) + passing[best]} fail."
        if number == MAX_GROUPS and len(group) < len(failures):
            group, message = failures, f"{count(len(failures), 'more program')} fail."
        example = min([telling(case, evidence) for case in group], key=lambda case: case.tokens)
        yield Finding(message, _advice(example), group, example, evidence.seen[example])
        failures = [case for case in failures if case not in group]


def suspicion(failing: int, passing: int) -> float:
    """The failures that have a trait, weighed by the square of its rate of failure."""
    return failing**3 / (failing + passing or 1) ** 2


def _advice(example: Case) -> str:
    tests = f" The smallest tests {listed(example.rules, 'and')}." if example.rules else ""
    return f"No known mistake explains them.{tests}"


def _traits(case: Case) -> frozenset[str]:
    """Its constructs, and the rules of its derivation."""
    trace = trace_typing if case.stage == "check" else trace_evaluation
    derived = trace(case.program, Settings(max_steps=SMALL_BUDGET)).rule_names()
    traits = case.features | {f"rule {name}" for name in (*derived, *case.rules)}
    traits |= {"a run-time error"} if case.expected == ERROR else set()
    return traits | {"a point that the course leaves open"} if case.strict else traits

"""Testing with an extension of APS. Its programs are judged, but their faults are not diagnosed."""

from collections.abc import Sequence
from dataclasses import replace

from toolz import groupby

from denot.engine import aps
from denot.engine.settings import Settings
from denot.kernel.language import Language
from denot.messages.problem import attempt, problem_of
from denot.messages.words import listed
from denot.oracle.implementation.behaviour import ACCEPTED, ERROR, REFUSED, Behaviour, Stage
from denot.oracle.implementation.subject import Subject
from denot.oracle.report.findings import Finding, Result, StageReport
from denot.oracle.suite.case import Case, Skip
from denot.oracle.suite.fairness import OWN_PROGRAM_STEPS
from denot.syntax import tree
from denot.syntax.decoding import decode
from denot.syntax.levels import Level, level_of

_NO_DIAGNOSIS = (
    "denot does not look for the cause of a failure under an extension. It may be in the rest of "
    "APS: to check that, run `denot test` without `--programs` and `--with`."
)


def extended_case(
    content: bytes, path: str, stage: Stage, level: Level | None, language: Language
) -> Case | Skip:
    settings = Settings(level=level, language=language, max_steps=OWN_PROGRAM_STEPS)
    parsed = attempt(lambda: aps.parse(decode(content, path), settings))
    if (program := parsed.value_or(None)) is None:
        return Skip(path, None, "do not parse" + f", or use what {level} lacks" * bool(level))
    level = level_of(program)
    expected = REFUSED if problem_of(attempt(lambda: aps.check(program, settings))) else ACCEPTED
    if stage == "run":
        if expected == REFUSED:
            return Skip(path, level, "are ill typed")
        error = problem_of(ran := attempt(lambda: aps.evaluate(program, settings)))
        if error and error.status == "limit":
            return Skip(path, level, "do not end within the limits")
        if error and error.kind in ("uninitialised", "out-of-bounds"):
            return Skip(path, level, "read an unset cell, or an index out of bounds")
        expected = ERROR if error else Behaviour("output", ran.unwrap().output)
    return Case(path, level, program.span.source.text.strip(), expected, path=path, parsed=program)


def is_plain(extended: Case, plain: Case | Skip, language: Language) -> bool:
    """Whether the extension makes no difference, so that the usual diagnosis applies."""
    is_alike = isinstance(plain, Case) and plain.expected == extended.expected
    return is_alike and not language.changes_the_base and not _new_constructs(extended)


def with_extended_cases(
    report: StageReport, subject: Subject, cases: Sequence[Case]
) -> StageReport:
    subject.ask(cases, "testing", as_written=True)
    seen = {case: subject.as_written(case) for case in cases}
    passes = {case: seen[case].behaviour == case.expected for case in cases}
    failing = sorted([case for case in cases if not passes[case]], key=lambda case: len(case.text))
    findings = []
    for constructs, group in groupby(_new_constructs, failing).items():
        having = f"with {listed(constructs, 'and')} " * bool(constructs)
        title = f"a program {having}does not do what the extension says"
        findings.append(Finding(group, group[0], seen[group[0]], title=title, advice=_NO_DIAGNOSIS))
    results = [Result(case, seen[case], passes[case], passes[case]) for case in cases]
    return replace(
        report, results=[*report.results, *results], findings=[*report.findings, *findings]
    )


def _new_constructs(case: Case) -> tuple[str, ...]:
    kinds = {type(phrase) for phrase in tree.walk(case.program)}
    return tuple(sorted(kind.form.name for kind in kinds if kind.__module__ != tree.__name__))

"""denot test"""

from argparse import Namespace
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from returns.result import Failure

from denot.cli import files
from denot.cli.oracle import (
    check_outputs,
    implementation,
    progress_bar,
    show_report,
    terms_of,
)
from denot.cli.project import each_stage, prepared
from denot.cli.settings import language_with
from denot.kernel.language import Language
from denot.messages.problem import UsageError
from denot.messages.render import render
from denot.oracle.diagnosis.examination import Examination
from denot.oracle.extended import extended_case, is_plain, with_extended_cases
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.report.findings import Report, StageReport
from denot.oracle.report.junit import as_junit, failed_start
from denot.oracle.suite.case import Case, Skip
from denot.oracle.suite.own_programs import own_case, with_twins
from denot.oracle.suite.written import cases_for


def execute(options: Namespace) -> int:
    check_outputs(options)
    if options.extensions and not options.programs:
        raise UsageError("--with needs --programs DIR, since the suite has only standard APS")
    if options.junit and options.junit != files.STANDARD_STREAM:
        files.write(options.junit, failed_start("the run did not finish"))
    try:
        language = language_with(options.extensions or ())
        with prepared(options) as project:
            stages, failure = each_stage(project, partial(_stage, language))
    except (UsageError, OSError) as error:
        if options.junit:
            files.write(options.junit, failed_start(str(error)))
        raise
    report = Report(stages)
    if options.junit:
        files.write(options.junit, as_junit(report, str(failure or "")))
    code = show_report(report, options)
    if failure:
        raise failure
    return code


def _stage(language: Language, adapter: Adapter, options: Namespace) -> StageReport:
    terms = terms_of(options)
    cases, extended, skipped = (
        _own_programs(language, adapter.stage, options)
        if options.programs
        else (cases_for(adapter.stage, terms.level), [], [])
    )
    with implementation(adapter) as runner, progress_bar() as progress:
        examination = Examination(runner, adapter, terms, progress)
        examination.try_on(cases)
        report = with_extended_cases(examination.report(), examination.subject, extended)
    report = replace(report, skipped=[*report.skipped, *skipped])
    if not report.results:
        reasons = Counter(skip.reason for skip in report.skipped)
        lines = [f"  {times} that {reason}" for reason, times in reasons.items()]
        raise UsageError("\n".join(["nothing was tested, as every program was skipped:", *lines]))
    return report


def _own_programs(
    language: Language, stage: Stage, options: Namespace
) -> tuple[Sequence[Case], list[Case], list[Skip]]:
    """The programs of standard APS, those that need the extension, and those that are skipped."""
    found: list[Case | Skip] = []
    extended = []
    for path, content in files.programs([options.programs]):
        if isinstance(content, Failure):
            if path == options.programs:
                raise UsageError(render(content.failure(), path))
            found.append(Skip(path, None, "cannot be read"))
            continue
        program = content.unwrap(), path, stage, options.level
        plain = own_case(*program)
        case = extended_case(*program, language) if language.extensions else plain
        if case is plain or isinstance(case, Skip):
            found.append(case)
        elif is_plain(case, plain, language):
            found.append(plain)
        else:
            extended.append(case)
    cases = with_twins([case for case in found if isinstance(case, Case)])
    return cases, extended, [skip for skip in found if isinstance(skip, Skip)]

"""denot test"""

from argparse import Namespace
from collections import Counter
from dataclasses import replace

from returns.result import Failure

from denot.cli import files
from denot.cli.arguments import UsageError
from denot.cli.oracle import (
    check_outputs,
    implementation,
    progress_bar,
    show_report,
    terms_of,
)
from denot.cli.project import each_stage, prepared
from denot.messages.render import render
from denot.oracle.diagnosis.examination import examine
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.report.findings import Report, StageReport
from denot.oracle.report.junit import as_junit, failed_start
from denot.oracle.suite.case import Case, Skip
from denot.oracle.suite.own_programs import own_case, with_twins


def execute(options: Namespace) -> int:
    check_outputs(options)
    if options.junit and options.junit != files.STANDARD_STREAM:
        files.write(options.junit, failed_start("the run did not finish"))
    try:
        with prepared(options) as project:
            stages, failure = each_stage(project, _stage)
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


def _stage(adapter: Adapter, options: Namespace) -> StageReport:
    terms = terms_of(options)
    cases, skipped = _own_programs(adapter, options) if options.programs else (None, [])
    with implementation(adapter) as runner, progress_bar() as progress:
        report = examine(runner, adapter, terms, cases, progress)
    report = replace(report, skipped=[*report.skipped, *skipped])
    if not report.results:
        reasons = Counter(skip.reason for skip in report.skipped)
        lines = [f"  {times} that {reason}" for reason, times in reasons.items()]
        raise UsageError("\n".join(["nothing was tested, as every program was skipped:", *lines]))
    return report


def _own_programs(adapter: Adapter, options: Namespace) -> tuple[list[Case], list[Skip]]:
    found: list[Case | Skip] = []
    for path, content in files.programs([options.programs]):
        if not isinstance(content, Failure):
            found.append(own_case(content.unwrap(), path, adapter.stage, options.level))
        elif path == options.programs:
            raise UsageError(render(content.failure(), path))
        else:
            found.append(Skip(path, None, "cannot be read"))
    cases = with_twins([case for case in found if isinstance(case, Case)])
    return cases, [skip for skip in found if isinstance(skip, Skip)]

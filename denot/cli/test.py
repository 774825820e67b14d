"""denot test"""

from argparse import Namespace
from dataclasses import replace

from returns.result import Failure

from denot.cli import files
from denot.cli.arguments import UsageError
from denot.cli.oracle import implementation, progress_bar, show_report
from denot.messages.render import render
from denot.oracle.diagnosis.examination import examine
from denot.oracle.report.findings import Skip
from denot.oracle.report.junit import as_junit
from denot.oracle.suite.case import Case
from denot.oracle.suite.own_programs import own_case, with_twins
from denot.oracle.suite.written import cases_for


def execute(options: Namespace) -> int:
    suite = cases_for(options.stage, options.level or "aps3")
    cases, skipped = _own_programs(options) if options.programs else (suite, [])
    with implementation(options) as runner, progress_bar() as progress:
        report = examine(
            runner, cases, options.strict, suite if options.programs else None, progress
        )
    report = replace(report, skipped=[*report.skipped, *skipped])
    code = show_report(report, runner.adapter, options)
    if options.junit:
        files.write(options.junit, as_junit(report))
    return code


def _own_programs(options: Namespace) -> tuple[list[Case], list[Skip]]:
    found: list[Case | Skip] = []
    for path, content in files.programs([options.programs]):
        if not isinstance(content, Failure):
            found.append(own_case(content.unwrap(), path, options.stage, options.level))
        elif path == options.programs:
            raise UsageError(render(content.failure(), path))
        else:
            found.append(Skip(path, None, "cannot be read"))
    cases = with_twins([case for case in found if isinstance(case, Case)])
    return cases, [skip for skip in found if isinstance(skip, Skip)]

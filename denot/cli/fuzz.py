"""denot fuzz"""

import secrets
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from denot.cli.files import cannot_write
from denot.cli.oracle import (
    check_outputs,
    implementation,
    progress_bar,
    show_report,
    terms_of,
)
from denot.cli.project import each_stage, prepared
from denot.cli.terminal import say
from denot.messages.problem import UsageError
from denot.messages.words import printable
from denot.oracle.diagnosis.examination import Examination
from denot.oracle.fuzzing.search import search
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.report.findings import Report, StageReport
from denot.oracle.suite.folders import save_case


def execute(options: Namespace) -> int:
    seed = secrets.randbelow(1_000_000) if options.seed is None else options.seed
    if options.save and Path(options.save).is_file():
        raise UsageError(f"--save needs a folder, and {options.save} is a file")
    check_outputs(options)
    interrupts = list[KeyboardInterrupt]()

    def searched(adapter: Adapter, options: Namespace) -> StageReport | None:
        terms = terms_of(options)
        if interrupts:
            return None
        examination = None
        with implementation(adapter) as runner, progress_bar() as progress:
            try:
                examination = Examination(runner, adapter, terms, progress)
                search(examination, options.count, seed)
            except KeyboardInterrupt as stopped:
                interrupts.append(stopped)
            return examination.report() if examination else None

    with prepared(options) as project:
        say(f"seed {seed}: `--seed {seed}` gives these programs again")
        stages, failure = each_stage(project, searched)
    report = Report(stages, {"seed": seed, "interrupted": bool(interrupts)})
    code = show_report(report, options)
    if options.save:
        _save(report, Path(options.save))
    if interrupts:
        raise interrupts[0]
    if failure:
        raise failure
    return code


def _save(report: Report, folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for finding in report.findings:
            case = replace(finding.example, twin=None)
            path = save_case(case, finding.is_strict, folder, finding.id or "failure")
            say(f"saved {printable(str(path))}")
    except OSError as error:
        raise cannot_write(error.filename or str(folder), error) from None

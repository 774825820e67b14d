"""denot fuzz"""

import secrets
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from denot.cli.arguments import UsageError
from denot.cli.files import cannot_write
from denot.cli.oracle import implementation, progress_bar, show_report
from denot.cli.terminal import say
from denot.messages.words import printable
from denot.oracle.fuzzing.generator import Bounds
from denot.oracle.fuzzing.search import Search
from denot.oracle.report.findings import Report
from denot.oracle.suite.folders import save_case


def execute(options: Namespace) -> int:
    seed = secrets.randbelow(1_000_000) if options.seed is None else options.seed
    bounds = Bounds(options.stage, options.level or "aps3", options.strict)
    if options.save and Path(options.save).is_file():
        raise UsageError(f"--save needs a folder, and {options.save} is a file")
    interrupt = None
    with implementation(options) as runner:
        say(f"seed {seed}: `--seed {seed}` gives these programs again")
        with progress_bar() as progress:
            search = Search(runner, bounds, progress)
            try:
                search.run(options.count, seed)
            except KeyboardInterrupt as stopped:
                interrupt = stopped
    report = replace(search.report(), extras={"seed": seed, "interrupted": bool(interrupt)})
    code = show_report(report, runner.adapter, options)
    if options.save:
        _save(report, Path(options.save))
    if interrupt:
        raise interrupt
    return code


def _save(report: Report, folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for finding in report.findings:
            label = finding.mistake.id if finding.mistake else "failure"
            path = save_case(replace(finding.example, twin=None), folder, label)
            say(f"saved {printable(str(path))}")
    except OSError as error:
        raise cannot_write(error.filename, error) from None

"""What `test` and `fuzz` share: their flags, starting the other implementation, and the report."""

import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

from denot.cli import files
from denot.cli.terminal import console, print_json
from denot.messages.problem import UsageError
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.implementation.process import CannotStart
from denot.oracle.implementation.runner import Runner, running
from denot.oracle.implementation.subject import Progress, silently
from denot.oracle.implementation.surface import CannotBegin
from denot.oracle.report.findings import Report
from denot.oracle.suite.terms import Terms, allowances


def terms_of(options: Namespace) -> Terms:
    try:
        allowed = allowances(options.allow or (), options.year)
    except ValueError as error:
        raise UsageError(error) from None
    return Terms(
        options.level or "aps3", vars(options).get("strict", False), allowed, year=options.year
    )


def adapter_of(options: Namespace) -> Adapter:
    stage: Stage = options.stage or "run"
    if stage == "run" and (options.accept or options.reject):
        flag = "--reject" if options.reject else "--accept"
        raise UsageError(f"{flag} is for a type checker: add --stage check")
    if stage == "check" and options.error:
        raise UsageError("--error is for an evaluator: a type checker takes --reject")
    return Adapter(tuple(options.operands), stage, **given_flags(options))


def given_flags(options: Namespace) -> dict[str, Any]:
    """The adapter flags. A switch that is off was not given."""
    names = {field.name for field in fields(Adapter)} - {"command", "stage"}
    return {
        k: v for k, v in vars(options).items() if k in names and v is not None and v is not False
    }


def require_posix() -> None:
    if os.name != "posix":
        raise UsageError("testing a command needs POSIX process groups: use WSL, or `denot suite`")


@contextmanager
def stopped_as_by_ctrl_c() -> Iterator[None]:
    """The children are in sessions of their own, so only denot can end them. nohup is respected."""
    endings = [n for n in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(n) != signal.SIG_IGN]
    handlers = {number: signal.signal(number, signal.default_int_handler) for number in endings}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


@contextmanager
def implementation(adapter: Adapter) -> Iterator[Runner]:
    require_posix()
    try:
        with stopped_as_by_ctrl_c(), running(adapter.jobs) as runner:
            yield runner
    except CannotBegin as error:
        raise UsageError(error) from None
    except CannotStart as error:
        raise UsageError(f"the command can no longer be started: {error}") from None


@contextmanager
def progress_bar(is_threaded: bool = True) -> Iterator[Progress]:
    """A process that forks must have no thread, so its bar is drawn at each report instead."""
    if not sys.stderr.isatty():
        yield silently
        return
    from rich import progress

    columns = "{task.description}", progress.BarColumn(), progress.MofNCompleteColumn()
    with progress.Progress(
        *columns, console=console(sys.stderr), transient=True, auto_refresh=is_threaded
    ) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda doing, done, total: bar.update(
            task, description=doing, completed=done, total=total, refresh=not is_threaded
        )


def check_outputs(options: Namespace) -> None:
    """Before the work, so that a missing folder is not noticed only at its end."""
    paths = [path for path in (options.html, vars(options).get("junit")) if path]
    if paths.count(files.STANDARD_STREAM) + options.json > 1:
        raise UsageError("only one of --json, --junit - and --html - can have standard output")
    for path in paths:
        if os.path.isdir(path):
            raise UsageError(f"cannot write {path}: it is a folder")
        if not os.path.isdir(folder := os.path.dirname(path) or "."):
            raise UsageError(f"cannot write {path}: there is no folder {folder}")


def show_report(report: Report, options: Namespace) -> int:
    if options.json:
        print_json(report.as_json())
    else:
        from denot.oracle.report.history import changes_since_last_run
        from denot.oracle.report.text import print_report

        is_taken = files.STANDARD_STREAM in (options.html, vars(options).get("junit"))
        stream = sys.stderr if is_taken else sys.stdout
        # Only a person is told what has changed: a file or a pipe always gets the same report.
        is_watched = stream.isatty() and options.command == "test"
        project = [os.getcwd(), options.operands]
        changes = changes_since_last_run(report, project) if is_watched else []
        print_report(report, console(stream), options.all, changes)
    if options.html:
        from denot.oracle.report.page import as_page

        files.write(options.html, as_page(report))
    return 1 if report.failed else 0

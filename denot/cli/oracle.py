"""What `test` and `fuzz` share: starting the other implementation, progress, and the report."""

import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from denot.cli.arguments import UsageError
from denot.cli.terminal import console, print_json
from denot.oracle.diagnosis.evidence import Progress, silently
from denot.oracle.implementation.probe import complaint
from denot.oracle.implementation.runner import Adapter, CannotStart, Runner, running
from denot.oracle.report.findings import Report


@contextmanager
def implementation(options: Namespace) -> Iterator[Runner]:
    """COMMAND, once it has shown that it can run the simplest program."""
    if os.name != "posix":
        raise UsageError(f"{options.command} needs POSIX process groups: use WSL, or `denot suite`")
    if options.reject and options.stage != "check":
        raise UsageError("--reject is for a type checker: add --stage check")
    adapter = Adapter(
        tuple(options.operands),
        options.stage,
        options.stdin,
        options.pattern,
        options.reversed,
        options.reject,
        options.timeout,
        options.jobs,
    )
    # The children are in sessions of their own, so only denot can end them.
    endings = (signal.SIGTERM, signal.SIGHUP)
    handlers = {number: signal.signal(number, signal.default_int_handler) for number in endings}
    try:
        with running(adapter) as runner:
            if reason := complaint(runner):
                raise UsageError(reason)
            yield runner
    except CannotStart as error:
        raise UsageError(f"the command can no longer be started: {error}") from None
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield silently
        return
    from rich import progress

    columns = "{task.description}", progress.BarColumn(), progress.MofNCompleteColumn()
    with progress.Progress(*columns, console=console(sys.stderr), transient=True) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda doing, done, total: bar.update(
            task, description=doing, completed=done, total=total
        )


def show_report(report: Report, adapter: Adapter, options: Namespace) -> int:
    if options.json:
        print_json(report.as_json(adapter))
    else:
        from denot.oracle.report.text import print_report

        print_report(report, adapter, console(sys.stdout))
    return 1 if report.failed else 0

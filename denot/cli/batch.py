"""What `run` and `check` share. Every file is handled, even if an earlier one failed."""

import os
from argparse import Namespace
from collections.abc import Callable

from returns.result import Failure, Result

from denot.cli.files import programs
from denot.cli.terminal import complain, print_json, say
from denot.engine.outcome import Outcome
from denot.messages.problem import EXIT_CODES, Problem
from denot.messages.words import printable


def for_each_program(
    options: Namespace,
    handle: Callable[[str, bytes], Outcome],
    unread: Callable[[str, Result[object, Problem]], Outcome],
    show: Callable[[Outcome], None],
    headings: bool = False,
) -> int:
    paths = options.operands
    headings = headings and not options.json and (len(paths) > 1 or os.path.isdir(paths[0]))
    worst = 0
    for file, content in programs(paths):
        if isinstance(content, Failure):
            outcome = unread(file, content)
        else:
            if headings:
                say(f"== {printable(file)}")
            outcome = handle(file, content.unwrap())
        if options.json:
            print_json(outcome.as_json())
        else:
            show(outcome)
            if outcome.error:
                complain(outcome.error, file)
        worst = max(worst, EXIT_CODES[outcome.status])
    return worst

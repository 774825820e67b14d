"""denot check"""

from argparse import Namespace

from returns.result import Result

from denot.cli.batch import for_each_program
from denot.cli.settings import settings_of
from denot.cli.terminal import say
from denot.engine import phases
from denot.engine.outcome import Outcome
from denot.messages.problem import Problem
from denot.messages.words import printable
from denot.teaching.languages.language import language_of


def execute(options: Namespace) -> int:
    settings = settings_of(options)

    def check(file: str, content: bytes) -> Outcome:
        return phases.check(language_of(file), content, file, settings)

    def unread(file: str, failure: Result[object, Problem]) -> Outcome:
        return phases.not_run(language_of(file), file, failure)

    return for_each_program(options, check, unread, _show)


def _show(outcome: Outcome) -> None:
    if not outcome.error:
        say(f"{printable(outcome.file)}: well typed")

"""denot run"""

import sys
from argparse import Namespace

from returns.result import Result

from denot.cli.batch import for_each_program
from denot.cli.settings import settings_of
from denot.cli.terminal import sign_of_life
from denot.engine import phases
from denot.engine.outcome import Outcome
from denot.engine.settings import Settings
from denot.messages.problem import Problem
from denot.teaching.languages.language import language_of


def execute(options: Namespace) -> int:
    settings = settings_of(options)

    def run(file: str, content: bytes) -> Outcome:
        with sign_of_life(f"still running{_advice(settings)}; Ctrl-C stops it"):
            listener = None if options.json else print_echo
            return phases.run(language_of(file), content, file, settings, listener)

    def unread(file: str, failure: Result[object, Problem]) -> Outcome:
        return phases.blank_transcript(language_of(file), settings).outcome(file, failure)

    return for_each_program(options, run, unread, _show, headings=True)


def _advice(settings: Settings) -> str:
    if settings.beyond_the_translator:
        return " on the equations (they are slow, but these flags need them)"
    return " on the equations (--engine auto is much faster)" * (settings.engine == "equations")


def print_echo(n: int) -> None:
    sys.stdout.write(f"{n}\n")
    sys.stdout.flush()


def _show(outcome: Outcome) -> None:
    for part in (outcome.value, outcome.state):
        if part is not None:
            print(part, flush=True)

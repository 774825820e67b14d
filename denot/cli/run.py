"""denot run"""

import sys
from argparse import Namespace

from denot.cli.batch import for_each_program
from denot.cli.settings import settings_of
from denot.cli.terminal import sign_of_life
from denot.engine import pipeline
from denot.engine.outcome import Outcome
from denot.teaching.languages.language import language_of


def execute(options: Namespace) -> int:
    settings = settings_of(options)
    advice = "with --fast" if settings.fast else "(--fast runs a checked program much faster)"

    def run(file: str, content: bytes) -> Outcome:
        with sign_of_life(f"still running {advice}; Ctrl-C stops it"):
            listener = None if options.json else print_echo
            return pipeline.run(language_of(file), content, file, settings, listener)

    return for_each_program(options, run, _show, headings=True)


def print_echo(n: int) -> None:
    sys.stdout.write(f"{n}\n")
    sys.stdout.flush()


def _show(outcome: Outcome) -> None:
    for part in (outcome.value, outcome.state):
        if part is not None:
            print(part, flush=True)

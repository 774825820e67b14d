"""Choose the engine that runs an APS program.

Under `auto`, the equations start, and the translator takes over if the run is long. A program that
holds a construct which the translator does not know always stays with the equations.
"""

import sys
from dataclasses import replace

from denot.engine import aps
from denot.engine.exhaustion import OutOfStack, OutOfSteps
from denot.engine.guards import echoing
from denot.engine.settings import Settings
from denot.engine.transcript import Disagreement, Transcript
from denot.messages.problem import Refusal
from denot.messages.source import Source
from denot.syntax.tree import Program

# docs/performance.md gives the measurements behind this number.
HANDOVER_STEPS = 2_000

_OUR_BUG = (
    "denot: the translator did not repeat what the equations echoed, so the equations finish "
    "this run. This is a bug in denot, not in your program: please report it."
)


class Aps:
    """The phases of APS, as `phases.run` takes them."""

    has_value = False
    has_translator = True

    def parse(self, source: Source, settings: Settings) -> Program:
        return aps.parse(source, settings)

    def check(self, phrase: Program, settings: Settings) -> None:
        aps.check(phrase, settings)

    def evaluate(self, phrase: Program, settings: Settings, transcript: Transcript) -> None:
        if settings.engine == "fast":
            _by_translator(phrase, settings, transcript)
        elif not _may_hand_over(settings):
            _by_equations(phrase, settings, transcript)
        elif not _ends_soon(phrase, settings, transcript):
            _hand_over(phrase, settings, transcript)


def _may_hand_over(settings: Settings) -> bool:
    may_be_long = settings.max_steps is None or settings.max_steps > HANDOVER_STEPS
    return settings.engine == "auto" and may_be_long and not settings.beyond_the_translator


def _ends_soon(program: Program, settings: Settings, transcript: Transcript) -> bool:
    try:
        _by_equations(program, replace(settings, max_steps=HANDOVER_STEPS), transcript)
    # Counting steps uses stack, so a stack overflow here may not happen in the real run.
    except (OutOfSteps, OutOfStack):
        return False
    return True


def _hand_over(program: Program, settings: Settings, transcript: Transcript) -> None:
    """The translator starts from the beginning, and must repeat all that the equations echoed."""
    try:
        _by_translator(program, settings, transcript)
    except (Disagreement, Refusal):
        if not transcript.is_behind:
            raise
    if transcript.is_behind:
        print(_OUR_BUG, file=sys.stderr, flush=True)
        _by_equations(program, settings, transcript)


def _by_equations(program: Program, settings: Settings, transcript: Transcript) -> None:
    transcript.rewind()
    transcript.engine = "equations"
    aps.evaluate(program, settings, echoing(transcript.echo))


def _by_translator(program: Program, settings: Settings, transcript: Transcript) -> None:
    from denot.engine.translator.execution import compiled
    from denot.engine.translator.repertoire import can_translate

    if not can_translate(program):
        _by_equations(program, settings, transcript)
        return
    transcript.rewind()
    transcript.engine = "fast"
    with aps.errors_worded_for(program, settings.level):
        compiled(program, settings, transcript.echo)()

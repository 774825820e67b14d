"""What each command needs of a language, and which language a file is in."""

from typing import Any

from denot.messages.source import Source
from denot.running import aps
from denot.running.guards import echoing
from denot.running.pipeline import Phases, Transcript
from denot.running.settings import Settings
from denot.syntax.tree import Program


class Aps:
    """Its methods import what they need, so that a plain run starts quickly."""

    def parse(self, source: Source, settings: Settings) -> Program:
        return aps.parse(source, settings)

    def check(self, phrase: Program, settings: Settings) -> None:
        aps.check(phrase, settings)

    def evaluate(self, phrase: Program, settings: Settings, transcript: Transcript) -> None:
        if settings.state:
            from denot.watching.final import TopLevel, final_state

            top = TopLevel(phrase)
            try:
                aps.evaluate(phrase, settings, echoing(transcript.echo), top.watcher, ρ=top.ρ)
            finally:
                transcript.state = final_state(top.ρ, top.σ)
        else:
            aps.evaluate(phrase, settings, echoing(transcript.echo))


APS = Aps()


def language_of(file: str) -> Phases[Any]:
    return APS

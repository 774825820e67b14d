"""What the commands need of a language, and which language a file is in.

Imports are late here so that a plain run loads only what it uses.
"""

from typing import TYPE_CHECKING, Any

from denot.engine import aps
from denot.engine.choice import Aps
from denot.engine.guards import echoing
from denot.engine.settings import Settings
from denot.engine.transcript import Transcript
from denot.syntax.tree import Program

if TYPE_CHECKING:
    from denot.teaching.calculation.working import Calculable, Working
    from denot.teaching.derivation.trace import Trace


class TaughtAps(Aps):
    def evaluate(self, phrase: Program, settings: Settings, transcript: Transcript) -> None:
        if settings.state:
            from denot.teaching.notation.final_state import TopLevel, final_state

            top = TopLevel(phrase)
            try:
                aps.evaluate(phrase, settings, echoing(transcript.echo), top.watcher, ρ=top.ρ)
            finally:
                transcript.state = final_state(top.ρ, top.σ)
        else:
            super().evaluate(phrase, settings, transcript)

    def trace_typing(self, phrase: Program, settings: Settings) -> "Trace":
        from denot.teaching.derivation.typing import trace_typing

        return trace_typing(phrase, settings)

    def trace_evaluation(self, phrase: Program, settings: Settings) -> "Trace":
        from denot.teaching.derivation.evaluation import trace_evaluation

        return trace_evaluation(phrase, settings)

    def working(self, trace: "Trace") -> "Working":
        from denot.teaching.calculation.aps import ApsWorking

        return ApsWorking(trace)


APS = TaughtAps()


def language_of(file: str) -> "Calculable[Any]":
    if file.lower().endswith(".let"):
        from denot.teaching.languages.let import TaughtLet

        return TaughtLet()
    if file.lower().endswith(".expr"):
        from denot.teaching.languages.expr import TaughtExam

        return TaughtExam()
    return APS

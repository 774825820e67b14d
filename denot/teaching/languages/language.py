"""What the commands need of a language, and which language a file is in.

Imports are late here so that a plain run loads only what it uses.
"""

from typing import TYPE_CHECKING, Any, Protocol

from denot.engine import aps, choice
from denot.engine.guards import echoing
from denot.engine.phases import Phases, Tree
from denot.engine.settings import Settings
from denot.engine.transcript import Transcript
from denot.messages.source import Source
from denot.syntax.tree import Program

if TYPE_CHECKING:
    from denot.teaching.calculation.working import Working
    from denot.teaching.derivation.trace import Trace


class Language(Phases[Tree], Protocol):
    def trace_typing(self, phrase: Tree, settings: Settings) -> "Trace": ...

    def trace_evaluation(self, phrase: Tree, settings: Settings) -> "Trace": ...

    def working(self, trace: "Trace") -> "Working": ...


class Aps:
    has_value = False
    has_translator = True

    def parse(self, source: Source, settings: Settings) -> Program:
        return aps.parse(source, settings)

    def check(self, phrase: Program, settings: Settings) -> None:
        aps.check(phrase, settings)

    def evaluate(self, phrase: Program, settings: Settings, transcript: Transcript) -> None:
        if settings.state:
            from denot.teaching.notation.final_state import TopLevel, final_state

            top = TopLevel(phrase)
            try:
                aps.evaluate(phrase, settings, echoing(transcript.echo), top.watcher, ρ=top.ρ)
            finally:
                transcript.state = final_state(top.ρ, top.σ)
        else:
            choice.evaluate(phrase, settings, transcript)

    def trace_typing(self, phrase: Program, settings: Settings) -> "Trace":
        from denot.teaching.derivation.typing import trace_typing

        return trace_typing(phrase, settings)

    def trace_evaluation(self, phrase: Program, settings: Settings) -> "Trace":
        from denot.teaching.derivation.evaluation import trace_evaluation

        return trace_evaluation(phrase, settings)

    def working(self, trace: "Trace") -> "Working":
        from denot.teaching.calculation.aps import ApsWorking

        return ApsWorking(trace)


APS = Aps()


def language_of(file: str) -> Language[Any]:
    if file.lower().endswith(".let"):
        from denot.teaching.languages.let.language import Let

        return Let()
    if file.lower().endswith(".expr"):
        from denot.teaching.languages.expr.language import Exam

        return Exam()
    return APS

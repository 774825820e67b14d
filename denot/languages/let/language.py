"""`.let` files: how they are parsed, checked and run."""

from denot.engine.guards import depth_limit, step_limit
from denot.engine.settings import Settings
from denot.engine.transcript import Transcript
from denot.kernel.variants import Variant, combined, tie
from denot.languages.infix import Evaluator
from denot.languages.let.evaluation import (
    EVALUATION,
    Stack,
    dynamic_binding,
    written,
)
from denot.languages.let.syntax import GRAMMAR
from denot.languages.let.typing import NO_TYPES, TYPING
from denot.messages.source import Source
from denot.semantics.functions import Part
from denot.syntax.tree import Expr
from denot.typecheck.judgements import Checker


class Let:
    has_value = True
    has_translator = False

    def parse(self, source: Source, settings: Settings) -> Expr:
        return GRAMMAR.parse(source, "expr", Expr)

    def check(self, phrase: Expr, settings: Settings, *watchers: Variant) -> None:
        tie(combined(*watchers)(TYPING), Checker).expression(phrase, NO_TYPES)

    def evaluate(
        self, phrase: Expr, settings: Settings, transcript: Transcript, *watchers: Variant
    ) -> None:
        binding = [dynamic_binding] if settings.binding == "dynamic" else []
        limits = depth_limit(settings.max_depth), step_limit(settings.max_steps, [Part.ENTER])
        evaluator = tie(combined(*binding, *limits, *watchers)(EVALUATION), Evaluator)
        v = evaluator.value(phrase, Stack())
        transcript.value = str(v) if type(v) is int else written(v)

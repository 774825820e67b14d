"""`.let` files, for `run`, `check`, `compare` and `explain`."""

from denot.engine.guards import depth_limit, step_limit
from denot.engine.settings import Settings
from denot.engine.transcript import Transcript
from denot.kernel.variants import Variant, combined, tie
from denot.messages.source import Source
from denot.semantics.functions import Part
from denot.syntax.tree import Expr
from denot.teaching.derivation.judgement import Judgement
from denot.teaching.derivation.trace import Trace, record
from denot.teaching.derivation.typing import TypingBlackboard
from denot.teaching.languages.infix import Evaluator
from denot.teaching.languages.let import rules
from denot.teaching.languages.let.blackboard import LetBlackboard, LetWorking, stacked
from denot.teaching.languages.let.evaluation import (
    EVALUATION,
    Stack,
    dynamic_binding,
    written,
)
from denot.teaching.languages.let.syntax import GRAMMAR, App
from denot.teaching.languages.let.typing import NO_TYPES, TYPING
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
        v = tie(combined(*binding, *limits, *watchers)(EVALUATION), Evaluator).value(
            phrase, Stack()
        )
        transcript.value = str(v) if type(v) is int else written(v)

    def trace_typing(self, phrase: Expr, settings: Settings) -> Trace:
        root, error = record(lambda recorder: self.check(phrase, settings, recorder.rules))
        blackboard = TypingBlackboard("[]", stacked)
        return Trace("Typing", _without_lookups(root), error, rules.typing_rules(), blackboard)

    def trace_evaluation(self, phrase: Expr, settings: Settings) -> Trace:
        root, error = record(lambda rec: self.evaluate(phrase, settings, Transcript(), rec.rules))
        title, book = (
            f"Evaluation, with {settings.binding} binding",
            rules.evaluation_rules(settings.binding),
        )
        return Trace(title, _without_lookups(root), error, book, LetBlackboard())

    def working(self, trace: Trace) -> LetWorking:
        return LetWorking(trace.is_excerpt)


def _without_lookups(root: Judgement) -> Judgement:
    """In the rule App, finding f is a side condition."""
    for judgement in root.walk():
        if isinstance(judgement.phrase, App):
            del judgement.premises[0]
    return root

"""`.expr` files, for `run`, `check`, `compare` and `explain`."""

from denot.engine.settings import Settings
from denot.engine.transcript import Transcript
from denot.kernel.variants import Variant, combined, tie
from denot.messages.source import Source
from denot.syntax.tree import Expr
from denot.teaching.derivation.trace import Trace, record
from denot.teaching.languages.expr.blackboard import (
    ExamBlackboard,
    ExamWorking,
    FormationBlackboard,
)
from denot.teaching.languages.expr.evaluation import EVALUATION, from_the_right, written
from denot.teaching.languages.expr.formation import FORMATION, GRAMMAR, formation_rules
from denot.teaching.languages.expr.rules import evaluation_rules
from denot.teaching.languages.infix import Evaluator
from denot.typecheck.context import Γ0
from denot.typecheck.judgements import Checker


class Exam:
    has_value = True
    has_translator = False

    def parse(self, source: Source, settings: Settings) -> Expr:
        e = GRAMMAR.parse(source, "expr", Expr)
        if not settings.check:
            # `1 + true` is no expression at all, so there is nothing to run unchecked.
            self.check(e, settings)
        return e

    def check(self, phrase: Expr, settings: Settings, *watchers: Variant) -> None:
        tie(combined(*watchers)(FORMATION), Checker).expression(phrase, Γ0)

    def evaluate(
        self, phrase: Expr, settings: Settings, transcript: Transcript, *watchers: Variant
    ) -> None:
        order = [from_the_right] if settings.order == "right" else []
        evaluator = tie(combined(*order, *watchers)(EVALUATION), Evaluator)
        transcript.value = written(evaluator.value(phrase, dict(settings.variables)))

    def trace_typing(self, phrase: Expr, settings: Settings) -> Trace:
        root, error = record(lambda recorder: self.check(phrase, settings, recorder.rules))
        return Trace("Formation", root, error, formation_rules(), FormationBlackboard())

    def trace_evaluation(self, phrase: Expr, settings: Settings) -> Trace:
        root, error = record(lambda rec: self.evaluate(phrase, settings, Transcript(), rec.rules))
        title, book = f"Evaluation from the {settings.order}", evaluation_rules(settings.order)
        return Trace(title, root, error, book, ExamBlackboard(settings))

    def working(self, trace: Trace) -> ExamWorking:
        return ExamWorking(trace.blackboard)

"""`.expr` files: how they are parsed, checked and run."""

from denot.engine.settings import Settings
from denot.engine.transcript import Transcript
from denot.kernel.variants import Variant, combined, tie
from denot.languages.expr.evaluation import EVALUATION, from_the_right, written
from denot.languages.expr.formation import FORMATION, GRAMMAR
from denot.languages.infix import Evaluator
from denot.messages.source import Source
from denot.syntax.tree import Expr
from denot.typecheck.context import Γ0
from denot.typecheck.judgements import Checker


class Exam:
    has_value = True
    has_translator = False

    def parse(self, source: Source, settings: Settings) -> Expr:
        e = GRAMMAR.parse(source, "expr", Expr)
        if not settings.check:
            # In the exam, `1 + true` is not an expression at all, so the check cannot be skipped.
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

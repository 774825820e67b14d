"""Watching a run of a `.let` or an `.expr` file."""

from denot.engine.outcome import Outcome
from denot.engine.transcript import Transcript
from denot.kernel.judgement import Judgement
from denot.languages.expr import evaluation as expr
from denot.languages.expr.language import Exam
from denot.languages.expr.rules import evaluation_rules
from denot.languages.let import evaluation as let
from denot.languages.let.language import Let
from denot.messages.problem import attempt
from denot.syntax.tree import Name
from denot.teaching.comparison.events import BindingWatch, Event, RuleWatch, Watch
from denot.teaching.comparison.sides import Reached


def _outcome(language: Let | Exam, watch: Watch, is_watched: bool) -> Outcome:
    e, transcript = watch.phrase, Transcript(has_value=True)
    watchers = [watch.rules] * is_watched
    ending = attempt(lambda: language.evaluate(e, watch.settings, transcript, *watchers))
    return transcript.outcome(e.span.source.name, ending)


class LetBindings(BindingWatch):
    def evaluate(self, is_watched: bool = True) -> Outcome:
        return _outcome(Let(), self, is_watched)

    def mark(self, event: Event) -> int | None:
        if event.ends or not isinstance(event.judgement.phrase, Name):
            return None
        return pair.serial if (pair := _pair(event.judgement)) else -1

    def reached(self, event: Event) -> Reached | None:
        pair = _pair(event.judgement)
        return Reached(pair.x.span, let.written(pair.v)) if pair else None


def _pair(use: Judgement) -> let.Pair | None:
    assert isinstance(use.phrase, Name) and isinstance(use.context, let.Stack)
    return use.context.topmost.get(use.phrase.name)


class ExprRules(RuleWatch):
    def evaluate(self, is_watched: bool = True) -> Outcome:
        return _outcome(Exam(), self, is_watched)

    def mark(self, event: Event) -> int:
        return hash((id(event.judgement.phrase), event.ends and self.result(event.judgement)))

    def rule(self, judgement: Judgement) -> str | None:
        rule = evaluation_rules(self.settings.order).rule_of(judgement)
        return rule.name if rule else None

    def result(self, judgement: Judgement) -> str:
        return f"gives {expr.written(judgement.result)}"

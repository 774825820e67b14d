"""`.let` files, for `run`, `check`, `compare` and `explain`."""

from dataclasses import replace

from denot.engine.guards import depth_limit, step_limit
from denot.engine.settings import BINDINGS, Binding, Settings
from denot.engine.transcript import Transcript
from denot.kernel.variants import Entry, Variant, around, combined, tie
from denot.messages.problem import attempt
from denot.messages.source import Source
from denot.semantics.functions import Part
from denot.syntax.tree import Expr, Name
from denot.teaching.comparison import sides
from denot.teaching.comparison.result import Comparison
from denot.teaching.derivation.judgement import Judgement
from denot.teaching.derivation.trace import Trace, record
from denot.teaching.derivation.typing import TypingBlackboard
from denot.teaching.languages.infix import Evaluator
from denot.teaching.languages.let import rules
from denot.teaching.languages.let.blackboard import LetBlackboard, LetWorking, stacked
from denot.teaching.languages.let.evaluation import (
    EVALUATION,
    Pair,
    Stack,
    dynamic_binding,
    written,
)
from denot.teaching.languages.let.syntax import GRAMMAR, App
from denot.teaching.languages.let.typing import NO_TYPES, TYPING
from denot.typecheck.judgements import Checker

Lookups = list[tuple[Name, Pair | None]]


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

    def compare(self, phrase: Expr, settings: Settings) -> Comparison:
        (static, ones), (dynamic, others) = (self._side(phrase, settings, b) for b in BINDINGS)
        serials = ([pair.serial if pair else -1 for _, pair in log] for log in (ones, others))
        divergence = None
        if (index := sides.first_difference(*serials)) is not None:
            (use, one), (_, other) = ones[index], others[index]
            reached = [sides.Reached(p.x.span, written(p.v)) if p else None for p in (one, other)]
            divergence = sides.Divergence(use.span, *reached)
        # Two closures are written differently even where nothing else differs.
        is_function = (static.outcome.value or "").startswith("(")
        same = sides.same_ending(static.outcome, dynamic.outcome) or (
            is_function and not divergence
        )
        return Comparison(same, divergence, (static, dynamic), phrase.span.source)

    def _side(self, e: Expr, settings: Settings, binding: Binding) -> tuple[sides.Side, Lookups]:
        lookups: Lookups = []
        transcript, settings = Transcript(has_value=True), replace(settings, binding=binding)

        @around(Name)
        def logged(rule: Entry, run: Evaluator, use: Name, Γ: Stack) -> object:
            lookups.append((use, Γ.topmost.get(use.name)))
            return rule(run, use, Γ)

        ending = attempt(lambda: self.evaluate(e, settings, transcript, logged))
        outcome = transcript.outcome(e.span.source.name, ending)
        return sides.Side(binding, sides.BINDING_SIDES[binding], outcome), lookups


def _without_lookups(root: Judgement) -> Judgement:
    """In the rule App, finding f is a side condition."""
    for judgement in root.walk():
        if isinstance(judgement.phrase, App):
            del judgement.premises[0]
    return root

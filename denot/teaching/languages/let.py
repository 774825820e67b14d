"""How a `.let` file is derived and calculated."""

from collections.abc import Sequence

from denot.engine.outcome import Rows
from denot.engine.settings import Settings
from denot.engine.transcript import Transcript
from denot.kernel.judgement import Judgement
from denot.languages.infix import Operation, computation
from denot.languages.let import language, rules
from denot.languages.let.evaluation import Pair, Stack, Value, written
from denot.languages.let.syntax import App, If, Let, LetFun
from denot.syntax.tree import Expr
from denot.teaching.calculation.working import Step, Working, denoted
from denot.teaching.derivation.inference import ENTRIES_IN_PLACE
from denot.teaching.derivation.trace import Trace, record
from denot.teaching.derivation.typing import TypingBlackboard
from denot.teaching.notation.legend import Legend, listing

# How many premises come before the one that gives the result.
_BEFORE_CONTINUATION: dict[type, int] = {If: 1, Let: 1, LetFun: 0, App: 1}


def stacked(base: str, pairs: Sequence[str]) -> str:
    return " · ".join([base, *[f"({pair})" for pair in pairs]])


class LetBlackboard:
    def __init__(self) -> None:
        self.stacks = Legend[Stack]("Γ", "[]", lambda Γ: Γ.below, self._top, self.flat, stacked)

    def before(self, judgement: Judgement) -> str:
        return f"{self.stacks.name(judgement.context)} ⊢ "

    def after(self, judgement: Judgement) -> str:
        return f" ⇝ {self.value(judgement.result) if judgement.proved else '?'}"

    def legend(self) -> Rows:
        return self.stacks.rows()

    def flat_legend(self, most: int | None = None) -> Rows:
        return self.stacks.flat_rows(most)

    def value(self, v: Value) -> str:
        return written(v, self.stacks.name)

    def pair(self, pair: Pair) -> str:
        return f"{pair.x} = {self.value(pair.v)}"

    def flat(self, Γ: Stack, most: int | None) -> str:
        return listing(map(self.pair, sorted(Γ.topmost.values(), key=lambda p: p.serial)), most)

    def _top(self, Γ: Stack) -> list[str]:
        return [self.pair(Γ.top)] if Γ.top else []


class LetWorking(Working):
    blackboard: LetBlackboard

    def __init__(self, is_flat: bool) -> None:
        self.blackboard, self._is_flat = LetBlackboard(), is_flat

    def term(self, judgement: Judgement) -> str:
        return denoted("E", judgement.phrase) + self.blackboard.stacks.name(judgement.context)

    def result(self, judgement: Judgement) -> str:
        return self.blackboard.value(judgement.result)

    def continuation(self, judgement: Judgement) -> Judgement | None:
        earlier = _BEFORE_CONTINUATION.get(type(judgement.phrase), len(judgement.premises))
        return judgement.premises[earlier] if len(judgement.premises) > earlier else None

    def steps(self, judgement: Judgement) -> list[Step]:
        e, Γ, board = judgement.phrase, judgement.context, self.blackboard
        (step,) = super().steps(judgement)
        if isinstance(e, Operation):
            return [Step(computation(e.sign, list(map(self.result, judgement.premises)))), step]
        if not isinstance(e, Let | LetFun | App):
            return [step]
        facts = []
        if isinstance(e, App):
            facts.append(f"{board.pair(Γ.topmost[e.function.name])} ∈ {board.stacks.name(Γ)}")
        Δ = judgement.premises[-1].context
        pushed = board.flat(Δ, ENTRIES_IN_PLACE) if self._is_flat else board.stacks.definition(Δ)
        return [Step(step.term, facts, [f"{board.stacks.name(Δ)} = {pushed}"])]

    def written_out(self, judgement: Judgement) -> Step | None:
        return Step(str(v), remark="written out") if type(v := judgement.result) is int else None


class TaughtLet(language.Let):
    def trace_typing(self, phrase: Expr, settings: Settings) -> Trace:
        root, error = record(lambda recorder: self.check(phrase, settings, recorder.rules))
        blackboard = TypingBlackboard("[]", stacked)
        return Trace("Typing", _without_lookups(root), error, rules.typing_rules(), blackboard)

    def trace_evaluation(self, phrase: Expr, settings: Settings) -> Trace:
        root, error = record(lambda rec: self.evaluate(phrase, settings, Transcript(), rec.rules))
        title = f"Evaluation, with {settings.binding} binding"
        book = rules.evaluation_rules(settings.binding)
        return Trace(title, _without_lookups(root), error, book, LetBlackboard())

    def working(self, trace: Trace) -> LetWorking:
        return LetWorking(trace.is_excerpt)


def _without_lookups(root: Judgement) -> Judgement:
    """In the rule App, finding f is a side condition."""
    for judgement in root.walk():
        if isinstance(judgement.phrase, App):
            del judgement.premises[0]
    return root

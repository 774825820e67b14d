"""How an `.expr` file is derived and calculated."""

from dataclasses import dataclass

from denot.engine.outcome import Rows
from denot.engine.settings import Settings
from denot.engine.transcript import Transcript
from denot.kernel.judgement import Judgement
from denot.languages.expr.evaluation import ERR, written
from denot.languages.expr.language import Exam
from denot.languages.expr.rules import evaluation_rules, formation_rules
from denot.languages.infix import Operation, computation
from denot.syntax.printer import show
from denot.syntax.tree import Expr
from denot.teaching.calculation.working import Step, Working, denoted
from denot.teaching.derivation.trace import Blackboard, Trace, record


@dataclass(frozen=True)
class ExamBlackboard(Blackboard):
    settings: Settings

    def before(self, judgement: Judgement) -> str:
        return "⟨"

    def after(self, judgement: Judgement) -> str:
        return f", σ⟩ ⇝ {written(judgement.result) if judgement.proved else '?'}"

    def legend(self) -> Rows:
        pairs = "; ".join(f"{x} = {n}" for x, n in dict(self.settings.variables).items())
        return (("σ", f"[{pairs}]"),)


class FormationBlackboard(Blackboard):
    def before(self, judgement: Judgement) -> str:
        return ""

    def after(self, judgement: Judgement) -> str:
        return f" : {show(judgement.result) if judgement.proved else '?'}"


@dataclass
class ExamWorking(Working):
    blackboard: Blackboard

    def term(self, judgement: Judgement) -> str:
        return denoted("E", judgement.phrase) + "σ"

    def result(self, judgement: Judgement) -> str:
        return written(judgement.result)

    def continuation(self, judgement: Judgement) -> Judgement | None:
        goes_on = _is_connective(judgement) and judgement.premises[1:]
        return judgement.premises[1] if goes_on else None

    def steps(self, judgement: Judgement) -> list[Step]:
        e, premises = judgement.phrase, judgement.premises
        computes = not _is_connective(judgement) and all(p.result != ERR for p in premises)
        if isinstance(e, Operation) and computes:
            computed = computation(e.sign, list(map(self.result, premises)))
            return [Step(computed), *super().steps(judgement)]
        return super().steps(judgement)


def _is_connective(judgement: Judgement) -> bool:
    return isinstance(judgement.phrase, Operation) and judgement.phrase.sign in ("and", "or")


class TaughtExam(Exam):
    def trace_typing(self, phrase: Expr, settings: Settings) -> Trace:
        root, error = record(lambda recorder: self.check(phrase, settings, recorder.rules))
        return Trace("Formation", root, error, formation_rules(), FormationBlackboard())

    def trace_evaluation(self, phrase: Expr, settings: Settings) -> Trace:
        root, error = record(lambda rec: self.evaluate(phrase, settings, Transcript(), rec.rules))
        title, book = f"Evaluation from the {settings.order}", evaluation_rules(settings.order)
        return Trace(title, root, error, book, ExamBlackboard(settings))

    def working(self, trace: Trace) -> ExamWorking:
        return ExamWorking(trace.blackboard)

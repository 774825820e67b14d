"""From bytes to a calculation, in any language."""

from returns.result import Failure

from denot.engine.pipeline import Tree, accept
from denot.engine.settings import Settings
from denot.messages.limits import collector_paused, headroom
from denot.teaching.calculation.aps import ApsWorking
from denot.teaching.calculation.result import Calculation, worked_out
from denot.teaching.calculation.working import Working, denoted
from denot.teaching.derivation.evaluation import EvaluationBlackboard
from denot.teaching.derivation.excerpt import Position, excerpt
from denot.teaching.derivation.inference import Sheet
from denot.teaching.derivation.judgement import Judgement
from denot.teaching.derivation.trace import Trace
from denot.teaching.languages.language import Language


def calculate(
    language: Language[Tree],
    content: str | bytes,
    file: str,
    settings: Settings,
    depth: int | None = None,
    at: Position | None = None,
) -> Calculation:
    with headroom(), collector_paused():
        accepted = accept(language, content, file, settings)
        if isinstance(accepted, Failure):
            return Calculation(Sheet(file, accepted.failure(), title="No calculation"))
        trace = language.trace_evaluation(accepted.unwrap(), settings)
        trace = excerpt(trace, at) if at else trace
        is_aps = isinstance(trace.blackboard, EvaluationBlackboard)
        return Calculation(*worked_out(trace, (ApsWorking if is_aps else _Plain)(trace), depth))


class _Plain(Working):
    """For a small language: each premise is a side calculation."""

    def __init__(self, trace: Trace) -> None:
        self.blackboard = trace.blackboard

    def term(self, judgement: Judgement) -> str:
        context = self.blackboard.before(judgement).strip(" ⊢⟨") or "σ"
        return denoted("E", judgement.phrase) + context

    def result(self, judgement: Judgement) -> str:
        return self.blackboard.after(judgement).partition("⇝ ")[2]

    def continuation(self, judgement: Judgement) -> None:
        return None

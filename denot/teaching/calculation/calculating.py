"""From bytes to a calculation, in any language."""

from returns.result import Failure

from denot.engine.phases import Tree, accept
from denot.engine.settings import Settings
from denot.teaching.calculation.result import Calculation, worked_out
from denot.teaching.calculation.working import Calculable
from denot.teaching.derivation.deriving import tracing
from denot.teaching.derivation.excerpt import Position, excerpt
from denot.teaching.derivation.inference import Sheet
from denot.teaching.derivation.trace import Dispute


def calculate(
    language: Calculable[Tree],
    content: str | bytes,
    file: str,
    settings: Settings,
    depth: int | None = None,
    at: Position | None = None,
) -> Calculation:
    accepted = accept(language, content, file, settings)
    if isinstance(accepted, Failure):
        return Calculation(Sheet(file, accepted.failure(), title="No calculation"))

    def calculation(phrase: Tree) -> Calculation:
        trace = language.trace_evaluation(phrase, settings)
        trace = excerpt(trace, at) if at else trace
        return Calculation(*worked_out(trace, language.working(trace), depth))

    try:
        return tracing(calculation, accepted.unwrap())
    except Dispute as dispute:
        return Calculation(Sheet(file, dispute.problem, title="No calculation"))

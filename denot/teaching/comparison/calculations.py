"""The calculation, under each binding, of the call in which the two runs diverge."""

from dataclasses import replace

from denot.engine.settings import BINDINGS, EXPLAIN_STEPS, Settings
from denot.kernel.judgement import Judgement
from denot.syntax import tree
from denot.syntax.levels import level_of
from denot.teaching.calculation.aps import ApsWorking
from denot.teaching.calculation.lines import Line
from denot.teaching.calculation.result import worked_out
from denot.teaching.comparison.aps import is_binding_event
from denot.teaching.derivation.evaluation import evaluation_trace, recorded_run
from denot.teaching.derivation.inference import Sheet
from denot.teaching.derivation.trace import Dispute

EQUATIONS_SHOWN = 150


def calculations(
    program: tree.Program, settings: Settings, event: int
) -> list[tuple[Sheet, tuple[Line, ...]]]:
    """There are none if the runs diverge after more steps than `explain` records."""
    steps, found = min(settings.max_steps or EXPLAIN_STEPS, EXPLAIN_STEPS), []
    for binding in BINDINGS:
        own = replace(settings, binding=binding, max_steps=steps)
        root, error = recorded_run(program, own)
        if not (call := _call_around(root, event)):
            return []
        try:
            trace = evaluation_trace(call, error, settings.level or level_of(program), own)
        except Dispute:
            return []
        trace = replace(trace, is_excerpt=True)
        found.append(worked_out(trace, ApsWorking(trace), most=EQUATIONS_SHOWN))
    return found


def _call_around(root: Judgement, event: int) -> Judgement | None:
    """The innermost call whose body is running when that event happens."""
    pending = [(root, root)]
    while pending:
        judgement, call = pending.pop()
        if is_binding_event(judgement.phrase) and (event := event - 1) < 0:
            return call
        site = judgement.phrase
        body = 1 + len(site.arguments) if isinstance(site, tree.CallSite) else None
        premises = reversed(list(enumerate(judgement.premises)))
        pending += [(premise, judgement if i == body else call) for i, premise in premises]
    return None

"""From bytes to a trace, and to its derivation, in any language."""

from collections.abc import Callable
from dataclasses import replace

from returns.result import Failure

from denot.engine.phases import Tree, accept
from denot.engine.settings import Settings
from denot.kernel.room import Answer, collector_paused, with_room
from denot.messages.problem import attempt
from denot.teaching.derivation.excerpt import Position, excerpt
from denot.teaching.derivation.inference import Sheet, sheet_of
from denot.teaching.derivation.result import Derivation
from denot.teaching.derivation.trace import Derivable, Dispute


def derive(
    language: Derivable[Tree],
    content: str | bytes,
    file: str,
    settings: Settings,
    typing: bool = False,
    depth: int | None = None,
    at: Position | None = None,
) -> Derivation:
    parsed = accept(language, content, file, replace(settings, check=False))
    if isinstance(parsed, Failure):
        return Derivation(Sheet(file, parsed.failure()))

    def derivation(phrase: Tree) -> Derivation:
        is_typing = typing or has_no_run(language, phrase, settings)
        trace_of = language.trace_typing if is_typing else language.trace_evaluation
        trace = trace_of(phrase, settings)
        return Derivation(sheet_of(excerpt(trace, at, is_typing) if at else trace, depth))

    try:
        return tracing(derivation, parsed.unwrap())
    except Dispute as dispute:
        return Derivation(
            sheet_of(dispute.step, depth or 2) if dispute.step else Sheet(file, dispute.problem)
        )


def tracing(work: Callable[[Tree], Answer], phrase: Tree) -> Answer:
    """Run `work` with Python's limits raised if needed, and with the cycle collector paused."""

    def paused() -> Answer:
        with collector_paused():
            return work(phrase)

    return with_room(paused)


def has_no_run(language: Derivable[Tree], phrase: Tree, settings: Settings) -> bool:
    """An ill-typed program has no run to derive, so it gets its typing derivation."""
    return settings.check and isinstance(attempt(lambda: language.check(phrase, settings)), Failure)

"""Parses and runs a program, in any language, to make an exercise of its derivation."""

from dataclasses import replace

from returns.result import Failure

from denot.engine.phases import Tree, accept
from denot.engine.settings import Binding, Settings
from denot.teaching.derivation.deriving import has_no_run, tracing
from denot.teaching.derivation.excerpt import Position, excerpt
from denot.teaching.derivation.inference import Sheet
from denot.teaching.derivation.trace import Derivable, Dispute
from denot.teaching.practice.exercise import Exercise, OtherRun, exercise, twins


def practise(
    language: Derivable[Tree],
    content: str | bytes,
    file: str,
    settings: Settings,
    typing: bool = False,
    depth: int | None = None,
    at: Position | None = None,
) -> Exercise:
    parsed = accept(language, content, file, replace(settings, check=False))
    if isinstance(parsed, Failure):
        return Exercise(Sheet(file, parsed.failure(), title="No exercise"))

    def set_on(phrase: Tree) -> Exercise:
        other = None
        if is_typing := typing or has_no_run(language, phrase, settings):
            trace = language.trace_typing(phrase, settings)
        else:
            trace = language.trace_evaluation(phrase, settings)
            binding: Binding = "dynamic" if settings.binding == "static" else "static"
            rival = language.trace_evaluation(phrase, replace(settings, binding=binding))
            other = OtherRun(binding, rival, twins(trace.root, rival.root))
        return exercise(phrase, excerpt(trace, at, is_typing) if at else trace, other, depth)

    try:
        return tracing(set_on, parsed.unwrap())
    except Dispute as dispute:
        return Exercise(Sheet(file, dispute.problem, title="No exercise"))

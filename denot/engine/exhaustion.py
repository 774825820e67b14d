"""What each engine says when a run uses up its steps or its depth."""

from denot.messages.problem import Refusal, limit
from denot.messages.source import Span
from denot.messages.words import count, quoted

_DEPTH_HINT = "check that the recursion reaches its base case; if it does, raise `--max-depth`"


def out_of_steps(max_steps: int, span: Span) -> Refusal:
    message = f"the run takes more than {count(max_steps, 'step')} (calls and turns of a loop)"
    return limit("steps", message, span, "if it does end, raise `--max-steps`")


def too_deep(max_depth: int, function: str, span: Span) -> Refusal:
    message = f"calls of {quoted(function)} are nested more than {max_depth:,} deep"
    return limit("depth", message, span, _DEPTH_HINT)


def out_of_stack(function: str, span: Span) -> Refusal:
    message = f"calls of {quoted(function)} and the phrases around them are nested too deep in all"
    return limit("depth", message, span, _DEPTH_HINT)

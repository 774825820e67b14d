"""What each engine says when a run uses up its steps or its depth."""

from denot.messages.problem import Problem, Refusal, limit
from denot.messages.source import Span
from denot.messages.words import count, quoted

_STEPS_HINT = "if it does end, raise `--max-steps`"
_DEPTH_HINT = "check that the recursion reaches its base case; if it does, raise `--max-depth`"


class OutOfSteps(Refusal):
    pass


class OutOfStack(Refusal):
    pass


def out_of_steps(max_steps: int, span: Span) -> Refusal:
    message = f"the run takes more than {count(max_steps, 'step')} (calls and turns of a loop)"
    return OutOfSteps(Problem("limit", "steps", message, span, hint=_STEPS_HINT))


def too_deep(max_depth: int, function: str, span: Span) -> Refusal:
    message = f"calls of {quoted(function)} are nested more than {max_depth:,} deep"
    return limit("depth", message, span, _DEPTH_HINT)


def out_of_memory(depth: int, function: str, span: Span) -> Refusal:
    message = f"there is not enough memory for calls of {quoted(function)} nested {depth:,} deep"
    return limit("memory", message, span, "check that the recursion reaches its base case")


def out_of_stack(function: str, span: Span) -> Refusal:
    message = f"calls of {quoted(function)} and the phrases around them are nested too deep in all"
    return OutOfStack(Problem("limit", "depth", message, span, hint=_DEPTH_HINT))

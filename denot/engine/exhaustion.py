"""The messages of both engines for a run that reaches a limit on steps, depth or memory."""

from denot.messages.advice import advice
from denot.messages.problem import Problem, Refusal, limit
from denot.messages.source import Span
from denot.messages.words import count, quoted

_BASE_CASE = "check that the recursion reaches its base case"


class OutOfSteps(Refusal):
    pass


class OutOfStack(Refusal):
    pass


def out_of_steps(max_steps: int, span: Span) -> Refusal:
    message = f"the run takes more than {count(max_steps, 'step')} (calls and turns of a loop)"
    hint = f"if it does end, raise {advice(flag='`--max-steps`', control='Max steps')}"
    return OutOfSteps(Problem("limit", "steps", message, span, hint=hint))


def too_deep(max_depth: int, function: str, span: Span) -> Refusal:
    message = f"calls of {quoted(function)} are nested more than {max_depth:,} deep"
    return limit("depth", message, span, _depth_hint())


def out_of_memory(depth: int, function: str, span: Span) -> Refusal:
    message = f"there is not enough memory for calls of {quoted(function)} nested {depth:,} deep"
    return limit("memory", message, span, _BASE_CASE)


def out_of_stack(function: str, span: Span) -> Refusal:
    message = f"calls of {quoted(function)}, with the phrases around them, are nested too deep"
    return OutOfStack(Problem("limit", "depth", message, span, hint=_depth_hint()))


def _depth_hint() -> str:
    return advice(flag=f"{_BASE_CASE}; if it does, raise `--max-depth`", control=_BASE_CASE)

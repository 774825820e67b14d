"""A user's own files as cases, with the equations as the expectation."""

from collections.abc import Sequence
from dataclasses import replace

from returns.result import Failure

from denot.engine import aps
from denot.engine.settings import Settings
from denot.messages.problem import attempt
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.suite.case import Case, Skip
from denot.oracle.suite.fairness import case_of
from denot.syntax.decoding import decode
from denot.syntax.levels import COMMENT, Level, level_of


def own_case(content: bytes, path: str, stage: Stage, level: Level | None) -> Case | Skip:
    parsed = attempt(lambda: aps.parse(decode(content, path), Settings(level=level)))
    if isinstance(parsed, Failure):
        problem = parsed.failure()
        reason = f"use what {level} lacks" if problem.kind == "level" else "do not parse"
        if problem.kind == "level" and problem.message.startswith(COMMENT):
            reason = "have a comment, which no level has: leave --level out"
        return Skip(path, None, reason)
    program = parsed.unwrap()
    if case := case_of(program, stage, path, is_small=False, level=level):
        return replace(case, text=program.span.source.text.strip(), path=path)
    return Skip(path, level_of(program), "are ill typed, or do not end within the limits")


def with_twins(cases: Sequence[Case]) -> list[Case]:
    """X-ill-typed.aps goes with X-well-typed.aps, as in a folder that `suite` wrote."""
    by_name = {case.name: case for case in cases if case.must_succeed}
    return [
        case
        if case.must_succeed or not case.name.endswith("-ill-typed.aps")
        else replace(case, twin=by_name.get(case.name.replace("-ill-typed.", "-well-typed.")))
        for case in cases
    ]

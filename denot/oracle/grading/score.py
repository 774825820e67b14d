"""From cases to points, and from points to a score. docs/grading.md explains it to students."""

from collections.abc import Mapping

from denot.oracle.grading.course import Course
from denot.oracle.grading.record import Mark, Points, Record
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.suite.case import Case
from denot.syntax.levels import Level

# Witnesses are many, and each is made to catch one narrow fault.
CASE_POINTS, WITNESS_POINTS = 4, 1
# For each spelling, as a share of the total.
SPELLING_COST = 0.01


def points(stage: Stage, passes: Mapping[Case, bool]) -> list[Points]:
    """For the cases of one level. What cannot read the level fails rightly, but earns nothing."""
    can_read = any(passed for case, passed in passes.items() if case.must_succeed)

    def among(programs: str, cases: list[Case]) -> Points:
        worth = {case: WITNESS_POINTS if case.witnesses else CASE_POINTS for case in cases}
        earned = sum(worth[case] for case in cases if passes[case] and can_read)
        return Points(programs, earned, sum(worth.values()))

    if stage == "run":
        return [among("all", list(passes))]
    return [
        among("well typed", [case for case in passes if case.must_succeed]),
        among("ill typed", [case for case in passes if not case.must_succeed]),
    ]


def share(mark: Mark) -> float:
    """A checker gets the lower of its two shares, or accepting everything would earn half."""
    return min([each.earned / each.possible for each in mark.points if each.possible], default=0.0)


def level_score(record: Record, course: Course, level: Level) -> float:
    shares = [share(record.mark(level, stage)) for stage in course.stages]
    return course.weights[level] * sum(shares) / len(shares)


def spelling_cost(record: Record, course: Course) -> float:
    return len(record.spellings) * SPELLING_COST * course.total


def score(record: Record, course: Course) -> float:
    earned = sum(level_score(record, course, level) for level in course.weights)
    return round(max(earned - spelling_cost(record, course), 0.0), 2)

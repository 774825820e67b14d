"""From test cases to a score, and what each cause cost. docs/grading.md explains it to students.

Apart from the fixed costs, the score depends only on which cases pass, and never falls when one
more passes. The diagnosis only says which cause each lost point is put down to.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from denot.oracle.grading.course import Course
from denot.oracle.grading.record import Count, Mark, Part, Points, Record
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.mistakes.catalogue import MISTAKE_OF, MISTAKES, faults_within
from denot.oracle.suite.case import Case
from denot.syntax.levels import Level

# What a part keeps, at most, once one of its cases fails.
BROKEN_PART = 2 / 3
# For each spelling, as a share of the total.
SPELLING_COST = 0.01
HIDDEN_PROGRAMS, FLOOR = "the teacher's own programs did not all pass", "the score stops at 0"


class Untested(NamedTuple):
    """The cause of the points lost where a stage could not be tested."""

    stage: Stage
    levels: tuple[Level, ...]


def passing(stage: Stage, cases: Sequence[Count], forgiven: Collection[str] = ()) -> float:
    """The share that passes. To accept everything, or to fail on everything, earns nothing."""
    total, passed = Counter[bool](), Counter[bool]()
    for each in cases:
        total[each.must_succeed] += each.number
        passed[each.must_succeed] += each.number * (each.cause is None or each.cause in forgiven)
    if stage == "check" or not total:
        return min([passed[kind] / total[kind] for kind in total], default=0.0)
    return passed.total() / total.total() if passed[True] or not total[True] else 0.0


def part_share(mark: Mark, part: Part, forgiven: Collection[str] = ()) -> float:
    if not passing(mark.stage, _cases(mark), forgiven):
        return 0.0
    passes = passing(mark.stage, part.cases, forgiven)
    return 1.0 if passes == 1 else BROKEN_PART * passes


def _cases(mark: Mark) -> list[Count]:
    return [each for part in mark.parts for each in part.cases]


def share(mark: Mark, forgiven: Collection[str] = ()) -> float:
    """A mark that the first release stored has points, and no parts."""
    if not mark.parts:
        return min([p.earned / p.possible for p in mark.points if p.possible], default=0.0)
    return round(sum(part.weight * part_share(mark, part, forgiven) for part in mark.parts), 9)


def programs_share(record: Record, course: Course) -> float:
    """A stage that could not be tested gets 0."""
    shares = [passing(each.stage, each.cases) for each in record.programs]
    return sum(shares) / len(course.programs) if course.programs else 0.0


def fixed_costs(record: Record, course: Course) -> dict[str, float]:
    """What is taken off the total, once however many folders have the mistake."""
    spellings = dict.fromkeys(record.spellings, SPELLING_COST * course.total)
    made = {*record.mistakes, *record.spellings}
    return spellings | {id: cost for id, cost in course.costs.items() if id in made}


def losses(record: Record, course: Course) -> dict[str | Untested, float]:
    """The points that each cause cost. The causes in one part share its loss by their cases."""
    lost: dict[str | Untested, float] = defaultdict(float)
    # The teacher's cost for a mistake also covers the narrower mistakes that follow from it.
    priced = [MISTAKES[id] for id in record.mistakes if id in course.costs and id in MISTAKES]
    forgiven = {*course.costs, *[MISTAKE_OF[f].id for it in priced for f in faults_within(it)]}
    for stage in course.stages:
        untested = tuple(level for level in course.weights if not record.mark(level, stage).parts)
        for level, weight in course.weights.items():
            mark, worth = record.mark(level, stage), weight / len(course.stages)
            if level in untested:
                lost[Untested(stage, untested)] += worth * (1 - share(mark))
            for part in mark.parts:
                loss = worth * part.weight * (1 - part_share(mark, part, forgiven))
                failures = _failures(part.cases, forgiven) or _failures(_cases(mark), forgiven)
                for cause, number in failures.items():
                    lost[cause] += loss * number / failures.total()
    if course.programs:
        lost[HIDDEN_PROGRAMS] = course.programs_weight * (1 - programs_share(record, course))
    for id, cost in fixed_costs(record, course).items():
        lost[id] += cost
    if (excess := sum(lost.values()) - course.total) > 0:
        lost[FLOOR] = -excess
    return dict(lost)


def _failures(cases: Sequence[Count], forgiven: Collection[str]) -> Counter[str]:
    failures = Counter[str]()
    for each in cases:
        if each.cause is not None and each.cause not in forgiven:
            failures[each.cause] += each.number
    return +failures


def score(record: Record, course: Course) -> float:
    if record.earlier_score is not None:
        return record.earlier_score
    return abs(round(round(course.total - sum(losses(record, course).values()), 9), 2))


def rounded_losses(record: Record, course: Course) -> dict[str | Untested, float]:
    """In hundredths that add up exactly: the largest remainders are the ones rounded up."""
    exact = {cause: round(100 * loss, 6) for cause, loss in losses(record, course).items()}
    cents = {cause: math.floor(loss) for cause, loss in exact.items()}
    missing = round(100 * (course.total - score(record, course))) - sum(cents.values())
    for cause in sorted(exact, key=lambda cause: cents[cause] - exact[cause])[:missing]:
        cents[cause] += 1
    return {cause: cents[cause] / 100 for cause in sorted(cents, key=lambda c: -cents[c])}


def points(stage: Stage, passes: Mapping[Case, bool]) -> list[Points]:
    """Stored for the programs that read format 1: 4 points for a case, and 1 for a witness."""
    can_read = any(passed for case, passed in passes.items() if case.must_succeed)

    def among(programs: str, kinds: Collection[bool]) -> Points:
        worth = {c: 1 if c.witnesses else 4 for c in passes if c.must_succeed in kinds}
        earned = sum(worth[case] for case in worth if passes[case] and can_read)
        return Points(programs, earned, sum(worth.values()))

    if stage == "run":
        return [among("all", {True, False})]
    return [among("well typed", {True}), among("ill typed", {False})]

"""The suite. The expectations in `cases/` are written from the rules, not from a run."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from importlib.resources import files
from typing import get_args

from denot.oracle.implementation.behaviour import (
    ACCEPTED,
    ERROR,
    REFUSED,
    STAGES,
    Behaviour,
    Stage,
)
from denot.oracle.suite.case import Case, Point
from denot.oracle.suite.fairness import OWN_PROGRAM_STEPS
from denot.oracle.suite.witnesses import witnesses
from denot.syntax.levels import LEVELS, Level, includes


def all_cases(with_long_runs: bool = False) -> list[Case]:
    cases = [case for stage in STAGES for case in _cases(stage)]
    return [case for case in cases if with_long_runs or not case.shorter]


def cases_for(stage: Stage, level: Level) -> list[Case]:
    return [case for case in _cases(stage) if includes(level, case.level)]


@cache
def written_cases(stage: Stage) -> list[Case]:
    sheets = sorted((files("denot.oracle.suite") / "cases").iterdir(), key=lambda sheet: sheet.name)
    return [
        case
        for sheet in sheets
        if sheet.name.startswith(stage)
        for case in _read(sheet.read_text(encoding="utf-8"))
    ]


@cache
def _cases(stage: Stage) -> list[Case]:
    """The written cases, then the witnesses. A witness that is also written is kept once."""
    made = {case.text: case for case in witnesses(stage)}
    cases = [
        replace(case, witnesses=made.pop(case.text).witnesses)
        if case.text in made and not case.name.endswith("-well-typed")
        else case
        for case in written_cases(stage)
    ]
    return cases + [each for case in made.values() for each in (case.twin, case) if each]


def _read(sheet: str) -> Iterator[Case]:
    for line in sheet.splitlines():
        if line.startswith("["):
            heading = line.strip("[]").split()
            (level,) = [level for level in LEVELS if level == heading[0]]
            points: frozenset[Point] = frozenset(p for p in get_args(Point) if p in heading)
        elif line and not line.startswith("#"):
            name, rules, *columns, text = line.split(" | ")
            case = partial(Case, level=level, rules=tuple(rules.split()), points=points)
            if "long" in heading:
                short, long = (
                    case(f"{name}-{n}", text=text.replace("{}", n), expected=_expectation(n))
                    for n in columns
                )
                yield from (short, replace(long, shorter=short, max_steps=OWN_PROGRAM_STEPS))
                continue
            if len(columns) == 1:
                yield case(name, text=text, expected=_expectation(columns[0]))
                continue
            good, bad = (text.replace("{}", filling) for filling in columns)
            yield (twin := case(f"{name}-well-typed", text=good, expected=ACCEPTED))
            yield case(f"{name}-ill-typed", text=bad, expected=REFUSED, twin=twin)


def _expectation(text: str) -> Behaviour:
    if text in ("error", "accepted"):
        return ERROR if text == "error" else ACCEPTED
    return Behaviour("output", tuple(map(int, text.split())))

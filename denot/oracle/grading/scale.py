"""Which part of the scale each test case belongs to. scale.toml has the parts and their weights."""

import tomllib
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import NotRequired, TypedDict

from toolz import groupby

from denot.oracle.grading.record import Count, Mark, Part, cause_of
from denot.oracle.grading.score import points
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.mistakes.catalogue import MISTAKES
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.report.findings import StageReport
from denot.oracle.suite.case import Case
from denot.oracle.suite.predictions import predicted
from denot.oracle.suite.terms import Terms
from denot.syntax.levels import Level, level_of, rung

CORNERS, CORNERS_WEIGHT = "corner cases", 0.02
# For each case, the cause of its failure, or None if it passes.
Verdicts = Mapping[Case, str | None]


class _Entry(TypedDict):
    weight: float
    rules: NotRequired[str]
    mistake: NotRequired[str]


@cache
def entries(stage: Stage, level: Level) -> Mapping[str, _Entry]:
    table = tomllib.loads((files("denot.oracle.grading") / "scale.toml").read_text("utf-8"))
    found: Mapping[str, _Entry] = table[stage].get(level, {f"the forms of {level}": {"weight": 1}})
    return found


@cache
def part_of(case: Case) -> str:
    if any(_shows(case, mistake) for mistake in MISTAKES.values() if mistake.is_corner):
        return CORNERS

    def fit(entry: _Entry) -> int:
        if "mistake" in entry:
            return 3 if _shows(case, MISTAKES[entry["mistake"]]) else -1
        if "rules" in entry:
            return 2 if set(entry["rules"].split()) & set(case.rules) else 0
        return 1

    parts = entries(case.stage, case.level)
    return max(reversed(list(parts)), key=lambda name: fit(parts[name]))


def _shows(case: Case, mistake: Mistake) -> bool:
    """An ill-typed case counts only with its well-typed twin, so the twin is looked at too."""
    both = [each for each in (case, case.twin) if each and each.stage == mistake.stage]
    return any(predicted(each, mistake.faults) != each.expected for each in both)


def marked(report: StageReport, level: Level, folder: str, terms: Terms) -> Mark:
    """Everybody is marked on the same cases, even those who chose to support more."""
    stage, terms = report.adapter.stage, replace(terms, level=level, declares_vectors=False)
    causes: dict[Case, str] = {}
    for finding in report.findings:
        causes |= dict.fromkeys(finding.cases, cause_of(finding.as_json(report.adapter)))
    passes = {r.case: r.passes_respelt for r in report.results if r.case.level == level}
    verdicts = {c: None if passes[c] else causes[c] for c in passes if not terms.excuse(c)}
    # An implementation that cannot read the level refuses its ill-typed programs by luck.
    telling = list(filter(_needs_its_level, verdicts))
    if telling and not any(passes[case] for case in telling):
        verdicts = {case: cause or causes[telling[0]] for case, cause in verdicts.items()}
    return Mark(
        level, stage, "graded", folder, points(stage, passes), parts(stage, level, verdicts)
    )


def _needs_its_level(case: Case) -> bool:
    return case.must_succeed and rung(level_of(case.program)) >= rung(case.level)


def simplest(cases: Iterable[Case]) -> list[Case]:
    """A few cases of each part. If none of them passes, their level has not been started."""
    by_part = groupby(part_of, sorted(filter(_needs_its_level, cases), key=lambda c: len(c.text)))
    return [case for its in by_part.values() for case in its[:3]]


def not_started(stage: Stage, level: Level, folder: str, cases: Iterable[Case]) -> Mark:
    failures = dict.fromkeys(cases, f"the simplest programs of {level} all fail")
    earned = points(stage, dict.fromkeys(failures, False))
    return Mark(level, stage, "graded", folder, earned, parts(stage, level, failures))


def parts(stage: Stage, level: Level, verdicts: Verdicts) -> list[Part]:
    """A part whose cases were all skipped leaves its weight to the others."""
    cases = groupby(part_of, verdicts)
    weights = {name: it["weight"] for name, it in entries(stage, level).items() if name in cases}
    rest = 1 - CORNERS_WEIGHT * (CORNERS in cases)
    shares = {name: rest * weight / sum(weights.values()) for name, weight in weights.items()}
    if CORNERS in cases:
        shares[CORNERS] = CORNERS_WEIGHT if shares else 1
    return [
        Part(name, share, counted({case: verdicts[case] for case in cases[name]}))
        for name, share in shares.items()
    ]


def counted(verdicts: Verdicts) -> list[Count]:
    numbers = Counter((cause, case.must_succeed) for case, cause in verdicts.items())
    return [Count(*kind, number) for kind, number in numbers.items()]

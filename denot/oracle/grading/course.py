"""What the teacher decides, and no submission can change."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from pathlib import Path

from denot.oracle.configuration import BadConfiguration, Configuration
from denot.oracle.implementation.behaviour import STAGES, Stage
from denot.oracle.suite.case import Case
from denot.oracle.suite.terms import Terms, allowances
from denot.oracle.suite.written import cases_for
from denot.syntax.levels import LEVELS, Level, includes, rung

DEFAULT_TOTAL, DEFAULT_PROGRAMS_WEIGHT = 20, 4
DEFAULT_TIME_LIMIT, DEFAULT_BUILD_TIMEOUT = 3600.0, 300.0
# In `wrap`: the scratch folder that holds a submission's copy, and the programs that it is given.
WORK = "{work}"


@dataclass(frozen=True)
class Course:
    """`weights` has the levels that are marked, lowest first. `teacher` has their commands.

    `programs` has the teacher's own test cases, for each stage that has some.
    """

    teacher: Configuration
    terms: Terms
    weights: Mapping[Level, float]
    stages: tuple[Stage, ...]
    wrap: tuple[str, ...]
    time_limit: float
    build_timeout: float
    is_latest_only: bool
    costs: Mapping[str, float]
    programs_weight: float
    programs: Mapping[Stage, Sequence[Case]] = field(default_factory=dict)

    @property
    def total(self) -> float:
        return round(sum(self.weights.values()) + self.programs_weight * bool(self.programs), 6)

    def wrap_in(self, work: Path) -> tuple[str, ...]:
        return tuple(word.replace(WORK, str(work)) for word in self.wrap)

    @cached_property
    def fingerprint(self) -> str:
        """Of all that a test depends on. Weights and costs only add marks up, and are left out."""
        tables = [
            sorted((key, getattr(value, "pattern", value)) for key, value in table.items())
            for table in map(self.teacher.table, self.stages)
        ]
        facts = (
            _fingerprint_of_denot(),
            (list(self.weights), self.stages, self.terms.strict, sorted(self.terms.allowed)),
            (self.teacher.build, tables, self.wrap, self.is_latest_only),
            [(case.name, case.text) for cases in self.programs.values() for case in cases],
        )
        return sha256(ascii(facts).encode()).hexdigest()


def _fingerprint_of_denot() -> str:
    """Two installs from a clone may have one version number, and two suites."""
    package, digest = Path(__file__).parents[2], sha256()
    for path in sorted(package.rglob("*")):
        if path.suffix in (".py", ".txt", ".toml", ".json", ".lark", ".rules"):
            digest.update(path.read_bytes())
    return digest.hexdigest()


def own_cases(stage: Stage, level: Level) -> list[Case]:
    """Those that the level adds to the one below, so that each case counts once."""
    return [case for case in cases_for(stage, level) if case.level == level]


def course_of(teacher: Configuration, folder: Path) -> Course:
    given: Mapping[Level, float] = teacher.grade.get("weights", {})
    top = teacher.level or max(given, key=height, default="aps3")
    terms = Terms(top, teacher.strict, allowances(teacher.allow, teacher.year), year=teacher.year)
    stages = tuple(stage for stage in STAGES if stage in teacher.grade.get("stages", STAGES))
    levels = [
        level
        for level in sorted(LEVELS, key=height)
        if includes(top, level)
        and all(any(not terms.excuse(case) for case in own_cases(s, level)) for s in stages)
    ]
    for level in given:
        if level not in levels:
            why = "all its cases are allowed to fail" if includes(top, level) else f"{top} lacks it"
            raise BadConfiguration(f"`grade.weights`: {level} cannot have a weight, as {why}")
    weights = given or dict.fromkeys(levels, DEFAULT_TOTAL / len(levels))
    wrap = teacher.grade.get("wrap", ())
    if wrap and os.sep in wrap[0]:
        # Commands run in a submission's folder, where the same path would be the student's file.
        wrap = (os.path.abspath(folder / wrap[0]), *wrap[1:])
    return Course(
        teacher,
        terms,
        {level: weights[level] for level in levels if level in weights},
        stages,
        wrap,
        teacher.grade.get("time_limit", DEFAULT_TIME_LIMIT),
        teacher.grade.get("build_timeout", DEFAULT_BUILD_TIMEOUT),
        teacher.grade.get("latest", False),
        teacher.grade.get("costs", {}),
        teacher.grade.get("programs_weight", DEFAULT_PROGRAMS_WEIGHT),
    )


def height(level: Level) -> tuple[int, int]:
    return rung(level), LEVELS.index(level)

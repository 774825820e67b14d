"""The hypothesis strategy for programs, and a seeded batch of cases made with it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from hashlib import shake_128
from tempfile import TemporaryDirectory

import hypothesis
from hypothesis import strategies
from hypothesis.configuration import set_hypothesis_home_dir

from denot.oracle.diagnosis.evidence import Progress, silently
from denot.oracle.fuzzing.commands import Programs
from denot.oracle.fuzzing.mutation import mutated
from denot.oracle.fuzzing.tape import TAPE_LENGTH, Tape
from denot.oracle.implementation.behaviour import REFUSED, Stage
from denot.oracle.suite.case import Case
from denot.oracle.suite.fairness import case_of
from denot.syntax.levels import Level, includes
from denot.syntax.tree import Program

_MUTATION_TRIES = 6


@dataclass(frozen=True)
class Bounds:
    """What a generated or shrunk program must keep to."""

    stage: Stage = "run"
    level: Level = "aps3"
    strict: bool = False

    def case(self, program: Program) -> Case | None:
        case = case_of(program, self.stage)
        is_within = case and includes(self.level, case.level) and (self.strict or not case.strict)
        return case if is_within else None


def programs(level: Level, strict: bool = False) -> strategies.SearchStrategy[Program]:
    """Well-typed programs of `level`. A few run long or overflow: `Bounds.case` tells which."""
    tapes = strategies.binary(min_size=TAPE_LENGTH, max_size=TAPE_LENGTH)
    return tapes.map(lambda choices: Programs(Tape(choices), level, strict).program())


@dataclass
class Batch:
    cases: list[Case] = field(default_factory=list)
    thrown_away: int = 0


def generate(bounds: Bounds, count: int, seed: int, progress: Progress = silently) -> Batch:
    """`count` different cases. At the check stage, an ill-typed one follows its well-typed twin."""
    batch, texts = Batch(), set[str]()

    class Enough(BaseException):
        """Not an Exception, or hypothesis would take it for a failure, and replay it."""

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=10 * count + 100,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(programs(bounds.level, bounds.strict))
    def collect(program: Program) -> None:
        if (case := bounds.case(program)) is None or case.text in texts:
            batch.thrown_away += 1
            return
        texts.add(case.text)
        batch.cases += [case, *_spoilt(case, bounds)]
        progress("generating", min(len(batch.cases), count), count)
        if len(batch.cases) >= count:
            raise Enough

    with _scratch_home(), suppress(Enough):
        collect()
    del batch.cases[count:]
    return batch


def _spoilt(twin: Case, bounds: Bounds) -> list[Case]:
    tape = Tape(shake_128(twin.text.encode()).digest(4 * _MUTATION_TRIES))
    for _ in range(_MUTATION_TRIES if bounds.stage == "check" else 0):
        case = bounds.case(mutated(twin.program, tape))
        if case and case.expected == REFUSED:
            return [replace(case, twin=twin)]
    return []


@contextmanager
def _scratch_home() -> Iterator[None]:
    """Left alone, hypothesis keeps a cache in the working folder."""
    with TemporaryDirectory(prefix="denot-") as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)

"""A seeded batch of generated cases."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from hashlib import shake_128
from random import Random

from denot.generation.commands import Programs
from denot.generation.mutation import mutated
from denot.generation.tape import TAPE_LENGTH, Tape
from denot.oracle.implementation.behaviour import REFUSED, Stage
from denot.oracle.implementation.subject import Progress, silently
from denot.oracle.suite.case import Case
from denot.oracle.suite.fairness import case_of
from denot.oracle.suite.terms import Terms
from denot.syntax.levels import Level, includes
from denot.syntax.tree import Program
from denot.typecheck.rules import type_error

_MUTATION_TRIES = 6
_CHOOSINESS = 3


@dataclass(frozen=True)
class Bounds:
    """What a generated program must keep to. `lacking` has the ids of what to leave out."""

    stage: Stage = "run"
    level: Level = "aps3"
    strict: bool = False
    lacking: frozenset[str] = frozenset()

    def case(self, program: Program) -> Case | None:
        case = case_of(program, self.stage, level=self.level)
        terms = Terms(self.level, declares_vectors="vector-variable" not in self.lacking)
        if not case or not includes(self.level, case.level):
            return None
        # APS1 lets SET on a constant through, and APS1a does not: neither is held against anyone.
        if self.level.startswith("aps1") and case.expected != REFUSED and type_error(program):
            return None
        return case if self.strict or not terms.is_strict(case) else None


@dataclass
class Batch:
    cases: list[Case] = field(default_factory=list)
    thrown_away: int = 0


def generate(
    bounds: Bounds,
    count: int,
    seed: int,
    progress: Progress = silently,
    is_unwanted: Callable[[Case], bool] = lambda case: False,
) -> Batch:
    """`count` different cases. At the check stage, an ill-typed one follows its well-typed twin.

    An unwanted case is kept only once too many have been thrown away.
    """
    batch, texts, chance = Batch(), set[str](), Random(seed)
    while len(batch.cases) < count and batch.thrown_away < 10 * count + 100:
        tape = Tape(chance.randbytes(TAPE_LENGTH))
        case = bounds.case(Programs(tape, bounds.level, bounds.strict, bounds.lacking).program())
        can_choose = batch.thrown_away < _CHOOSINESS * count
        if case is None or case.text in texts or (can_choose and is_unwanted(case)):
            batch.thrown_away += 1
            continue
        texts.add(case.text)
        case = replace(case, name=f"generated-{seed}-{len(batch.cases) + 1}")
        batch.cases += [case, *_spoilt(case, bounds)]
        progress("generating", min(len(batch.cases), count), count)
    del batch.cases[count:]
    return batch


def _spoilt(twin: Case, bounds: Bounds) -> list[Case]:
    tape = Tape(shake_128(twin.text.encode()).digest(4 * _MUTATION_TRIES))
    for _ in range(_MUTATION_TRIES if bounds.stage == "check" else 0):
        case = bounds.case(mutated(twin.program, tape))
        if case and case.expected == REFUSED:
            return [replace(case, name=f"{twin.name}-ill-typed", twin=twin)]
    return []

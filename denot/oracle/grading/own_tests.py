"""What a student's own test programs reach: the rules, and the known mistakes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from denot.generation.reductions import SMALL_BUDGET
from denot.kernel.variants import combined
from denot.oracle.implementation.behaviour import STAGES, Stage
from denot.oracle.mistakes.catalogue import MODELLED
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.suite.case import Case, Skip
from denot.oracle.suite.coverage import RuleId, mistakes_caught, rules_at, rules_used
from denot.oracle.suite.own_programs import own_case
from denot.oracle.suite.predictions import behaviour
from denot.oracle.suite.terms import Terms
from denot.oracle.suite.written import cases_for
from denot.syntax.levels import Level, includes
from denot.syntax.printer import show


def cases_of(
    content: bytes, path: str, level: Level, stages: Sequence[Stage] = STAGES
) -> list[Case] | Skip:
    """A case for each stage that the program can test. Comments are allowed at every level."""
    found = [own_case(content, path, stage, level) for stage in stages]
    if all(isinstance(each, Skip) and each.level is None for each in found):
        found = [own_case(content, path, stage, None) for stage in stages]
    # Students' lexers know no comment, and few know every kind of space.
    cases = [replace(each, text=show(each.program)) for each in found if isinstance(each, Case)]
    if cases and not includes(level, cases[0].level):
        return Skip(path, None, f"use what {level} lacks")
    return cases or next(each for each in found if isinstance(each, Skip))


@dataclass(frozen=True)
class Coverage:
    cases: Sequence[Case]
    level: Level

    @cached_property
    def rules(self) -> dict[RuleId, Level]:
        return {r: at for stage in STAGES for r, at in rules_at(stage, self.level).items()}

    @cached_property
    def reached(self) -> list[RuleId]:
        used = {rule for case in self.cases for rule in rules_used(case, self.level)}
        return [rule for rule in self.rules if rule in used]

    @property
    def missed(self) -> list[RuleId]:
        return [rule for rule in self.rules if rule not in self.reached]

    @property
    def share(self) -> float:
        return len(self.reached) / len(self.rules)

    @cached_property
    def caught(self) -> list[Mistake]:
        return _caught_by(self.cases)

    @cached_property
    def uncaught(self) -> list[Mistake]:
        """Only the mistakes that can be made at this level, where the course has a rule."""
        terms = Terms(self.level)
        suite = [c for s in STAGES for c in cases_for(s, self.level) if not terms.excuse(c)]
        others = [mistake for mistake in MODELLED if mistake not in self.caught]
        return _caught_by(suite, others)


def _caught_by(cases: Iterable[Case], among: Sequence[Mistake] = MODELLED) -> list[Mistake]:
    caught: set[Mistake] = set()
    for case in sorted(map(_with_a_close_limit, cases), key=lambda case: case.max_steps):
        caught.update(mistakes_caught(case, [each for each in among if each not in caught]))
    return [mistake for mistake in among if mistake in caught]


def _with_a_close_limit(case: Case) -> Case:
    """Many mistakes make a program endless, and each of those runs would use up the whole limit."""
    for steps in (SMALL_BUDGET * 4**n for n in range(5)):
        limited = replace(case, max_steps=steps)
        if steps < case.max_steps and behaviour(limited, combined()) == case.expected:
            return replace(case, max_steps=4 * steps)
    return case


def share_reached(programs: Iterable[bytes], level: Level) -> float:
    """A program counts for nothing if it uses a higher level, or does not parse."""
    found = [cases_of(content, "sample", level) for content in programs]
    return Coverage([c for each in found if not isinstance(each, Skip) for c in each], level).share

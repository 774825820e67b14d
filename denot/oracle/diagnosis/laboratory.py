"""Trying an implementation on programs near a given one. Every budget is a count."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from itertools import chain, islice

from toolz import partition_all, unique

from denot.generation.editing import copied
from denot.generation.reductions import SMALL_BUDGET, Reductions
from denot.generation.shrinker import shrink
from denot.oracle.diagnosis.rewrites import freshened, rewrites, with_distinct_numbers
from denot.oracle.diagnosis.symptoms import symptom
from denot.oracle.diagnosis.traits import Profile, profile
from denot.oracle.implementation.subject import Subject
from denot.oracle.suite.case import Case
from denot.oracle.suite.fairness import case_of
from denot.oracle.suite.terms import Terms
from denot.syntax import tree
from denot.syntax.levels import includes
from denot.syntax.printer import show
from denot.syntax.tree import Program
from denot.typecheck.rules import rules_of, type_error

# One shrinking ends after so many runs, timeouts among them, or programs looked at.
_RUNS_TO_SHRINK, _TIMEOUTS_TO_SHRINK, _CANDIDATES, _LONG_CANDIDATES = 100, 4, 1_500, 12
_NEIGHBOURS = 80
# This does not follow the number of jobs, or the report would.
_RUN_TOGETHER = 2
_NO_CELL = "(alloc 0)"


@dataclass
class Laboratory:
    """A program for which `is_spoilt` holds would fail for a known reason, and is not tried.

    No experiment starts once the implementation has been given `most_programs` programs.
    """

    subject: Subject
    terms: Terms
    is_spoilt: Callable[[Case], bool]
    most_programs: int
    tried: list[Case] = field(default_factory=list)

    @property
    def runs_left(self) -> int:
        return max(self.most_programs - self.subject.programs, 0)

    def profile(self, case: Case) -> Profile:
        return profile(case, self.terms.level)

    def shrunk(self, start: Case) -> Case:
        """A smaller program, on which the implementation says and does the same."""
        if start.shorter:
            return start
        wanted, fault, first = (
            symptom(self.subject, start),
            self._type_fault(start),
            len(self.tried),
        )
        looked_at = iter(range(_LONG_CANDIDATES if self.profile(start).is_long else _CANDIDATES))

        def can_go_on() -> bool:
            tried = self.tried[first:]
            timeouts = sum(bool(self.subject.respelt(case).run.cut) for case in tried)
            return len(tried) < _RUNS_TO_SHRINK and timeouts < _TIMEOUTS_TO_SHRINK

        def candidates(programs: Iterable[Program]) -> Iterator[Case]:
            for program, _ in zip(programs, looked_at, strict=False):
                case = self.case(program, start)
                if not case or case.expected.kind != start.expected.kind:
                    continue
                if not can_go_on():
                    return
                if self._type_fault(case) == fault and not self.is_spoilt(case):
                    yield case

        def first_failing(programs: Iterable[Program]) -> Case | None:
            failing = filter(self.subject.fails, self.run(candidates(programs)))
            return next((case for case in failing if symptom(self.subject, case) == wanted), None)

        return shrink(start, first_failing)

    def renumbered(self, small: Case) -> Case:
        """With numbers that cannot coincide, unless the failure needs the ones that it has."""
        if self.profile(small).is_long:
            return small
        its = symptom(self.subject, small)
        made = [self.case(program, small) for program in with_distinct_numbers(small.program)]
        alike = [case for case in made if case and case.expected.kind == small.expected.kind]
        tried = self.run([case for case in alike if not self.is_spoilt(case)])
        return next(
            (c for c in tried if self.subject.fails(c) and symptom(self.subject, c) == its), small
        )

    def neighbours(self, case: Case) -> list[Case]:
        """Programs one edit away, the nearest first. None has a type error of its own."""
        if case.shorter:
            return [case.shorter]
        reductions, fault = Reductions(case.program), self._type_fault(case)
        smaller = (program for node in reductions.nodes for program in reductions.at(node))
        programs = unique(chain([case.program], rewrites(case.program), smaller), key=show)
        most = _LONG_CANDIDATES if self.profile(case).is_long else _NEIGHBOURS
        made = (self.case(program, case) for program in islice(programs, 1, most))
        others = [
            other
            for other in filter(None, made)
            if other.must_succeed
            or (other.expected, self._type_fault(other)) == (case.expected, fault)
        ]
        words = case.text.split()

        def distance(other: Case) -> tuple[int, float]:
            lost = self.profile(case).traits.keys() - self.profile(other).traits.keys()
            likeness = SequenceMatcher(None, words, other.text.split(), False).ratio()
            return sum(trait.is_plain for trait in lost), -likeness

        return sorted([other for other in others if not self.is_spoilt(other)], key=distance)

    def fresh(self, case: Case) -> Iterator[Case]:
        """The same program with other names and numbers."""
        made = filter(None, (self.case(program, case) for program in freshened(case.program)))
        return (other for other in made if other.expected.kind == case.expected.kind)

    def run(self, cases: Iterable[Case]) -> Iterator[Case]:
        """Each case once it has been run, for as long as the budget lasts."""
        for batch in partition_all(_RUN_TOGETHER, cases):
            if not self.runs_left:
                return
            self.subject.ask(batch)
            self.tried += batch
            yield from batch

    def case(self, program: Program, start: Case) -> Case | None:
        """A case for `program`, if the implementation is held to it as it is to `start`."""
        program, level = copied(program), self.terms.level
        if not all(map(_is_grammatical, tree.walk(program))):
            return None
        # It is well typed, but a reader would take it for the fault.
        if _NO_CELL in show(program) and _NO_CELL not in start.text:
            return None
        is_long = start.max_steps > SMALL_BUDGET
        case = case_of(program, start.stage, "experiment", True, level)
        case = case or (
            case_of(program, start.stage, "experiment", False, level) if is_long else None
        )
        terms = replace(self.terms, strict=self.terms.is_strict(start))
        if not case or not includes(level, case.level):
            return None
        if terms.excuse(case if case.must_succeed else replace(case, twin=start.twin)):
            return None
        if case.expected.kind == "accepted":
            # One command often checks a program and then runs it.
            run = case_of(program, "run", is_small=not is_long)
            return case if (run and run.must_succeed) or start.path else None
        # APS1 lets SET on a constant through, and APS1a does not.
        is_in_the_hole = level.startswith("aps1") and case.expected.kind != "refused"
        return None if is_in_the_hole and type_error(program) else case

    def _type_fault(self, case: Case) -> tuple[str | None, str] | None:
        is_ill_typed = case.expected.kind == "refused"
        error = type_error(case.program, rules_of(self.terms.level)) if is_ill_typed else None
        return (error.rule, error.kind) if error else None


def _is_grammatical(node: tree.Phrase) -> bool:
    """An edit may give a tree that no text has."""
    match node:
        case tree.Call(function, arguments) | tree.Application(function, arguments):
            is_named = isinstance(function, tree.Name) or isinstance(node, tree.Application)
            return is_named and bool(arguments) and not isinstance(function, tree.Address)
        case tree.Block(commands):
            returns_early = any(isinstance(command, tree.Return) for command in commands[:-1])
            return (
                bool(commands)
                and not returns_early
                and not isinstance(commands[-1], tree.Definition)
            )
        case tree.Fun() | tree.Abstraction() if tree.VarParameter in map(type, node.parameters):
            return False
    return not any(isinstance(child, tree.Address) for child in tree.children(node))

"""Asking an implementation about programs near one that it fails on, within a budget."""

import re
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from itertools import chain, islice, takewhile

from toolz import partition_all, unique

from denot.generation.editing import copied
from denot.generation.reductions import SMALL_BUDGET, Reductions
from denot.generation.shrinker import shrink
from denot.oracle.diagnosis.rewrites import rewrites
from denot.oracle.diagnosis.symptoms import symptom
from denot.oracle.diagnosis.traits import Trait, traits, typing_of
from denot.oracle.implementation.runner import cores
from denot.oracle.implementation.subject import Subject
from denot.oracle.suite.case import Case
from denot.oracle.suite.fairness import case_of
from denot.oracle.suite.terms import Terms
from denot.syntax import tree
from denot.syntax.levels import includes
from denot.syntax.printer import show
from denot.syntax.scopes import Scopes
from denot.syntax.tree import Program
from denot.typecheck.rules import type_error

SECONDS_TO_SHRINK, RUNS_TO_SHRINK = 5.0, 120
_SECONDS_TO_LOOK_AROUND, _NEAREST_RUN, _WIDEST_BATCH = 1.0, 20, 8
_UNREACHED, _NO_CELL = 4, "(alloc 0)"
_PARTICULARS = re.compile(r"`[^`]*`|\b(?:int|bool|void|vec|ref|t|\d+)\b|[()*]|->")


@dataclass
class Laboratory:
    """A program for which `is_spoilt` holds would fail for a known reason, and is never run."""

    subject: Subject
    terms: Terms
    is_spoilt: Callable[[Case], bool] = lambda case: False
    tried: list[Case] = field(default_factory=list)

    def shrunk(self, start: Case) -> Case:
        """A smaller program, on which the implementation says and does the same."""
        wanted, fault = symptom(self.subject, start), _type_fault(start)
        deadline, last_run = (
            time.monotonic() + SECONDS_TO_SHRINK,
            self.subject.runs + RUNS_TO_SHRINK,
        )

        def first_failing(programs: Iterable[Program]) -> Case | None:
            def candidates() -> Iterator[Case]:
                for program in programs:
                    if time.monotonic() > deadline or self.subject.runs >= last_run:
                        return
                    case = self._case(program, start)
                    is_alike = case and case.expected.kind == start.expected.kind
                    if (
                        case
                        and is_alike
                        and _type_fault(case) == fault
                        and not self.is_spoilt(case)
                    ):
                        yield case

            failing = (case for case in self._run(candidates()) if self.subject.fails(case))
            return next((case for case in failing if symptom(self.subject, case) == wanted), None)

        return shrink(start, first_failing)

    def around(self, case: Case) -> Iterator[Case]:
        """Programs one step away. None has a type fault of its own."""
        reductions, fault = Reductions(case.program), _type_fault(case)
        smaller = (program for node in reductions.nodes for program in reductions.at(node))
        programs = unique(chain([case.program], rewrites(case.program), smaller), key=show)
        deadline = time.thread_time() + _SECONDS_TO_LOOK_AROUND
        in_time = takewhile(lambda _: time.thread_time() < deadline, islice(programs, 1, None))
        made = filter(None, (self._case(program, case) for program in in_time))
        return (other for other in made if _type_fault(other) in ([], fault))

    def nearest_that_works(
        self, case: Case, without: frozenset[Trait] | None = None
    ) -> Case | None:
        """Failing neighbours are also kept in `tried`: they show how far the cause reaches."""
        # A program that must fail may do so by luck, unless the example is of that kind too.
        others = [o for o in self.around(case) if o.must_succeed or o.expected == case.expected]
        is_wrong_output = self.subject.respelt(case).behaviour.kind == "output"
        others = [other for other in others if not self.is_spoilt(other)]
        others = [other for other in others if not (without and without <= traits(other))]
        others.sort(key=lambda other: _distance(case, other, is_wrong_output))
        # Most of the nearest keep the cause. After a few of those, only some of the rest are run.
        rest = others[_NEAREST_RUN:]
        tried = self._run([*others[:_NEAREST_RUN], *rest[:: 1 + len(rest) // _NEAREST_RUN]])
        return next((other for other in tried if not self.subject.fails(other)), None)

    def _run(self, cases: Iterable[Case]) -> Iterator[Case]:
        batch: Sequence[Case]
        for batch in partition_all(min(self.subject.adapter.jobs or cores(), _WIDEST_BATCH), cases):
            self.subject.ask(batch)
            for case in batch:
                self.tried.append(case)
                yield case

    def _case(self, program: Program, start: Case) -> Case | None:
        """If the implementation is held to it, as it is to `start`."""
        program, is_small = copied(program), start.max_steps == SMALL_BUDGET
        if not all(map(_is_grammatical, tree.walk(program))):
            return None
        # It is well typed, but a reader would take it for the fault.
        if _NO_CELL in show(program) and _NO_CELL not in start.text:
            return None
        case = case_of(program, start.stage, "experiment", is_small, self.terms.level)
        terms = replace(self.terms, strict=self.terms.is_strict(start))
        if not case or not includes(terms.level, case.level) or terms.excuse(case):
            return None
        # APS1 lets SET on a constant through, and APS1a does not.
        is_in_the_hole = terms.level.startswith("aps1") and case.expected.kind != "refused"
        return None if is_in_the_hole and type_error(program) else case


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


def _type_fault(case: Case) -> list[tuple[str | None, str]]:
    """Each rule that it breaks and how, whatever the names and types at stake."""
    faults = typing_of(case.program).faults if case.expected.kind == "refused" else []
    return [
        (fault.rule, " ".join(_PARTICULARS.sub(" ", fault.message).split())) for fault in faults
    ]


def _distance(case: Case, other: Case, is_wrong_output: bool) -> float:
    """What is lost counts most: a program that leaves the fault unreached tells little."""
    lost = sum(
        (_UNREACHED if trait._replace(is_reached=False) in traits(other) else 1) / trait.detail
        for trait in traits(case) - traits(other)
    )
    gained = sum(1 / trait.detail for trait in traits(other) - traits(case))
    likeness = SequenceMatcher(None, case.text.split(), other.text.split(), False).ratio()
    changes = (other.expected != case.expected) + 1.5 * (other.expected.kind != case.expected.kind)
    changes += 2 * max(_unused(other) - _unused(case), 0)
    # With other numbers, a wrong value may just happen to be the right one.
    is_renumbered = re.sub(r"-?\d+", "", case.text) == re.sub(r"-?\d+", "", other.text)
    return (
        lost
        + gained / 4
        + 3 * (1 - likeness)
        + 2 * changes
        + 8 * (is_renumbered and is_wrong_output)
    )


def _unused(case: Case) -> int:
    scopes = Scopes(case.program)
    uses = [use for use in tree.walk(case.program) if isinstance(use, tree.Name | tree.Variable)]
    used = {id(scopes.binder(use)) for use in uses}
    return sum(id(definition) not in used for definition in case.roles.get("definition", ()))

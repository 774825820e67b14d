"""The rules that a case tests, and the mistakes that it would catch."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from denot.engine.settings import Settings
from denot.kernel.judgement import Judgement
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.mistakes.catalogue import MODELLED
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.suite.case import Case
from denot.oracle.suite.predictions import predicted
from denot.oracle.suite.written import written_cases
from denot.rules.phrases import Argument
from denot.syntax import tree
from denot.syntax.levels import Level, includes, rung
from denot.teaching.derivation.evaluation import trace_evaluation
from denot.teaching.derivation.trace import Trace
from denot.teaching.derivation.typing import trace_typing

# Of a long run, only the beginning is derived.
_STEPS_DERIVED, _STEPS_OF_A_LONG_CASE = 5_000, 20
_JUDGEMENTS: dict[type[tree.Phrase], str] = {
    tree.Address: "argument",
    Argument: "argument",
    tree.Expr: "expression",
    tree.Place: "place",
    tree.Definition: "definition",
    tree.Statement: "statement",
    tree.Block: "block",
    tree.Program: "program",
}


class RuleId(NamedTuple):
    """A name is not enough: `if` and `IF` both have a rule IF1."""

    stage: Stage
    judgement: str
    name: str


def derivation(case: Case, level: Level) -> Trace:
    derive = trace_typing if case.stage == "check" else trace_evaluation
    most = _STEPS_OF_A_LONG_CASE if case.shorter else _STEPS_DERIVED
    return derive(case.program, Settings(level=level, max_steps=most))


def steps(trace: Trace, stage: Stage) -> Iterator[tuple[Judgement, RuleId | None]]:
    """Each judgement with its rule. Where no rule applies, it is the one that the error names."""
    for judgement in trace.root.walk():
        rule = trace.book.rule_of(judgement)
        name = rule.name if rule else trace.error and trace.error.rule
        kinds = (word for kind, word in _JUDGEMENTS.items() if isinstance(judgement.phrase, kind))
        yield judgement, RuleId(stage, next(kinds, "commands"), name) if name else None


_used: WeakKeyDictionary[Case, dict[Level, frozenset[RuleId]]] = WeakKeyDictionary()


def rules_used(case: Case, level: Level) -> frozenset[RuleId]:
    """The rules in the derivation of `case`, under the names that they have at `level`."""
    known = _used.setdefault(case, {})
    if level not in known:
        known[level] = frozenset(r for _, r in steps(derivation(case, level), case.stage) if r)
    return known[level]


@cache
def rules_at(stage: Stage, level: Level) -> dict[RuleId, Level]:
    """All the rules of `level`, each with the first level whose programs need it."""
    found: dict[RuleId, Level] = {}
    for case in sorted(written_cases(stage), key=lambda case: rung(case.level)):
        if case.must_succeed and not case.shorter and includes(level, case.level):
            found |= {r: case.level for r in sorted(rules_used(case, level)) if r not in found}
    return found


def mistakes_caught(case: Case, among: Sequence[Mistake] = MODELLED) -> list[Mistake]:
    """Those with which an implementation would fail `case`, made everywhere or in one place."""
    return [
        mistake
        for mistake in among
        if mistake.stage == case.stage
        and any(
            predicted(case, faults) != case.expected
            for faults in (mistake.faults, *[[fault] for fault in mistake.faults])
        )
    ]

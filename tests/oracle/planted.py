"""Stand-ins for students' implementations, which run in this process."""

import re
from functools import cache

import denot
from denot.kernel.variants import around, combined
from denot.oracle.diagnosis.examination import Examination, examine
from denot.oracle.fuzzing.search import search
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import ERROR, Run
from denot.oracle.implementation.subject import silently
from denot.oracle.mistakes.catalogue import MISTAKE_OF
from denot.oracle.report.findings import Report
from denot.oracle.suite import predictions as model
from denot.oracle.suite.fairness import case_of
from denot.oracle.suite.terms import Terms
from denot.oracle.suite.written import cases_for
from denot.semantics.equations import ρ0
from denot.semantics.primitives import binary
from denot.syntax import tree

FAULTS = {fault.name: fault for fault in MISTAKE_OF}
UNREADABLE = Run("", "Fatal error: exception Parsing.Parse_error\n", 2)
HANGS = Run(exit_code=None, cut="timeout")


def crash(message):
    return Run("", f"Fatal error: exception Failure({message!r})\n", 2)


def faults(*patterns):
    found = [[f for name, f in FAULTS.items() if re.fullmatch(p, name)] for p in patterns]
    assert all(found), patterns
    return [fault for some in found for fault in some]


@cache
def suite(stage):
    """Its cases remember what each model predicts, so they are worth sharing."""
    return {case.text: case for case in cases_for(stage, "aps3")}


@cache
def read(text, stage):
    if case := suite(stage).get(text.strip()):
        return case
    program = denot.parse(text).value_or(None)
    return program and (
        case_of(program, stage) or case_of(program, stage, is_small=False) or "ill typed"
    )


class Planted:
    """The equations under some faults or a variant.

    `quirk` is given the file and the usual run, and may give another. `dialect` gives the course's
    spelling of a file, or None where its grammar would refuse it.
    """

    def __init__(self, *faults, variant=None, quirk=None, dialect=str):
        self.faults, self.variant, self.quirk, self.dialect = faults, variant, quirk, dialect
        self.runs = 0

    def run(self, adapter, texts):
        self.runs += len(texts)
        for text in texts:
            usual = self._usual(self.dialect(text), adapter.stage)
            yield (self.quirk and self.quirk(text, usual)) or usual

    def _usual(self, text, stage):
        if not (case := text and read(text, stage)):
            return UNREADABLE
        if case == "ill typed":
            return crash("unbound")
        seen = self.behaviour(case)
        if seen.kind in ("output", "accepted"):
            return Run("".join(f"{n}\n" for n in seen.output))
        if seen.kind == "refused":
            return Run("", "ERROR: goal failed\n", 1)
        return HANGS if seen.kind == "timeout" else crash("no rule" if seen == ERROR else "stuck")

    def behaviour(self, case):
        if not self.variant:
            return model.predicted(case, self.faults)
        if case.shorter:
            is_right = self.behaviour(case.shorter) == case.shorter.expected
            return case.expected if is_right else ERROR
        return model.behaviour(
            case, combined(model.variant_of(case.roles, self.faults), self.variant)
        )


def with_primitive(name, π):
    @around(tree.Name)
    def variant(equation, sem, e):
        named = equation(sem, e)
        wrong = binary(name, π)
        return lambda ρ: lambda σ: (wrong, σ) if ρ.bindings.get(e.name) is ρ0[name] else named(ρ)(σ)

    return variant


def tested(implementation, stage="run", cases=None, flags=None, **terms):
    adapter = Adapter(("stand-in",), stage, **flags or {})
    return Report([examine(implementation, adapter, Terms(**terms), cases)])


def fuzzed(implementation, stage="run", count=150, seed=7, **terms):
    examination = Examination(
        implementation, Adapter(("stand-in",), stage), Terms(**terms), silently
    )
    search(examination, count, seed)
    return Report([examination.report()])


tested.__test__ = False


def named(report):
    return {finding.id for finding in report.findings}

"""Implementations that run in this process: the equations under some variants."""

from denot.oracle.implementation.behaviour import Observation
from denot.oracle.mistakes import model
from denot.oracle.mistakes.catalogue import MISTAKES

BY_ID = {mistake.id: mistake for mistake in MISTAKES}


class Planted:
    def __init__(self, *mistakes, fault=None):
        self.variant = fault or model.variant_of(mistakes)

    def behaviour(self, case):
        return model.behaviour(case.program, case.stage, self.variant, 2 * case.max_steps)

    def observe(self, cases, timeout=None):
        return (Observation(self.behaviour(case)) for case in cases)


def named(report):
    return {finding.mistake.id if finding.mistake else None for finding in report.findings}

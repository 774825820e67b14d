"""Whether runs disturb each other, and whether a second run answers as the first did."""

from collections.abc import Sequence
from dataclasses import replace

from toolz import groupby, interleave

from denot.oracle.diagnosis.symptoms import symptom
from denot.oracle.implementation.behaviour import Behaviour
from denot.oracle.implementation.subject import Subject
from denot.oracle.suite.case import Case

_TRIED_TOGETHER, _RUN_AGAIN, _ROUNDS = 12, 30, 4


def gather(subject: Subject, cases: Sequence[Case], activity: str) -> dict[Case, Behaviour]:
    """Run `cases`, one at a time if they must be. Gives what unsteady ones did another time."""
    if _may_fall_back(subject) and not subject.has_asked and _samples_change(subject):
        subject.adapt(replace(subject.adapter, jobs=1))
    subject.ask(cases, activity)
    subject.ask_as_written(cases, activity)
    subject.read_more_finely(cases)
    by_symptom = groupby(lambda case: symptom(subject, case), filter(subject.fails, cases))
    # A timeout has been run again already.
    failures = [c for c in interleave(by_symptom.values()) if not subject.respelt(c).run.cut]
    # Of a few failures, each is run several times: one may well fail twice by chance.
    if not (unsteady := _changed(subject, (failures * _ROUNDS)[:_RUN_AGAIN])):
        return {}
    if _may_fall_back(subject):
        subject.adapt(replace(subject.adapter, jobs=1))
        subject.forget()
        return gather(subject, cases, activity)
    for _ in range(_ROUNDS):
        unsteady |= _changed(subject, [case for case in failures if case not in unsteady])
    return unsteady


def _may_fall_back(subject: Subject) -> bool:
    return subject.adapter.jobs is None


def _samples_change(subject: Subject) -> bool:
    """The samples were run alone. Neighbours among them echo different numbers, or none."""
    surface, read = subject.surface, subject.adapter.read
    samples = [*interleave([surface.samples[::-1], surface.commonplace * _TRIED_TOGETHER])]
    samples = [sample for sample in samples if not sample.run.cut][:_TRIED_TOGETHER]
    again = list(subject.fresh_runs(subject.adapter, [sample.text for sample in samples]))
    return any(read(run) != read(sample.run) for run, sample in zip(again, samples, strict=True))


def _changed(subject: Subject, cases: Sequence[Case]) -> dict[Case, Behaviour]:
    alone, read = replace(subject.adapter, jobs=1), subject.adapter.read
    again = subject.fresh_runs(alone, [subject.text(case) for case in cases])
    return {
        case: read(run)
        for case, run in zip(cases, again, strict=True)
        if not run.cut and read(run) != read(subject.respelt(case).run)
    }

"""The constructs on which an implementation gives up wherever they stand."""

from collections.abc import Iterator, Sequence
from itertools import islice

from denot.oracle.diagnosis.laboratory import Laboratory
from denot.oracle.implementation.spellings import PROBES
from denot.oracle.implementation.subject import Subject
from denot.oracle.suite.case import Case
from denot.oracle.suite.constructs import CONSTRUCTS, Construct
from denot.oracle.suite.witnesses import parsed_case
from denot.syntax.levels import includes


def missing(laboratory: Laboratory, cases: Sequence[Case]) -> Iterator[Construct]:
    """The widest first. One that only comes with those before it is not named."""
    subject, level = laboratory.subject, laboratory.terms.level
    stage, telling = subject.adapter.stage, [case for case in cases if case.must_succeed]
    probes = [parsed_case(probe.text, stage) for probe in PROBES if includes(level, probe.level)]
    users = {
        construct: [case for case in telling if construct.is_in(case)]
        for construct in CONSTRUCTS.values()
        if _all_give_up(subject, construct, [*cases, *probes])
    }
    while users:
        widest = max(users, key=lambda construct: len(users[construct]))
        if len(left := users.pop(widest)) < 2:
            return
        # Its programs may all need something else, and that may be what is broken.
        if widest.is_in(laboratory.shrunk(min(left, key=lambda case: case.tokens))):
            yield widest
            users = {each: [c for c in its if c not in left] for each, its in users.items()}


def _all_give_up(subject: Subject, construct: Construct, cases: Sequence[Case]) -> bool:
    users = list(filter(construct.is_in, cases))
    others = (case for case in users if not _gives_up(subject, case))
    return not any(islice(others, int(len(users) * construct.leeway), None))


def _gives_up(subject: Subject, case: Case) -> bool:
    seen = subject.respelt(case).behaviour
    if case.expected.kind == "error":
        return True
    # A checker that accepts the construct where it is wrong does have a rule for it.
    if not case.must_succeed:
        return seen.kind != "accepted"
    return seen != case.expected and seen.kind != "timeout" and not seen.output

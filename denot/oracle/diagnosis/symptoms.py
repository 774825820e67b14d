"""What an implementation said and did on a program, without what belongs to that program alone."""

import re
from typing import NamedTuple

from denot.oracle.implementation.behaviour import Kind, Stage
from denot.oracle.implementation.subject import Subject
from denot.oracle.suite.case import Case

# A place in a source file tells two crashes apart, so its numbers are kept.
_PARTICULAR = re.compile(r"""(\.\w{1,4}"?[,:] ?(?:line )?\d+)|-?\d+|\b[A-Za-z][A-Za-z0-9]*\b""")
_COMPLAINT = re.compile(r"(?i)err(or|eur)|exception|fatal|fail")
_LINES_COMPARED = 3


class Symptom(NamedTuple):
    """`message` is empty unless it says more than most failures do."""

    expected: Kind
    seen: Kind
    message: str = ""

    @property
    def is_distinctive(self) -> bool:
        """Failures with such a symptom are taken to have one cause."""
        return bool(self.message) or self.seen in ("timeout", "flood", "signal")


def symptom(subject: Subject, case: Case) -> Symptom:
    seen = subject.respelt(case)
    kinds = case.expected.kind, seen.behaviour.kind
    if seen.behaviour.kind not in ("error", "refused"):
        return Symptom(*kinds)
    message = _complaint(seen.said, seen.text, case.stage)
    usual = [
        _complaint(subject.said(s.run), s.text, case.stage) for s in subject.surface.commonplace
    ]
    return Symptom(*kinds, "" if message in usual else message)


def _complaint(said: str, program: str, stage: Stage) -> str:
    """The lines that speak of an error, among any others, with names and numbers blanked."""
    names = set(re.findall(r"[A-Za-z][A-Za-z0-9]*", program))

    def blank(found: re.Match[str]) -> str:
        # A word of one letter is blanked everywhere, since it may be a name in one program only.
        is_kept = found[1] or (found[0][1:].isalpha() and found[0] not in names)
        return found[0] if is_kept else "_"

    lines = [line for line in said.splitlines() if re.search(r"[^\W\d]", line)]
    complaints = list(filter(_COMPLAINT.search, lines)) or (lines[-1:] if stage == "run" else [])
    return _PARTICULAR.sub(blank, "\n".join(complaints[-_LINES_COMPARED:]))

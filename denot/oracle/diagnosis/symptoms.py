"""What an implementation said and did on a program, without what belongs to that program alone."""

import re
from typing import Literal, NamedTuple

from denot.oracle.implementation.behaviour import Kind, Stage
from denot.oracle.implementation.subject import Subject
from denot.oracle.suite.case import Case

# A place in a source file tells two crashes apart, so its numbers are kept.
_PARTICULAR = re.compile(r"""(\.ml\w?"?[,:] ?(?:line )?\d+)|-?\d+|\b[A-Za-z][A-Za-z0-9]*\b""")
_COMPLAINT = re.compile(r"(?i)err(or|eur)|exception|fatal|fail")
_SYNTAX = re.compile(
    r"(?i)syntax|pars(e|er|ing)[ _.]?error|lex(ing|ical|er)|(illegal|unexp\w+) char"
)
_NO_ROOM = re.compile(r"(?i)stack|overflow|recursion|memory|heap|segmentation")
_OF_PROLOG = re.compile(r"(ERROR|Warning):|.*syntax_error\(")
_LINES_COMPARED = 3
Reader = Literal["parser", "prolog"]


class Symptom(NamedTuple):
    """`message` is empty unless it says more than most failures do.

    `unread_by` is set after a syntax error, which is evidence about the syntax and nothing else.
    """

    expected: Kind
    seen: Kind
    message: str = ""
    unread_by: Reader | None = None


def symptom(subject: Subject, case: Case) -> Symptom:
    seen = subject.respelt(case)
    kinds = case.expected.kind, seen.behaviour.kind
    if seen.behaviour.kind == "accepted" or seen.behaviour.output or seen.run.cut:
        return Symptom(*kinds)
    message = _complaint(seen.said, seen.text, case.stage)
    usual = [
        _complaint(subject.said(s.run), s.text, case.stage) for s in subject.surface.commonplace
    ]
    if reader := _reader(seen.said):
        return Symptom(*kinds, unread_by=reader)
    if message and message == usual[0] and message not in usual[1:]:
        return Symptom(*kinds, unread_by="parser")
    return Symptom(*kinds, str(seen.run.stopped_at or ("" if message in usual else message)))


def ran_out_of_room(subject: Subject, case: Case) -> bool:
    """Whether an error is the way in which an endless run came to an end."""
    return bool(_NO_ROOM.search(subject.respelt(case).run.printed))


def shows_syntax_errors(subject: Subject) -> bool:
    """Whether a syntax error can be told from any other failure."""
    said = [subject.said(sample.run) for sample in subject.surface.commonplace]
    return _reader(said[0]) is not None and not any(map(_reader, said[1:]))


def _reader(said: str) -> Reader | None:
    lines = [line for line in said.splitlines() if _SYNTAX.search(line)]
    if not lines:
        return None
    return "prolog" if all(map(_OF_PROLOG.match, lines)) else "parser"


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

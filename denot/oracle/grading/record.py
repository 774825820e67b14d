"""What testing one submission gave. It is plain data, stored as NAME.json."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, TypeVar

from denot.oracle.implementation.behaviour import Stage
from denot.syntax.levels import Level

FORMAT = 1
Status = Literal["graded", "no-build", "no-start", "no-command"]
_STATUSES: tuple[Status, ...] = ("graded", "no-build", "no-start", "no-command")


@dataclass(frozen=True)
class Points:
    """What the first release marked on. `programs` is "all", "well typed" or "ill typed"."""

    programs: str
    earned: int
    possible: int


@dataclass(frozen=True)
class Count:
    """How many test cases of one kind fail for `cause`. With no cause, they pass."""

    cause: str | None
    must_succeed: bool
    number: int


@dataclass(frozen=True)
class Part:
    """A few rules that are marked together. The weights of one mark's parts add up to 1."""

    name: str
    weight: float
    cases: Sequence[Count]


@dataclass(frozen=True)
class Mark:
    """One stage of one level. `folder` is where it was tested, or first tried."""

    level: Level
    stage: Stage
    status: Status | Literal["no-folder"]
    folder: str | None = None
    points: Sequence[Points] = ()
    parts: Sequence[Part] = ()


@dataclass(frozen=True)
class Programs:
    """The teacher's own programs, at one stage. `failed` has the names of their files."""

    stage: Stage
    cases: Sequence[Count]
    failed: Sequence[str]


@dataclass(frozen=True)
class Trouble:
    """Why a folder could not be tested. Without a stage, the reason holds for both.

    `needs_review`: a person must look before the score can be a mark.
    """

    status: Status | Literal["out-of-time", "bad-file"]
    folder: str
    stage: Stage | None
    reason: str
    details: str = ""
    needs_review: bool = False


@dataclass(frozen=True)
class Section:
    """The levels that one folder was tested on. `report` is as `denot test --json` gives it.

    `page` is what the student's page shows of it, and is no part of the format.
    """

    folder: str
    levels: Sequence[Level]
    report: Mapping[str, Any]
    page: Mapping[str, Any]


@dataclass(frozen=True)
class Record:
    """`spellings` are ids, and `sources` is a digest of the code.

    `own_tests` is the share of the rules that the student's own programs reach. `earlier_score` is
    set on a record of an earlier run, which stands in until the submission is tested again.
    """

    submission: str
    marks: Sequence[Mark] = ()
    troubles: Sequence[Trouble] = ()
    notes: Sequence[str] = ()
    spellings: Sequence[str] = ()
    fingerprint: str | None = None
    sections: Sequence[Section] = ()
    programs: Sequence[Programs] = ()
    commit: str | None = None
    sources: str | None = None
    own_tests: float | None = None
    earlier_score: float | None = None

    @property
    def name(self) -> str:
        return readable(self.submission)

    @property
    def status(self) -> Status:
        """If nothing was graded, what stopped the lowest level."""
        seen = {
            m.status for m in self.marks if m.status == "graded" or m.level == self.marks[0].level
        }
        return next((status for status in _STATUSES if status in seen), "no-command")

    def mark(self, level: Level, stage: Stage) -> Mark:
        found = (mark for mark in self.marks if (mark.level, mark.stage) == (level, stage))
        return next(found, Mark(level, stage, "no-folder"))

    @property
    def causes(self) -> dict[str, Mapping[str, Any]]:
        """Each cause of failure, with its first finding."""
        findings = [each for section in self.sections for each in section.report["findings"]]
        return {cause_of(finding): finding for finding in reversed(findings)}

    @property
    def mistakes(self) -> list[str]:
        return sorted(cause for cause, finding in self.causes.items() if finding["mistake"])


def cause_of(finding: Mapping[str, Any]) -> str:
    """One key for a finding's cause, in whichever folder it is found."""
    return str(finding["mistake"] or f"{finding['stage']}: {finding['title']}")


def readable(folder_name: str) -> str:
    """Whatever the locale. An archive made on Windows may leave names that are not UTF-8."""
    octets = os.fsencode(folder_name)
    try:
        return octets.decode()
    except UnicodeDecodeError:
        return octets.decode("cp1252", errors="replace")


_Stored = TypeVar("_Stored", Points, Count, Part, Mark, Programs, Trouble, Section, Record)
_LISTS: dict[str, Any] = {
    "marks": Mark,
    "points": Points,
    "parts": Part,
    "cases": Count,
    "troubles": Trouble,
    "sections": Section,
}


def record_from(stored: Mapping[str, Any]) -> Record:
    """Raises TypeError if it is damaged. A field that its release lacked gets its default."""
    return _loaded(Record, stored, _LISTS | {"programs": Programs})


def _loaded(kind: type[_Stored], stored: Mapping[str, Any], lists: Mapping[str, Any]) -> _Stored:
    values = {each.name: stored[each.name] for each in fields(kind) if each.name in stored}
    for name in values.keys() & lists.keys():
        values[name] = [_loaded(lists[name], each, _LISTS) for each in values[name]]
    return kind(**values)

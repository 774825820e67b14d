"""What testing one submission gave. It is plain data, stored as NAME.json."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Literal, TypeVar

from denot.oracle.implementation.behaviour import Stage
from denot.syntax.levels import Level

FORMAT = 1
Status = Literal["graded", "no-build", "no-start", "no-command"]
_STATUSES: tuple[Status, ...] = ("graded", "no-build", "no-start", "no-command")
_Part = TypeVar("_Part", "Points", "Mark", "Trouble", "Section")


@dataclass(frozen=True)
class Points:
    """`programs` says which: "all", "well typed" or "ill typed"."""

    programs: str
    earned: int
    possible: int


@dataclass(frozen=True)
class Mark:
    """One stage of one level. `folder` is where it was tested, or first tried."""

    level: Level
    stage: Stage
    status: Status | Literal["no-folder"]
    folder: str | None = None
    points: Sequence[Points] = ()


@dataclass(frozen=True)
class Trouble:
    """Why a folder could not be tested, or not to the end. A build serves both stages."""

    status: Status | Literal["out-of-time", "bad-file"]
    folder: str
    stage: Stage | None
    reason: str
    details: str = ""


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
    """`spellings` are ids. `was_cut`: some work was ended by one of the teacher's time limits.

    `drafts` has a guessed denot.toml for each folder where one may help.
    """

    submission: str
    marks: Sequence[Mark]
    troubles: Sequence[Trouble] = ()
    notes: Sequence[str] = ()
    spellings: Sequence[str] = ()
    was_cut: bool = False
    fingerprint: str | None = None
    sections: Sequence[Section] = ()
    drafts: Mapping[str, str] = field(default_factory=dict)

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

    @property
    def needs_configuration(self) -> bool:
        return any(mark.status == "no-command" for mark in self.marks)

    def mark(self, level: Level, stage: Stage) -> Mark:
        return next(mark for mark in self.marks if (mark.level, mark.stage) == (level, stage))


def readable(folder_name: str) -> str:
    """Whatever the locale. An archive made on Windows may leave names that are not UTF-8."""
    octets = os.fsencode(folder_name)
    try:
        return octets.decode()
    except UnicodeDecodeError:
        return octets.decode("cp1252", errors="replace")


def record_from(stored: Mapping[str, Any]) -> Record:
    """Raises KeyError or TypeError where a part is missing."""
    marks = [
        _part(Mark, {**mark, "points": [_part(Points, each) for each in mark["points"]]})
        for mark in stored["marks"]
    ]
    return Record(
        stored["submission"],
        marks,
        [_part(Trouble, trouble) for trouble in stored["troubles"]],
        stored["notes"],
        stored["spellings"],
        stored["was_cut"],
        stored["fingerprint"],
        [_part(Section, section) for section in stored["sections"]],
        stored.get("drafts", {}),
    )


def _part(kind: type[_Part], stored: Mapping[str, Any]) -> _Part:
    return kind(**{each.name: stored[each.name] for each in fields(kind)})

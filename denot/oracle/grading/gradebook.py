"""The folder that `grade` writes, and reads again to test only what changed."""

import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import Any

from denot import __version__
from denot.oracle.grading.course import Course
from denot.oracle.grading.pages import SUBMISSIONS, class_page, stem, student_page
from denot.oracle.grading.record import FORMAT, Record, record_from
from denot.oracle.grading.score import score, share
from denot.oracle.grading.spreadsheet import as_csv

INDEX, GRADES = "index.html", "grades.csv"
# The digests of what was last written to those two, which tell whether somebody has edited them.
_WRITTEN = ".written.json"


class LaterFormat(Exception):
    """The path of a file that a later denot wrote."""


@dataclass(frozen=True)
class Gradebook:
    """`files` is always the fingerprint of a submission's files."""

    folder: Path
    course: Course

    def kept(self, name: str, files: str) -> Record | None:
        """The stored record, if testing again would be the same work."""
        with suppress(KeyError, TypeError):
            record = record_from(_read(self._path(name, "json")))
            if (record.submission, record.fingerprint) == (name, self._fingerprint(record, files)):
                return record
        return None

    def add(self, record: Record, files: str | None) -> None:
        """Without `files`, the next run tests the submission again."""
        record = replace(record, fingerprint=files and self._fingerprint(record, files))
        stored = {
            "format": FORMAT,
            "denot": __version__,
            "submission": record.submission,
            "status": record.status,
            "score": score(record, self.course),
            "out_of": self.course.total,
            "weights": self.course.weights,
            "strict": self.course.terms.strict,
            "allowed": sorted(self.course.terms.allowed),
            **asdict(record),
            "marks": [{**asdict(mark), "share": round(share(mark), 4)} for mark in record.marks],
        }
        _write(self._path(record.submission, "html"), student_page(record, self.course))
        _write(self._path(record.submission, "json"), json.dumps(stored, indent=1) + "\n")

    def close(
        self,
        records: Sequence[Record],
        pending: Sequence[str],
        remarks: Sequence[str],
        is_french: bool,
    ) -> list[Path]:
        """Write the class's two files. Gives the new names of those that somebody had edited."""
        texts = {
            INDEX: class_page(records, self.course, pending, remarks),
            GRADES: as_csv(records, self.course, is_french),
        }
        written, moved = _read(self.folder / _WRITTEN), []
        digests = {name: sha256(_encoded(text)).hexdigest() for name, text in texts.items()}
        for name, text in texts.items():
            path, ours = self.folder / name, (written.get(name), digests[name])
            if path.is_file() and sha256(path.read_bytes()).hexdigest() not in ours:
                names = (path.with_stem(f"{path.stem}.edited-{n}") for n in count(1))
                moved.append(path.rename(next(new for new in names if not new.exists())))
            _write(path, text)
        _write(self.folder / _WRITTEN, json.dumps({"format": FORMAT, **digests}))
        return moved

    def _path(self, name: str, suffix: str) -> Path:
        return self.folder / SUBMISSIONS / f"{stem(name)}.{suffix}"

    def _fingerprint(self, record: Record, files: str) -> str:
        """Another time limit can change only what one has cut."""
        limits = (self.course.time_limit, self.course.build_timeout) if record.was_cut else ()
        return sha256(ascii((self.course.fingerprint, files, limits)).encode()).hexdigest()


def _read(path: Path) -> Mapping[str, Any]:
    """A file that is missing or damaged holds nothing."""
    try:
        stored = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return {}
    if not isinstance(stored, dict) or not isinstance(stored.get("format"), int):
        return {}
    if stored["format"] > FORMAT:
        raise LaterFormat(path)
    return stored


def _encoded(text: str) -> bytes:
    return text.encode(errors="backslashreplace")


def _write(path: Path, text: str) -> None:
    """Whole or not at all, whenever the run is interrupted."""
    part = path.with_name(f".{os.getpid()}.part")
    try:
        part.write_bytes(_encoded(text))
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)

"""The folder that `grade` writes, and reads again to test only what changed."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import Any

from denot import __version__
from denot.oracle.grading.arrival import Submission
from denot.oracle.grading.course import Course
from denot.oracle.grading.pages import SUBMISSIONS, cause_name, stem, student_page
from denot.oracle.grading.record import FORMAT, Record, record_from
from denot.oracle.grading.score import rounded_losses, score, share
from denot.oracle.grading.wording import review

INDEX, GRADES, STUDENTS = "index.html", "grades.csv", "students.csv"
# The digests of what was last written to those files, which tell whether somebody has edited them.
_WRITTEN = ".written.json"


class LaterFormat(Exception):
    """The path of a file that a later denot wrote."""


@dataclass(frozen=True)
class Gradebook:
    folder: Path
    course: Course

    def stored(self, submission: Submission) -> Record | None:
        """It has an `earlier_score` unless testing it again would be the same work."""
        with suppress(KeyError, TypeError, ValueError):
            stored = _read(self._path(submission.name, "json"))
            if (record := record_from(stored)).submission == submission.name:
                is_current = self._fingerprint(submission) == record.fingerprint
                return replace(record, earlier_score=None if is_current else float(stored["score"]))
        return None

    def add(self, record: Record, submission: Submission) -> None:
        """A record that needs a review gets no fingerprint, so the next run tests it again."""
        course, problem = self.course, review(record)
        stored = {
            "format": FORMAT,
            "denot": __version__,
            "submission": record.submission,
            "status": record.status,
            "score": score(record, course),
            "mark": None if problem else score(record, course),
            "review": problem,
            "out_of": course.total,
            "weights": course.weights,
            "strict": course.terms.strict,
            "allowed": sorted(course.terms.allowed),
            "costs": [
                {"cause": cause_name(cause), "points": points}
                for cause, points in rounded_losses(record, course).items()
                if points
            ],
            **{key: value for key, value in asdict(record).items() if key != "earlier_score"},
            "fingerprint": None if problem else self._fingerprint(submission),
            "marks": [asdict(m) | {"share": round(share(m), 4)} for m in record.marks],
        }
        _write(self._path(record.submission, "html"), student_page(record, course))
        _write(self._path(record.submission, "json"), json.dumps(stored, indent=1) + "\n")

    def close(self, texts: Mapping[str, str]) -> list[Path]:
        """Write the class's files. Gives the new names of those that somebody had edited."""
        written, moved = {"format": FORMAT, **_read(self.folder / _WRITTEN)}, []
        for name, text in texts.items():
            path, digest = self.folder / name, sha256(_encoded(text)).hexdigest()
            ours = (written.get(name), digest)
            if path.is_file() and sha256(path.read_bytes()).hexdigest() not in ours:
                names = (path.with_stem(f"{path.stem}.edited-{n}") for n in count(1))
                moved.append(path.rename(next(new for new in names if not new.exists())))
            _write(path, text)
            written[name] = digest
            _write(self.folder / _WRITTEN, json.dumps(written))
        return moved

    def _path(self, name: str, suffix: str) -> Path:
        return self.folder / SUBMISSIONS / f"{stem(name)}.{suffix}"

    def _fingerprint(self, submission: Submission) -> str:
        return sha256(ascii((self.course.fingerprint, submission.fingerprint)).encode()).hexdigest()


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
    """The file is written whole or not at all, whenever the run is interrupted."""
    part = path.with_name(f".{os.getpid()}.part")
    try:
        part.write_bytes(_encoded(text))
        part.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with suppress(OSError):
            part.unlink()

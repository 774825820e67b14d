"""The teacher's list of students, as a spreadsheet saves it."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from denot.messages.problem import Refusal, UsageError
from denot.messages.words import listed, quoted
from denot.syntax.decoding import MAX_BYTES, decode

MOODLE_FOLDER = re.compile(r"(?P<name>.+)_(?P<id>\d+)_assignsubmission_\w+")
_COLUMNS = ("submission", "repository")


class BadRoster(UsageError):
    """The text says what is wrong, and how to fix it."""


class Student(NamedTuple):
    """One row. `submission` and `repository` are empty where the row gives none."""

    cells: Sequence[str]
    submission: str
    repository: str


@dataclass(frozen=True)
class Roster:
    """A repository that is given as a relative path is looked for in `folder`."""

    header: Sequence[str]
    students: Sequence[Student]
    folder: Path

    @property
    def repositories(self) -> Mapping[str, str]:
        """The address of each submission that has one."""
        return {each.submission: each.repository for each in self.students if each.repository}


def read_roster(path: Path) -> Roster:
    header, *rows = _table(path)
    width = max(at for row in (header, *rows) for at, cell in enumerate(row, 1) if cell.strip())
    header, *rows = [(row + [""] * width)[:width] for row in (header, *rows)]
    keys = list(map(folded, header))
    if twice := [name for name in _COLUMNS if keys.count(name) > 1]:
        raise BadRoster(f"{path} has two columns named `{twice[0]}`: rename one of them")
    students, addresses = [], dict[str, Student]()
    for row in rows:
        name, address = (row[keys.index(key)].strip() if key in keys else "" for key in _COLUMNS)
        if folded(name) == "submission" or folded(address) == "repository":
            continue  # Two lists were joined, each with its header.
        student = Student(row, name or _name_of(address), address)
        first = addresses.setdefault(folded(student.submission), student) if address else student
        if _name_of(first.repository) != _name_of(address):
            raise BadRoster(
                f"{path} gives two repositories for {quoted(student.submission)}: keep one, "
                "or give each its own name in the column `submission`"
            )
        students.append(student._replace(submission=first.submission))
    if not students:
        raise BadRoster(f"{path} has a header, but no student")
    return Roster(header, students, path.parent)


def _table(path: Path) -> list[list[str]]:
    """The rows that are not blank, from the header on. The separator is the header's."""
    try:
        with path.open("rb") as file:
            text = decode(file.read(MAX_BYTES), str(path)).text
        for separator in ";\t,|":
            reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
            rows = [row for row in reader if any(map(str.strip, row))]
            for at, row in enumerate(rows):
                if any(folded(cell) in _COLUMNS for cell in row):
                    return rows[at:]
    except OSError as error:
        raise BadRoster(f"cannot read {path}: {str(error.strerror).lower()}") from None
    except (Refusal, csv.Error):
        raise BadRoster(f"{path} is not a CSV file: save the spreadsheet as CSV") from None
    raise BadRoster(f"{path} needs a header with a column named `submission` or `repository`")


def _name_of(address: str) -> str:
    """https://host/ada/aps.git and git@host:ada/aps both give ada-aps."""
    path = re.sub(r"^(\w+://[^/]*|[^/:]*:)|(/?\.git)?/*$", "", address)
    return "-".join(re.findall(r"\w[\w.-]*", path)) or address


def folded(name: str) -> str:
    """Without the differences of case, spacing and encoding that a reader does not see."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("’", "'").split())


def matches(wanted: str, names: Collection[str]) -> list[str]:
    """The submissions that a roster's cell names. Moodle's also answer to a name or a number."""

    def aliases(name: str) -> set[str]:
        moodle = MOODLE_FOLDER.fullmatch(name)
        forms = ("{name}", "{id}", "{name}_{id}", "participant {id}") if moodle else ()
        return {folded(name), *[folded(form.format_map(moodle or {})) for form in forms]}

    if wanted in names:
        return [wanted]
    return [name for name in names if folded(wanted) in aliases(name)]


def unmatched(wanted: str, names: Collection[str]) -> str:
    """Why a roster's cell does not name exactly one submission. It is empty if it does."""
    if not wanted:
        return "A row of the roster gives no submission."
    if len(found := matches(wanted, names)) > 1:
        return f"In the roster, {quoted(wanted)} could be {listed(list(map(quoted, found)))}."
    return "" if found else f"No submission is named {quoted(wanted)}."

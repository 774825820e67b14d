"""The class as it arrives: a folder or an archive, and the repositories of a roster."""

import os
import unicodedata
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from threading import Event

from denot.oracle.grading.archives import ARCHIVE, CLUTTER, Budget, unpack
from denot.oracle.grading.copying import fingerprint, has_sources
from denot.oracle.grading.repositories import CannotClone, clone
from denot.oracle.grading.roster import MOODLE_FOLDER, Roster, folded
from denot.oracle.project import level_named

_CLASS_MEGABYTES, _CLASS_FILES = 5_000, 200_000
_CLONES_AT_ONCE = 4


@dataclass(frozen=True)
class Submission:
    """`path` is a folder or an archive. `problem` says why there is none."""

    name: str
    path: Path | None
    commit: str | None = None
    notes: tuple[str, ...] = ()
    problem: str = ""

    @cached_property
    def fingerprint(self) -> str:
        return ascii((self.path and fingerprint(self.path), self.commit, self.notes))


def unpacked_class(archive: Path, scratch: Path) -> tuple[Path, list[str]]:
    """The folder of submissions, and the names that were left out. Raises BadArchive."""
    folder = scratch / "class"
    left_out = unpack(archive, folder, Budget(_CLASS_MEGABYTES, _CLASS_FILES))
    match _visible(folder):
        case [only] if not only.is_symlink() and _is_a_class(only):
            folder = only
    for link in filter(Path.is_symlink, _visible(folder)):
        left_out.append(link.name)
        link.unlink()
    return folder, left_out


def _is_a_class(folder: Path) -> bool:
    """Compressing a folder of submissions puts that folder around them."""
    if not folder.is_dir() or MOODLE_FOLDER.fullmatch(folder.name):
        return False
    inside = _visible(folder)
    return not any(
        level_named(path.name) or (path.is_file() and has_sources(path)) for path in inside
    )


def _visible(folder: Path) -> list[Path]:
    return sorted(p for p in folder.iterdir() if p.name[0] != "." and p.name not in CLUTTER)


def submissions(
    folder: Path, roster: Roster | None, before: datetime | None, scratch: Path
) -> list[Submission]:
    """In alphabetical order. A repository replaces a folder that has the same name."""
    cloned = _cloned(roster, before, scratch) if roster else []
    replaced = {folded(each.name) for each in cloned}
    found = [each for each in _handed_in(folder) if folded(each.name) not in replaced] + cloned
    # Élodie comes beside Elie, and not after Zoé.
    return sorted(found, key=lambda s: (unicodedata.normalize("NFKD", s.name).casefold(), s.name))


def _handed_in(folder: Path) -> Iterator[Submission]:
    """An archive beside a folder of the same name has already been unpacked."""
    paths = _visible(folder)
    folders = {path.name: path for path in paths if os.path.isdir(path)}
    for name, path in folders.items():
        # Moodle gives a second folder to a student who also typed a comment.
        if name.replace("_onlinetext", "_file") not in folders.keys() - {name}:
            yield Submission(name, path)
    for path in paths:
        if path.is_symlink() and not os.path.exists(path):
            yield Submission(path.name, None, problem="it is a link that leads nowhere")
    archives = {p: match[1] for p in paths if p.is_file() and (match := ARCHIVE.fullmatch(p.name))}
    for path, stem in archives.items():
        if stem not in folders:
            yield Submission(stem if [*archives.values()].count(stem) == 1 else path.name, path)


def _cloned(roster: Roster, before: datetime | None, scratch: Path) -> list[Submission]:
    def fetched(index: int, name: str) -> Submission:
        address, target = roster.repositories[name], scratch / f"repository-{index}"
        name = os.fsdecode(name.encode())  # As a folder of that name is read, in any locale.
        try:
            commit, notes = clone(address, roster.folder, target, before, stopping)
        except (CannotClone, OSError) as error:
            return Submission(name, None, problem=f"the repository could not be taken: {error}")
        return Submission(name, target, commit, tuple(notes))

    stopping, pool = Event(), ThreadPoolExecutor(_CLONES_AT_ONCE)
    try:
        return list(pool.map(fetched, range(len(roster.repositories)), roster.repositories))
    finally:
        stopping.set()
        pool.shutdown(cancel_futures=True)

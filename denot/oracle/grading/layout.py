"""Where a submission keeps each level, and how it is built and run there."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from denot.messages.words import listed, quoted
from denot.oracle.configuration import FILE, BadConfiguration, Configuration, read_commands
from denot.oracle.grading.record import Trouble
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.project import MAKEFILES, SCRIPTS, has_makefile, is_misnamed, level_named
from denot.syntax.levels import Level, rung

ARCHIVES = (".zip", ".tar", ".tgz", ".gz", ".bz2", ".xz", ".rar", ".7z")
_DEEPEST = 5
_SCRIPT_NAMES = {Path(script).name for script in SCRIPTS.values()}
_NOT_CODE = {".aps", ".txt", ".md", ".pdf", ".json", ".out", ".res", ".result", ".expected"}


class Build(NamedTuple):
    command: tuple[str, ...]
    folder: Path


class Site(NamedTuple):
    """One way to test a stage. It needs one of `builds` to succeed, if it has any.

    An empty command stands for the assignment's script. `is_own`: the submission gave the command.
    """

    folder: Path
    builds: tuple[Build, ...]
    adapter: Adapter
    is_own: bool


@dataclass
class Layout:
    """`folders` has those named for a level, lowest first. `top` may serve for any level."""

    root: Path
    teacher: Configuration
    folders: dict[Level, Path] = field(default_factory=dict)
    top: Path | None = None
    files: dict[Path, Configuration] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    bad_files: list[Trouble] = field(default_factory=list)

    def name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def sites(self, level: Level, stage: Stage) -> list[Site]:
        """In the level's own folder, then in each higher one, then at the top."""
        folders = [path for named, path in self.folders.items() if rung(named) >= rung(level)]
        folders += [self.top] if self.top else []
        return list(dict.fromkeys(self._site(folder, stage) for folder in folders))

    def _upwards(self, folder: Path) -> list[Path]:
        return [path for path in (folder, *folder.parents) if path.is_relative_to(self.root)]

    def _site(self, folder: Path, stage: Stage) -> Site:
        """A file's flags go with its own command, and with that of a file further up."""
        files = {path: self.files[path] for path in self._upwards(folder) if path in self.files}
        teacher = self.teacher.table(stage)
        given: dict[str, Any] = {"timeout": teacher.get("timeout"), "jobs": teacher.get("jobs", 1)}
        for path, file in files.items():
            given = {**file.table(stage), **given}
            if is_own := "command" in given:
                folder = path
                break
        else:
            given, is_own = {"command": (), **teacher, **given}, False
        adapter = Adapter(stage=stage, folder=str(folder), **given)
        return Site(folder, self._builds(folder, files), adapter, is_own)

    def _builds(self, folder: Path, files: Mapping[Path, Configuration]) -> tuple[Build, ...]:
        for path, file in files.items():
            if file.build is not None:
                return (Build(file.build, path),) if file.build else ()
        # A command that is given above the levels' folders may call into any of them.
        below = [path for path in self.folders.values() if folder in path.parents]
        if (command := self.teacher.build) is not None:
            return tuple(Build(command, path) for path in (folder, *below) if command)
        nearest = [path for path in self._upwards(folder) if has_makefile(path)][:1]
        return tuple(Build(("make",), path) for path in nearest or filter(has_makefile, below))


def layout_of(root: Path, teacher: Configuration) -> Layout:
    """Every denot.toml is read now, before a build can write one."""
    layout, listing = Layout(root, teacher), dict(_listing(root))
    for level, paths in sorted(_named(listing).items(), key=lambda item: rung(item[0])):
        layout.folders[level], *others = paths
        layout.notes += [
            f"{quoted(layout.name(other))} was not used: {level} is in "
            f"{quoted(layout.name(paths[0]))}."
            for other in others
            if _is_project(listing[other])
        ]
    layout.top = _top(listing, list(layout.folders.values()))
    used = [*layout.folders.values(), *filter(None, [layout.top])]
    layout.bad_files += _overlooked(layout, listing)
    layout.notes += [
        f"{quoted(layout.name(path))} was not used: if it is a level's folder, give it that name."
        for path, files in listing.items()
        if _is_project(files) and re.search(r"(?i)aps.?\d", path.name)
        if not level_named(path.name) and not any(map(path.is_relative_to, used))
    ]
    for folder in [folder for folder, files in listing.items() if FILE in files]:
        name = layout.name(folder / FILE)
        if not any(path.is_relative_to(folder) for path in used):
            layout.notes.append(f"{quoted(name)} was not read: it belongs in a level's folder.")
            continue
        try:
            layout.files[folder], ignored = read_commands(folder / FILE, name)
        except BadConfiguration as error:
            reason, _, details = str(error).partition("\n")
            layout.bad_files.append(Trouble("bad-file", layout.name(folder), None, reason, details))
            continue
        layout.notes += filter(None, [layout.files[folder].warning])
        if ignored:
            keys = listed([quoted(key) for key in ignored[:12]], "and")
            layout.notes.append(
                f"Ignored in {quoted(name)}: {keys}. A submission gives only its build, its "
                "commands and how to read them."
            )
    return layout


def _overlooked(layout: Layout, listing: Mapping[Path, set[str]]) -> Iterator[Trouble]:
    """Files that would have served, under another name or once unpacked."""
    is_bare = not layout.folders and not any(map(_is_project, listing.values()))
    for path, files in listing.items():
        for name in sorted(files):
            if is_misnamed(name) and FILE not in files:
                yield Trouble("bad-file", layout.name(path), None, f"rename `{name}` to `{FILE}`")
            elif is_bare and name.lower().endswith(ARCHIVES):
                yield Trouble("bad-file", layout.name(path), None, f"unpack {quoted(name)}")


def _listing(root: Path) -> Iterator[tuple[Path, set[str]]]:
    """Each folder with the names of its files, the shallowest first."""
    found = []
    for parent, folders, files in os.walk(root):
        depth = len(Path(parent).relative_to(root).parts)
        folders[:] = [f for f in folders if depth < _DEEPEST and f[0] != "." and f != "_build"]
        found.append((depth, Path(parent), {name for name in files if name[0] != "."}))
    return ((path, files) for _, path, files in sorted(found, key=lambda each: each[:2]))


def _is_project(files: set[str]) -> bool:
    return bool(files & {FILE, *_SCRIPT_NAMES, *MAKEFILES})


def _has_code(files: set[str]) -> bool:
    names = {name.lower() for name in files} - {"readme", "license"}
    return any(Path(name).suffix not in _NOT_CODE for name in names)


def _named(listing: Mapping[Path, set[str]]) -> dict[Level, list[Path]]:
    """The likeliest first. Folders of samples are named for levels too, and are left out."""
    found: dict[Level, list[Path]] = {}
    for path in sorted(listing, key=lambda path: not _is_project(listing[path])):
        if level := level_named(path.name):
            is_inner = any(other in path.parents for paths in found.values() for other in paths)
            if _is_project(listing[path]) or (_has_code(listing[path]) and not is_inner):
                found.setdefault(level, []).append(path)
    return found


def _top(listing: Mapping[Path, set[str]], levels: list[Path]) -> Path | None:
    outside = [
        path
        for path in listing
        if not level_named(path.name) and not any(map(path.is_relative_to, levels))
    ]
    above = [path for path in outside if all(level.is_relative_to(path) for level in levels)]
    candidates = [
        *[path for path in outside if FILE in listing[path]],
        *[path for path in above if listing[path] & _SCRIPT_NAMES],
        *[path for path in above if has_makefile(path)],
        *[path for path in above if not levels and _has_code(listing[path])],
        *[path for path in above if not levels],
    ]
    return next(iter(candidates), None)

"""Which version of a submission serves each level, and what a denot.toml says about running it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from denot.messages.words import listed, quoted
from denot.oracle.configuration import FILE, BadConfiguration, Configuration, read_commands
from denot.oracle.discovery.files import files_in
from denot.oracle.discovery.outcome import Step
from denot.oracle.discovery.versions import Version, upwards
from denot.oracle.grading.record import Trouble
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.project import MAKEFILES, has_makefile, is_misnamed, level_named
from denot.syntax.levels import Level, rung


class Venue(NamedTuple):
    """One way to test a stage. If the adapter has no command, the search must find one.

    `is_own`: the submission gave the command. One of `builds` must succeed, if there is any.
    """

    version: Version
    adapter: Adapter
    builds: tuple[Step, ...]
    is_own: bool


@dataclass
class Layout:
    """`versions` has the highest first."""

    root: Path
    teacher: Configuration
    versions: list[Version] = field(default_factory=list)
    files: dict[Path, Configuration] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    bad_files: list[Trouble] = field(default_factory=list)

    def name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def candidates(self, level: Level | None, stage: Stage) -> list[Venue]:
        """The level's own folder, then each higher one. Without a level, the highest first."""
        versions = self.versions
        if level:
            versions = [v for v in versions if not v.level or rung(v.level) >= rung(level)]
            versions.sort(key=lambda version: (not version.level, rung(version.level or level)))
        return list(dict.fromkeys(self._candidate(version, stage) for version in versions))

    def _candidate(self, version: Version, stage: Stage) -> Venue:
        """A file's flags go with its own command, and with that of a file further up."""
        files = {p: self.files[p] for p in upwards(version.folder, self.root) if p in self.files}
        teacher = self.teacher.table(stage)
        given: dict[str, Any] = {"timeout": teacher.get("timeout"), "jobs": teacher.get("jobs", 1)}
        for path, file in files.items():
            given = {**file.table(stage), **given}
            if is_own := "command" in given:
                version = version if path == version.folder else Version(path, None)
                break
        else:
            given, is_own = {"command": (), **teacher, **given}, False
        adapter = Adapter(stage=stage, folder=str(version.folder), **given)
        return Venue(version, adapter, self._builds(adapter, version.folder, files), is_own)

    def _builds(
        self, adapter: Adapter, folder: Path, files: Mapping[Path, Configuration]
    ) -> tuple[Step, ...]:
        for path, file in files.items():
            if file.build is not None:
                return (Step(file.build, path),)
        # A command that is given above the levels' folders may call into any of them.
        below = [v.folder for v in self.versions if folder in v.folder.parents and adapter.command]
        if (command := self.teacher.build) is not None:
            return tuple(Step(command, path) for path in (folder, *below))
        nearest = [path for path in upwards(folder, self.root) if has_makefile(path)][:1]
        folders = (nearest or filter(has_makefile, below)) if adapter.command else ()
        return tuple(Step(("make",), path) for path in folders)


def layout_of(root: Path, teacher: Configuration, found: Sequence[Version]) -> Layout:
    """Every denot.toml is read now, before a build can write one."""
    layout, files = Layout(root, teacher, list(found)), tuple(files_in(root))
    for path in sorted(files, key=lambda path: len(path.parts)):
        folder, level = path.parent, level_named(path.parent.name)
        if path.name == FILE:
            _read(layout, folder)
        elif is_misnamed(path.name) and folder / FILE not in files:
            reason = f"rename {quoted(path.name)} to `{FILE}`"
            layout.bad_files.append(Trouble("bad-file", layout.name(folder), None, reason))
        # The search knows a version by its code. These files also make one, in any language.
        is_marked = path.name == FILE or (level and path.name in MAKEFILES)
        if is_marked and all(version.folder != folder for version in layout.versions):
            higher = [v for v in layout.versions if level and rung(v.level or level) >= rung(level)]
            own = tuple(each for each in files if folder in each.parents)
            layout.versions.insert(len(higher), Version(folder, level, own))
    layout.versions = layout.versions or [Version(root, None, files)]
    return layout


def _read(layout: Layout, folder: Path) -> None:
    name = layout.name(folder / FILE)
    try:
        layout.files[folder], ignored = read_commands(folder / FILE, name)
    except BadConfiguration as error:
        reason, _, details = str(error).partition("\n")
        layout.bad_files.append(Trouble("bad-file", layout.name(folder), None, reason, details))
        return
    layout.notes += filter(None, [layout.files[folder].warning])
    if ignored:
        keys = listed([quoted(key) for key in ignored[:12]], "and")
        layout.notes.append(
            f"Ignored in {quoted(name)}: {keys}. A submission gives only its build, its "
            "commands and how to read them."
        )

"""Which version of a project `denot test` takes for each stage, and how it says so."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from denot.messages.problem import UsageError
from denot.messages.words import listed
from denot.oracle.discovery.commands import shown
from denot.oracle.discovery.files import copy_project, has_at_most
from denot.oracle.discovery.outcome import NAMES, Found, Obstacle, as_shell_line, inside
from denot.oracle.discovery.search import Search
from denot.oracle.discovery.versions import Version, level_in
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.implementation.runner import writing_scratch_files
from denot.syntax.levels import Level, rung

# In files and bytes. The folder above a level is copied only if it is small enough to be a project.
_LARGEST_COPY, _LARGEST_PARENT = (20_000, 500_000_000), (5_000, 100_000_000)
_MOST_VERSIONS = 10


@contextmanager
def scratch_copy(folder: Path) -> Iterator[tuple[Path, Path]]:
    """Gives the copy's root, and where `folder` is in it. A level may use files beside it."""
    if not has_at_most(folder, *_LARGEST_COPY):
        raise UsageError(
            "this folder is too large to be searched: run denot in the project's folder"
        )
    level = next((path for path in (folder, folder.parent) if level_in(path.name)), None)
    tops = [level.parent, level] if level else []
    root = next((t for t in tops if t != Path.home() and has_at_most(t, *_LARGEST_PARENT)), folder)
    with writing_scratch_files():
        scratch = TemporaryDirectory(prefix="denot-", ignore_cleanup_errors=True)
    with scratch:
        copy = Path(scratch.name).resolve() / (root.name or "project")
        with writing_scratch_files():
            copy_project(root, copy)
        yield copy, copy / folder.relative_to(root)


@dataclass
class Choice:
    """`here` is the working folder's copy. `tried` has the versions in the order of preference."""

    here: Path
    stages: Sequence[Stage]
    versions: list[Version]
    merit: str = "highest"
    taken: dict[Stage, Found] = field(default_factory=dict)
    tried: list[Found] = field(default_factory=list)

    def name(self, folder: Path | str | None) -> str:
        return os.path.relpath(folder or self.here, self.here)

    def obstacle(self, stage: Stage) -> Obstacle:
        """Why no version gives this stage: the obstacle of the first one that seems to have it."""
        for found in self.tried:
            if (obstacle := found.obstacles[stage]).kind != "absent":
                return obstacle._replace(reason=f"{self._within(found)}: {obstacle.reason}")
        absent = Obstacle("absent", f"no {NAMES[stage]} was found")
        return self.tried[0].obstacles[stage] if self.tried else absent

    def account(self) -> Iterator[str]:
        """What was found, in a few lines."""
        for found in self.tried:
            own = [stage for stage in self.stages if self.taken.get(stage) is found]
            passed_over = [stage for stage in self.stages if self._is_passed_over(stage, found)]
            for reason in dict.fromkeys(found.obstacles[stage].reason for stage in passed_over):
                names = [NAMES[s] for s in passed_over if found.obstacles[s].reason == reason]
                yield f"not using the {listed(names, 'and')} {self._within(found)}: {reason}"
            if own:
                what = f"found the {listed([NAMES[stage] for stage in own], 'and')}"
                why = f", the {self.merit} of {len(self.versions)} versions where that works"
                yield f"{what} {self._within(found)}{why if self.versions[1:] else ''}:"
            if own and found.steps:
                yield f"  {'build':14}{as_shell_line(found.steps, self.here)}"
            for stage in own:
                adapter = found.adapters[stage]
                command = inside(adapter.folder or self.here, self.here, shown(adapter))
                yield f"  {NAMES[stage]:14}{command}"
            if own or not self.taken:
                yield from (f"note: {note}" for note in dict.fromkeys(found.notes))

    def _is_passed_over(self, stage: Stage, found: Found) -> bool:
        if stage not in self.taken or stage not in found.obstacles:
            return False
        return self.tried.index(self.taken[stage]) > self.tried.index(found)

    def _within(self, found: Found) -> str:
        name = self.name(found.version.folder)
        return "in this folder" if name == "." else f"in {name}"


def choose(
    search: Search,
    here: Path,
    stages: Sequence[Stage],
    level: Level | None,
    build: Sequence[str] | None = None,
) -> Choice:
    """Each stage comes from the highest version where it runs, or the closest to `level`."""
    versions = [v for v in search.versions if v.folder.is_relative_to(here)]
    versions = versions or [v for v in search.versions if v.folder == here.parent and v.level]
    choice = Choice(here, stages, versions)
    if level and (enough := [v for v in versions if rung(v.level or "aps3") >= rung(level)]):
        versions = sorted(enough, key=lambda version: rung(version.level or "aps3"))
        choice.merit = f"closest to {level}"
    for version in versions[:_MOST_VERSIONS]:
        if len(choice.taken) < len(stages):
            found = search.tried(version, build if version.folder == here else None)
            choice.tried.append(found)
            choice.taken = {s: found for s in stages if s in found.adapters} | choice.taken
    return choice

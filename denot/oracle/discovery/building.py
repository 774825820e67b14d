"""Building one version with make, dune or its own scripts, as far as it goes."""

import os
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from denot.oracle.discovery.commands import is_script, script_command
from denot.oracle.discovery.failures import failure_of, lacking
from denot.oracle.discovery.files import OBJECT_FILES, files_in, is_binary, is_generated, text_of
from denot.oracle.discovery.makefiles import leans_on_another, make_command
from denot.oracle.discovery.outcome import Obstacle, Step
from denot.oracle.discovery.safety import commands_in, harm_in
from denot.oracle.discovery.versions import Version, is_about_aps, upwards
from denot.oracle.discovery.workshop import Workshop
from denot.oracle.implementation.behaviour import Run
from denot.oracle.implementation.shell import joined
from denot.oracle.project import MAKEFILES

_MOST_BUILDS = 8
_EXECUTABLES = re.compile(r"(?s)\(executables?\b(.*?)(?=\((?:executables?|library|tests?)\s|\Z)")
_COMPILES = re.compile(r"(?m)^\s*(?:\S*/)?(?:ocaml(?:c|opt|find|build)|javac) ")
# In the release profile, a warning does not stop the build.
_DUNE = ("dune", "build", "--root", ".", "--profile", "release")


@dataclass
class Build:
    """`programs` gives each program that was built, with the folder in which it should run."""

    version: Version
    workshop: Workshop
    timeout: float
    steps: list[Step] = field(default_factory=list)
    programs: dict[Path, Path] = field(default_factory=dict)
    failures: dict[Path, Obstacle] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def run(self, given: Sequence[str] | None = None) -> None:
        """`given` is run in place of the project's own builds. If it is empty, nothing is."""
        if given is not None:
            if given:
                self._remove_stale([self.version.folder])
                self._step(Step(tuple(given), self.version.folder))
            self._collect(self.version.folder)
            return
        makefiles = self._build_files(MAKEFILES)
        projects = [path.parent for path in self._build_files(["dune-project"])]
        if not projects and (parts := self._build_files(["dune"])):
            projects = [Path(os.path.commonpath([path.parent for path in parts]))]
        self._remove_stale([*(path.parent for path in makefiles), *projects])
        for project in projects:
            self._dune(project)
        for makefile in sorted(makefiles, key=leans_on_another):
            self._make(makefile)
        if not makefiles and not projects:
            self._compile_with_scripts()

    def _compile_with_scripts(self) -> None:
        """Such a script may go on to run a program. It gets an empty one, and may fail on it."""
        scripts = [p for p in self.version.files if is_script(p) and _COMPILES.search(text_of(p))]
        self._remove_stale(path.parent for path in scripts)
        for path in scripts[:_MOST_BUILDS]:
            if harm := harm_in(commands_in(path), path.parent, self.workshop.root):
                self.notes.append(f"`{self.workshop.name(path)}` was not run, because {harm}.")
                continue
            known, line = set(self.programs), joined([*script_command(path), os.devnull])
            failures = dict(self.failures)
            self._step(Step(("sh", "-c", f"{line} >/dev/null"), path.parent))
            self.steps.pop()
            if set(self.programs) != known:
                self.failures = failures
                self.steps.append(Step(("sh", "-c", f"{line} >/dev/null; true"), path.parent))

    def _build_files(self, names: Sequence[str]) -> list[Path]:
        """The version's own, at its top or above APS code, or else the nearest one above it."""
        own = [
            path
            for path in self.version.files
            if path.name in names
            if path.parent == self.version.folder or any(map(is_about_aps, files_in(path.parent)))
        ]
        folders = upwards(self.version.folder.parent, self.workshop.root)
        above = [folder / name for folder in folders for name in names if (folder / name).is_file()]
        chosen = {path.parent: path for path in own or above[:1]}
        return sorted(chosen.values(), key=lambda path: len(path.parts))[:_MOST_BUILDS]

    def _remove_stale(self, folders: Iterable[Path]) -> None:
        for folder in folders:
            for path in self.version.files:
                if folder in path.parents and is_generated(path):
                    path.unlink(missing_ok=True)

    def _can_use(self, tool: str, folder: Path) -> bool:
        if not self.workshop.has(tool):
            self.failures[folder] = lacking(tool)
        return self.workshop.has(tool)

    def _make(self, makefile: Path) -> None:
        folder = makefile.parent
        if self._can_use("make", folder) and (
            command := make_command(makefile, self.workshop, self.notes)
        ):
            self._make_all(command, folder)
            known, failure = set(self.programs), self.failures.get(folder)
            if failure and failure.kind == "no-build":
                # A Makefile that leaves out a dependency may succeed the second time.
                del self.failures[folder]
                self._make_all([word for word in command if word != "-B"], folder)
                if set(self.programs) == known:
                    self.failures[self.steps.pop().folder] = failure

    def _make_all(self, command: Sequence[str], folder: Path) -> None:
        """With -i and -k, a program that cannot be made does not cost the next one."""
        tolerant = (*command, "-ik")
        # The step that is kept must exit 0, since the command to test comes after it.
        if self._step(Step(tolerant, folder)).exit_code != 0:
            self.steps[-1] = Step(("sh", "-c", f"{joined(tolerant)}; true"), folder)
        elif folder not in self.failures:
            self.steps[-1] = Step(tuple(command), folder)

    def _dune(self, folder: Path) -> None:
        """Only the executables are asked for, so no other rule of the project runs."""
        targets = [
            f"./{(path.parent / name).relative_to(folder)}.exe"
            for path in self.version.files
            if path.name == "dune" and folder in path.parents
            for stanza in _EXECUTABLES.findall(re.sub(r";.*", "", text_of(path)))
            for name in _names_in(stanza)
        ]
        if not targets or not self._can_use("dune", folder):
            return
        self._step(Step((*_DUNE, *targets), folder))
        self.steps.pop()
        if built := [t for t in targets if (folder / "_build/default" / t).exists()]:
            self.steps.append(Step((*_DUNE, *built), folder))
            self.programs |= {folder / "_build/default" / target: folder for target in built}

    def _step(self, step: Step) -> Run:
        self.workshop.progress(f"building {step.folder.name}", 0, 1)
        # dune would fill a cache in the user's home, and messages are read in English.
        command = ["env", "DUNE_CACHE=disabled", "LC_MESSAGES=C", *step.command]
        dates = self._dates()
        run = self.workshop.run(command, step.folder, self.timeout)
        self.steps.append(step)
        if failure := failure_of(run, joined(step.command)):
            self.failures.setdefault(step.folder, failure)
        self._collect(step.folder, [p for p, date in self._dates().items() if date != dates.get(p)])
        return run

    def _dates(self) -> dict[Path, int]:
        return {path: path.stat().st_mtime_ns for path in files_in(self.version.folder)}

    def _collect(self, folder: Path, written: Collection[Path] = ()) -> None:
        """Old binaries remain in other versions, and outside `folder` unless just `written`."""
        own = {self.version.folder, *(path.parent for path in self.version.files)}
        for path in filter(is_generated, files_in(self.version.folder)):
            is_own = path.parent in own or not any(map(is_about_aps, files_in(path.parent)))
            if not is_own or (folder not in path.parents and path not in written):
                continue
            if path.suffix == ".class" and "([Ljava/lang/String;)V" in text_of(path):
                self.programs[path] = path.parent
            elif path.suffix not in OBJECT_FILES and is_binary(path):
                self.programs.setdefault(path, Path(os.path.commonpath([folder, path])))


def _names_in(stanza: str) -> list[str]:
    """An executable of dune that has no name takes its public name."""
    names = re.findall(r"\((public_)?names?\s+([^)]*)\)", stanza)
    return min(names, key=lambda each: each[0])[1].split() if names else []

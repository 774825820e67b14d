"""The search: build a version, then try what was built until each stage has a command."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from toolz import unique

from denot.messages.words import printable, shortened
from denot.oracle.discovery import commands
from denot.oracle.discovery.building import Build
from denot.oracle.discovery.failures import lacking
from denot.oracle.discovery.files import files_in, text_of
from denot.oracle.discovery.outcome import NAMES, Found, Obstacle, as_shell_line
from denot.oracle.discovery.probes import SUM, Candidate, ways_to_run
from denot.oracle.discovery.safety import commands_in, harm_in
from denot.oracle.discovery.versions import (
    PROLOG,
    SOURCES,
    Version,
    is_about_aps,
    level_in,
    versions_of,
)
from denot.oracle.discovery.workshop import Stopped, Workshop
from denot.oracle.implementation.behaviour import STAGES, Stage
from denot.oracle.implementation.subject import Progress, silently
from denot.oracle.project import SCRIPTS
from denot.syntax.levels import Level, rung

_MOST_PROLOG_FILES, _FARTHEST_PROLOG_FILE, _TRIES_SHOWN = 8, 4, 8
# A source file that is named so, or that defines such a function, is meant to be that stage.
_SIGNS: dict[Stage, str] = {
    "run": r"(?im)\A.*(eval|interpr|exeprog)|^(let rec|def) eval",
    "check": r"(?im)\A.*(typ(er|eur|ag|rog|e_?ch))",
}
_UNANSWERED: dict[Stage, str] = {
    "run": f"no command printed 4321 for {SUM}",
    "check": "no command told a well-typed program from an ill-typed one",
}


@dataclass
class Search:
    """`root` is a scratch copy of the project. The search changes it, and writes beside it."""

    root: Path
    wrap: Sequence[str] = ()
    build_timeout: float = 60.0
    deadline: float | None = None
    progress: Progress = silently
    versions: list[Version] = field(init=False)
    _found: dict[tuple[Version, tuple[str, ...] | None], Found] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.versions = versions_of(self.root)

    def tried(self, version: Version, build: Sequence[str] | None = None) -> Found:
        """`build` replaces the project's own builds. If it is empty, nothing is built."""
        if (key := (version, None if build is None else tuple(build))) not in self._found:
            shop = Workshop(self.root, self.root.parent, self.wrap, self.deadline, self.progress)
            trial = _Trial(version, shop, Build(version, shop, self.build_timeout))
            self._found[key] = trial.outcome(build)
        return self._found[key]


def working_script(folder: Path, stage: Stage, workshop: Workshop) -> Candidate | None:
    """The script that the assignment asks for, if it is there and does its job."""
    path = folder / SCRIPTS[stage]
    ways = ways_to_run(commands.script_command(path), folder, workshop) if path.is_file() else []
    return next((way for way in ways if way.serves(stage)), None)


def level_reached(chosen: dict[Stage, Candidate]) -> Level | None:
    levels = [level for stage, each in chosen.items() for level in each.levels(stage) or ["aps0"]]
    return max(levels, key=rung, default=None)


@dataclass
class _Trial:
    version: Version
    workshop: Workshop
    build: Build
    chosen: dict[Stage, Candidate] = field(default_factory=dict)
    printers: list[Candidate] = field(default_factory=list)
    joins: list[Candidate] = field(default_factory=list)

    def outcome(self, build: Sequence[str] | None) -> Found:
        found = Found(
            self.version, self.version.level, steps=self.build.steps, notes=self.build.notes
        )
        try:
            self.build.run(build)
            self._choose()
            found.level = found.level or level_reached(self.chosen)
            found.obstacles = {s: self._obstacle(s) for s in STAGES if s not in self.chosen}
        except Stopped as stopped:
            found.obstacles = {s: stopped.obstacle for s in STAGES if s not in self.chosen}
        for stage in filter(self.chosen.__contains__, STAGES):
            adapter = self.chosen[stage].adapter
            setup = as_shell_line(found.steps, Path(adapter.folder or "")) or None
            found.adapters[stage] = replace(adapter, stage=stage, setup=setup)
        return found

    def _choose(self) -> None:
        """The assignment's scripts come first, then the programs, then the other scripts."""
        folders = sorted(
            {path.parent for path in self.version.files}, key=lambda f: (len(f.parts), f)
        )
        for stage in STAGES:
            scripts = (working_script(folder, stage, self.workshop) for folder in folders)
            if script := next(filter(None, scripts), None):
                self.chosen[stage] = script
        for source in (self._programs, self._scripts):
            if len(self.chosen) < len(STAGES):
                self._choose_among([way for each in source() if (way := self._best_way(*each))])
        lenient = filter(Candidate.accepts_any_term, self.joins)
        if check := self.chosen.get("check") or next(lenient, None):
            if check.prints_terms and not check.adapter.printer:
                adapter = replace(check.adapter, printer=check.adapter.command)
                check = replace(check, adapter=adapter)
            self.chosen["check"] = check

    def _choose_among(self, candidates: list[Candidate]) -> None:
        printers = [each for each in candidates if each.prints_terms and not each.evaluates]
        self.printers += printers
        # An evaluator, too, may be written in Prolog.
        pool = [*candidates, *self._working_joins(printers)]
        for stage in STAGES:
            if stage not in self.chosen and (able := [c for c in pool if c.serves(stage)]):
                self.chosen[stage] = (
                    max(able, key=lambda c: _merit(c, stage)) if able[1:] else able[0]
                )

    def _best_way(self, command: Sequence[str], folder: Path) -> Candidate | None:
        ways = ways_to_run(command, folder, self.workshop)
        return next((w for w in ways if w.evaluates or w.prints_terms or w.serves("check")), None)

    def _programs(self) -> Iterator[tuple[Sequence[str], Path]]:
        for path in sorted(self.build.programs, key=_plainest):
            folder, is_java = self.build.programs[path], path.suffix == ".class"
            yield ("java", path.stem) if is_java else (commands.local(path, folder),), folder

    def _scripts(self) -> Iterator[tuple[Sequence[str], Path]]:
        """The other scripts that take a program, and that either hold APS code or call some."""
        names = ["swipl", "dune exec", "java ", "ocaml ", *[p.name for p in self.build.programs]]
        for module in [p for p in self.version.files if p.suffix == ".py" and is_about_aps(p)]:
            names += [module.name, f"import {module.stem}", f"{module.stem} import"]
        for path in filter(commands.takes_a_program, sorted(self.version.files, key=_plainest)):
            text = text_of(path)
            is_relevant = is_about_aps(path) or any(name in text for name in names)
            if not is_relevant or f"./{path.name}" in SCRIPTS.values():
                continue
            if harm := harm_in(commands_in(path), path.parent, self.workshop.root):
                self.build.notes.append(
                    f"`{self.workshop.name(path)}` was not run, because {harm}."
                )
            else:
                yield commands.script_command(path), path.parent

    def _prolog_files(self) -> list[Path]:
        """The version's own, or else those nearby that are not named for another level."""
        paths = [path for path in self.version.files if path.suffix in PROLOG] or [
            path
            for path in files_in(self.workshop.root)
            if path.suffix in PROLOG and self.version.level and is_about_aps(path)
            if len(Path(os.path.relpath(path, self.version.folder)).parts) <= _FARTHEST_PROLOG_FILE
            if level_in(self.workshop.name(path.with_suffix(""))) in (None, self.version.level)
        ]
        # Of two that do equally well, the one that the project's own code names is taken.
        code = "".join(text_of(p) for p in self.version.files if p.suffix in ("", ".sh", ".ml"))
        return sorted(paths, key=lambda p: (p.name not in code, _plainest(p)))[:_MOST_PROLOG_FILES]

    def _working_joins(self, printers: list[Candidate]) -> list[Candidate]:
        """Those of the first printer that has any: for each Prolog file, its first good goal."""
        if printers[1:]:
            printers = sorted(printers, key=Candidate.programs_read, reverse=True)
        working: list[Candidate] = []
        for printer in printers:
            for path in self._prolog_files() if not working and self.workshop.has("swipl") else ():
                for adapter in commands.joins(printer, path):
                    self.joins.append(join := replace(printer, adapter=adapter))
                    if any(map(join.serves, STAGES)):
                        working.append(join)
                        break
        return working

    def _obstacle(self, stage: Stage) -> Obstacle:
        tried, needs_prolog = self._tries(), stage == "check" and self._prolog_files()
        if self.build.failures and not (needs_prolog and self.printers):
            return min(self.build.failures.values(), key=lambda each: each.kind == "no-build")
        sources = [path for path in self.version.files if path.suffix in (*SOURCES, "")]
        calls_prolog = any('"swipl' in text_of(path) for path in sources)
        if (needs_prolog or calls_prolog) and not self.workshop.has("swipl"):
            return lacking("swipl")
        if not needs_prolog and not any(
            re.search(_SIGNS[stage], f"{p.name}\n{text_of(p)}") for p in sources
        ):
            return Obstacle("absent", f"no {NAMES[stage]} was found", tried)
        if not tried:
            return Obstacle("no-build", "no Makefile, dune file or script here builds a program")
        if needs_prolog and not self.printers:
            reason = f"no program prints a Prolog term for {self._prolog_files()[0].name} to read"
            return Obstacle("no-start", reason, tried)
        return Obstacle("no-start", _UNANSWERED[stage], tried)

    def _tries(self) -> str:
        """Each command with its first answer. It is shown both ways if only one of them exits 0."""
        lines: dict[tuple[tuple[str, ...], bool], str] = {}
        for (adapter, _), run in unique(self.workshop.answers.items(), key=lambda it: it[0][0]):
            said = re.sub(r"(?m)^Warning:.*", "", run.printed).split() or ["no output"]
            ending = "timeout" if run.cut else f"exit {run.exit_code}"
            answer = printable(shortened(" ".join(said), 200))
            line = f"  tried {printable(commands.shown(adapter))}\n    {ending}: {answer}"
            words = tuple(word for word in adapter.command if word != "{}")
            lines.setdefault((words, run.exit_code == 0), line)
        return "\n".join(list(lines.values())[:_TRIES_SHOWN])


def _merit(candidate: Candidate, stage: Stage) -> tuple[int, bool]:
    """The command that runs the most programs wins, and then the one that has no other job."""
    return len(candidate.levels(stage)), not all(map(candidate.serves, STAGES))


def _plainest(path: Path) -> tuple[bool, int, Path]:
    """Of two files that do equally well, `eval` is likelier than `testEval` or `eval_old`."""
    return bool(re.search(r"(?i)test|debug|old", path.name)), len(str(path)), path

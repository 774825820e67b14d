"""Building and testing one submission, on a copy."""

import os
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from denot.messages.words import count, quoted, shortened
from denot.oracle.configuration import FILE
from denot.oracle.diagnosis.examination import Examination
from denot.oracle.grading.copying import copy_submission
from denot.oracle.grading.course import Course, own_cases
from denot.oracle.grading.layout import Build, Layout, Site, layout_of
from denot.oracle.grading.record import Mark, Record, Section, Status, Trouble
from denot.oracle.grading.score import points
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Run, Stage
from denot.oracle.implementation.process import CannotStart
from denot.oracle.implementation.runner import Runner, running
from denot.oracle.implementation.shell import start_advice
from denot.oracle.implementation.subject import silently
from denot.oracle.implementation.surface import CannotBegin
from denot.oracle.project import SCRIPTS, build_failure, script_in, starter
from denot.oracle.report.findings import Report, StageReport
from denot.oracle.report.page import report_values
from denot.oracle.suite.case import Case
from denot.syntax.levels import Level

_OUT_OF_TIME = "the submission's time ran out"
_TELLING = ("  actual ", "hint: ")
_COMPLAINT = re.compile(r"(?im)^.*(error:|no such file|not found|no rule to).*$")
_LAST_WORD = re.compile(r"(?m)^.*(?=\n  make\S*: \*\*\* \[)|^  make: \*\*\* [^\[].*")


def tested(folder: Path, work: Path, course: Course) -> Record:
    """`work` is an empty scratch folder."""
    deadline = time.monotonic() + course.time_limit
    left_out = copy_submission(folder, work / "submission")
    layout = layout_of(work / "submission", course.teacher)
    if left_out:
        layout.notes.append(
            f"Not copied: {count(len(left_out), 'file')}, such as {quoted(left_out[0])}. "
            "Each is unreadable, special, or a link to the rest of the class."
        )
    trial = _Trial(course, layout, course.wrap_in(work), deadline)
    marks = [mark for stage in course.stages for mark in trial.marks(stage)]
    reports = {place: Report(stages) for place, stages in trial.reports.items()}
    # A folder need have no command, where a higher one has served for its level.
    lacking = {(mark.folder, mark.stage) for mark in marks if mark.status == "no-command"}
    troubles = [
        trouble
        for trouble in dict.fromkeys(trial.troubles)
        if trouble.status != "no-command" or (trouble.folder, trouble.stage) in lacking
    ]
    described = {layout.name(path) for path in layout.files}
    drafts = {
        mark.folder: starter(None, folder / mark.folder)
        for mark in marks
        if mark.folder and mark.status != "graded"
        if mark.status == "no-command" or mark.folder not in described
    }
    return Record(
        folder.name,
        marks,
        [*layout.bad_files, *troubles],
        [*layout.notes, *_about_files_above(layout, troubles)],
        sorted(trial.spellings - course.terms.allowed),
        trial.was_cut,
        sections=[
            Section(*place, report.as_json(), report_values(report))
            for place, report in reports.items()
        ],
        drafts=drafts,
    )


def _about_files_above(layout: Layout, troubles: Sequence[Trouble]) -> list[str]:
    failed = {trouble.folder for trouble in troubles if trouble.status in ("no-build", "no-start")}
    return [
        f"{quoted(layout.name(path / FILE))} is above the levels' folders, and what it gives runs "
        "beside it. If it is meant for a level's folder, move it there."
        for path in layout.files
        if layout.name(path) in failed and any(path in f.parents for f in layout.folders.values())
    ]


def untested(name: str, course: Course, reason: str, was_cut: bool) -> Record:
    marks = [Mark(level, stage, "no-start") for stage in course.stages for level in course.weights]
    return Record(name, marks, [Trouble("no-start", ".", None, reason)], was_cut=was_cut)


class _OutOfTime(Exception):
    pass


class _Untestable(Exception):
    def __init__(self, status: Status | None) -> None:
        self.status = status


@dataclass(frozen=True)
class _Confined:
    """Runs inside `wrap` and until a deadline. No report shows the wrap, nor the copy's path."""

    runner: Runner
    wrap: Sequence[str]
    root: Path
    deadline: float

    def run(self, adapter: Adapter, texts: Sequence[str]) -> Iterator[Run]:
        if texts:
            self._keep_time()
        for run in self.runner.run(replace(adapter, command=(*self.wrap, *adapter.command)), texts):
            self._keep_time()
            stdout, stderr = (_from_root(text, self.root) for text in (run.stdout, run.stderr))
            yield replace(run, stdout=stdout, stderr=stderr)

    def _keep_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise _OutOfTime


def _from_root(text: str, root: Path) -> str:
    return text.replace(f"{root}{os.sep}", "").replace(str(root), ".")


@dataclass
class _Trial:
    course: Course
    layout: Layout
    wrap: Sequence[str]
    deadline: float
    troubles: list[Trouble] = field(default_factory=list)
    reports: dict[tuple[str, tuple[Level, ...]], list[StageReport]] = field(default_factory=dict)
    spellings: set[str] = field(default_factory=set)
    was_cut: bool = False
    _built: dict[Build, bool] = field(default_factory=dict)

    def marks(self, stage: Stage) -> list[Mark]:
        """A level that cannot be tested in one folder joins the levels of the next."""
        marks = {level: Mark(level, stage, "no-folder") for level in self.course.weights}
        routes = {level: self.layout.sites(level, stage) for level in marks}
        while routes := {level: sites for level, sites in routes.items() if sites}:
            site = next(iter(routes.values()))[0]
            levels = tuple(level for level, sites in routes.items() if sites[0] == site)
            folder = self.layout.name(site.folder)
            try:
                passes = self._passes(site, levels)
            except _Untestable as untestable:
                # Once a command is given, what stops it matters more than the lack of a script.
                outranked = ("no-folder", "no-command") if site.is_own else ("no-folder",)
                for level in levels:
                    if untestable.status and marks[level].status in outranked:
                        marks[level] = Mark(level, stage, untestable.status, folder)
                routes = {level: [s for s in sites if s != site] for level, sites in routes.items()}
            else:
                for level in levels:
                    own = {case: passed for case, passed in passes.items() if case.level == level}
                    marks[level] = Mark(level, stage, "graded", folder, points(stage, own))
                    del routes[level]
        return list(marks.values())

    def _allowance(self) -> float:
        """Half of the time that is left, so that one slow command leaves some for the others."""
        return max(self.deadline - time.monotonic(), 0) / 2

    def _trouble(self, status: Status, site: Site, text: str) -> _Untestable:
        reason, _, details = text.partition("\n")
        folder = self.layout.name(site.folder)
        self.troubles.append(Trouble(status, folder, site.adapter.stage, reason, details))
        return _Untestable(status)

    def _builds(self, build: Build) -> bool:
        if build not in self._built:
            timeout, start = min(self.course.build_timeout, self._allowance()), time.monotonic()
            failure = build_failure(build.command, build.folder, timeout, self.wrap)
            self._built[build] = failure is None
            if failure:
                self.was_cut |= time.monotonic() - start >= timeout
                reason, _, details = _from_root(failure, self.layout.root).partition("\n")
                if complaint := _COMPLAINT.search(details) or _LAST_WORD.search(details):
                    # In a reason, backticks mark code, and some tools open a quotation with one.
                    reason += ": " + shortened(complaint[0], 100).rstrip(". ").replace("`", "'")
                folder = self.layout.name(build.folder)
                self.troubles.append(Trouble("no-build", folder, None, reason, details))
        return self._built[build]

    def _adapter(self, site: Site) -> Adapter:
        built = [self._builds(build) for build in site.builds]
        if built and not any(built):
            raise _Untestable("no-build")
        stage = site.adapter.stage
        command = site.adapter.command or script_in(site.folder, stage) or (SCRIPTS[stage],)
        if not _is_missing(command, site.folder):
            return replace(site.adapter, command=command)
        if not site.is_own and site.folder == self.layout.top and self.layout.folders:
            # The top folder need have no command, where the levels have folders of their own.
            raise _Untestable(None)
        lines = [f"there is no {quoted(command[0])}", *_programs_in(site.folder)]
        raise self._trouble("no-start" if site.is_own else "no-command", site, "\n".join(lines))

    def _passes(self, site: Site, levels: tuple[Level, ...]) -> dict[Case, bool]:
        adapter, allowance = self._adapter(site), self._allowance()
        cases = [case for level in levels for case in own_cases(adapter.stage, level)]
        terms, folder = replace(self.course.terms, level=levels[-1]), self.layout.name(site.folder)
        examination = None
        try:
            with running(adapter.jobs) as runner:
                until = time.monotonic() + allowance
                confined = _Confined(runner, self.wrap, self.layout.root, until)
                examination = Examination(confined, adapter, terms, silently)
                examination.try_on(cases)
                report = examination.report()
            passes = {result.case: result.passes_respelt for result in report.results}
            self.spellings |= {f.id for f in report.findings if f.is_spelling and f.id}
        except CannotBegin as error:
            raise self._trouble("no-start", site, _with_the_outcome(str(error))) from None
        except CannotStart as error:
            raise self._trouble("no-start", site, f"it can no longer start: {error}") from None
        except _OutOfTime:
            self.was_cut = True
            if examination is None:
                raise self._trouble("no-start", site, _OUT_OF_TIME) from None
            report, passes = _so_far(examination)
            self.spellings |= {
                spelling.id
                for result in report.results
                if passes[result.case] and not result.passes
                for spelling in examination.subject.spellings_in(result.case)
            }
            reason = (
                f"it took too long, and was stopped after {len(report.results)} of "
                f"{count(len(passes), 'case')}"
            )
            self.troubles.append(Trouble("out-of-time", folder, adapter.stage, reason))
        shown = replace(report.adapter, folder=None if folder == "." else folder)
        self.reports.setdefault((folder, levels), []).append(replace(report, adapter=shown))
        return passes


def _is_missing(command: Sequence[str], folder: Path) -> bool:
    """A wrap would hide this behind an exit code. It may have other absolute paths than ours."""
    is_local = os.sep in command[0] and not os.path.isabs(command[0])
    is_absent = is_local and not os.path.exists(folder / command[0])
    return is_absent and not start_advice(command, str(folder))


def _programs_in(folder: Path) -> list[str]:
    """What whoever writes the denot.toml has to choose from."""
    paths = sorted(folder.glob("[!.]*"))
    names = [f"./{p.name}" for p in paths if os.path.isfile(p) and os.access(p, os.X_OK)]
    return [f"The folder's programs: {shortened(' '.join(names), 300)}"] * bool(names)


def _so_far(examination: Examination) -> tuple[StageReport, dict[Case, bool]]:
    """With no further run. A case that was not reached fails."""
    examination.causes_of.clear()
    report = examination.report()
    passes = dict.fromkeys(examination.tried, False)
    for result in report.results:
        passes[result.case] = result.passes
        with suppress(_OutOfTime):
            both = filter(None, (result.case, result.case.twin))
            passes[result.case] |= not any(map(examination.subject.fails, both))
    return report, passes


def _with_the_outcome(complaint: str) -> str:
    """Its first line goes into a table alone, so that line must say what happened, or why."""
    first, *rest = complaint.split("\n")
    outcomes = [line.split(maxsplit=1)[1] for line in rest if line.startswith(_TELLING)]
    return "\n".join(
        [f"{first.partition(', so ')[0]}: {outcomes[0]}" if outcomes else first, *rest]
    )

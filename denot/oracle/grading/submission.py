"""Building and testing one submission, on a copy."""

import os
import time
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path

from denot.messages.words import quoted
from denot.oracle.configuration import flags_of
from denot.oracle.diagnosis.examination import Examination
from denot.oracle.discovery.failures import failure_of
from denot.oracle.discovery.outcome import Obstacle, Step
from denot.oracle.discovery.search import Search
from denot.oracle.discovery.versions import level_in
from denot.oracle.discovery.workshop import Stopped, Workshop
from denot.oracle.grading import scale
from denot.oracle.grading.archives import BadArchive
from denot.oracle.grading.arrival import Submission
from denot.oracle.grading.confinement import (
    Confined,
    MachineFailure,
    OutOfTime,
    from_root,
    machine_failure,
)
from denot.oracle.grading.copying import (
    archives_in,
    copy_submission,
    digest_of_sources,
    has_only_documents,
    samples,
    submodules_in,
)
from denot.oracle.grading.course import Course, own_cases
from denot.oracle.grading.layout import Layout, Venue, layout_of
from denot.oracle.grading.own_tests import share_reached
from denot.oracle.grading.record import Mark, Programs, Record, Section, Status, Trouble
from denot.oracle.grading.score import HIDDEN_PROGRAMS, share
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.implementation.process import CannotStart
from denot.oracle.implementation.runner import running
from denot.oracle.implementation.shell import joined, start_advice
from denot.oracle.implementation.subject import silently
from denot.oracle.implementation.surface import CannotBegin
from denot.oracle.mistakes.catalogue import UNSTEADY
from denot.oracle.report.findings import Report, StageReport
from denot.oracle.report.page import report_values
from denot.oracle.suite.coverage import rules_used
from denot.syntax.levels import Level, rung

_STATUSES: dict[str, Status] = {
    "no-build": "no-build",
    "no-tool": "no-build",
    "absent": "no-command",
}
# With one of these, another machine could give another score.
_OF_THE_MACHINE = ("no-tool", "machine", "out-of-time")
_TELLING = ("  actual ", "hint: ")


def tested(submission: Submission, work: Path, course: Course) -> Record:
    """`work` is an empty scratch folder."""
    root, deadline = work / "submission", time.monotonic() + course.time_limit
    if submission.path is None:
        return untested(submission.name, course, submission.problem, "no-command")
    try:
        notes = copy_submission(submission.path, root)
    except BadArchive as error:
        return untested(submission.name, course, str(error), "no-command")
    sources, own_tests = digest_of_sources(root), share_reached(samples(root), course.terms.level)
    may_hold_work = bool(notes or submission.notes) or not has_only_documents(root)
    unopened = [*archives_in(root), *(submodules_in(root) if submission.commit else ())]
    search = Search(root, course.wrap_in(work), course.build_timeout, deadline)
    layout = layout_of(root, course.teacher, search.versions)
    trial = _Trial(course, layout, search, course.wrap_in(work), deadline)
    marks = [mark for stage in course.stages for mark in trial.marks(stage)]
    troubles = [*layout.bad_files, *dict.fromkeys(trial.troubles)]
    troubles += _levels_left_unopened(unopened, layout, marks)
    if may_hold_work and not any(mark.status == "graded" for mark in marks):
        troubles = [replace(trouble, needs_review=True) for trouble in troubles]
    # A full disk can make anything fail, with any message.
    if failure := machine_failure("", root):
        troubles.append(Trouble("no-start", ".", None, failure, needs_review=True))
    reports = {place: Report(stages) for place, stages in trial.reports.items()}
    return Record(
        submission.name,
        marks,
        troubles,
        list(dict.fromkeys([*submission.notes, *notes, *layout.notes])),
        sorted({f.id for r in reports.values() for f in r.findings if f.is_spelling and f.id}),
        sections=[Section(*at, it.as_json(), report_values(it)) for at, it in reports.items()],
        programs=trial.programs,
        sources=sources,
        own_tests=own_tests,
    )


def _levels_left_unopened(
    unopened: Sequence[Path], layout: Layout, marks: Sequence[Mark]
) -> Iterator[Trouble]:
    """With APS1.zip beside APS0/, aps1 was probably handed in, so its 0 is not a mark."""
    lost = {mark.level for mark in marks} - {mark.level for mark in marks if share(mark)}
    for path in unopened:
        if (level := level_in(path.name)) in lost - {version.level for version in layout.versions}:
            reason = f"denot did not open {quoted(layout.name(path))}, which may hold {level}"
            yield Trouble("no-command", ".", None, reason, needs_review=True)


def prepare(course: Course) -> None:
    """Fills the caches that every submission needs, so that forked workers inherit them."""
    share_reached([], course.terms.level)
    for stage, level in product(course.stages, course.weights):
        for case in own_cases(stage, level):
            scale.part_of(case)
            rules_used(case, course.terms.level)


def untested(name: str, course: Course, reason: str, status: Status = "no-start") -> Record:
    marks = [Mark(level, stage, status) for stage in course.stages for level in course.weights]
    return Record(name, marks, [Trouble(status, ".", None, reason, needs_review=True)])


def out_of_time(course: Course) -> str:
    return f"the tests took more than the `time_limit` of {course.time_limit:g} s"


@dataclass
class _Trial:
    course: Course
    layout: Layout
    search: Search
    wrap: Sequence[str]
    deadline: float
    troubles: list[Trouble] = field(default_factory=list)
    reports: dict[tuple[str, tuple[Level, ...]], list[StageReport]] = field(default_factory=dict)
    programs: list[Programs] = field(default_factory=list)
    _built: dict[Step, Obstacle | None] = field(default_factory=dict)

    def marks(self, stage: Stage) -> list[Mark]:
        """A level that cannot be tested at one candidate joins the levels of the next."""
        routes = {
            level: self.layout.candidates(None if self.course.is_latest_only else level, stage)
            for level in self.course.weights
        }
        marks: dict[Level, Mark] = {}
        obstacles: dict[Venue, Obstacle] = {}
        highest = None

        def next_candidate(level: Level) -> Venue | None:
            left = [candidate for candidate in routes[level] if candidate not in obstacles]
            return left[0] if left and level not in marks else None

        while candidate := next(filter(None, map(next_candidate, routes)), None):
            try:
                adapter = self._adapter(candidate)
                levels = [level for level in routes if next_candidate(level) == candidate]
                marks |= self._examined(adapter, candidate, levels)
                highest = candidate, adapter
            except Stopped as stopped:
                obstacles[candidate] = stopped.obstacle
        if highest and stage in self.course.programs:
            self._try_the_teachers_programs(*highest)
        lost = {level: route for level, route in routes.items() if level not in marks}
        self._tell_of(obstacles, {candidate for route in lost.values() for candidate in route})
        for level, route in lost.items():
            marks[level] = Mark(level, stage, "no-folder")
            if route := [each for each in route if not self._is_incidental(each, obstacles[each])]:
                first = min(route, key=lambda candidate: obstacles[candidate].kind == "absent")
                status = _STATUSES.get(obstacles[first].kind, "no-start")
                marks[level] = Mark(level, stage, status, self._name(first))
        return [marks[level] for level in routes]

    def _name(self, candidate: Venue) -> str:
        return self.layout.name(candidate.version.folder)

    def _is_incidental(self, candidate: Venue, obstacle: Obstacle) -> bool:
        """A folder that is named for no level need have no command, beside those that are."""
        has_named = any(version.level for version in self.layout.versions)
        return obstacle.kind == "absent" and has_named and not candidate.version.level

    def _tell_of(self, obstacles: Mapping[Venue, Obstacle], needed: Collection[Venue]) -> None:
        """`needed` has the candidates of the levels that no other candidate could serve."""
        for candidate, obstacle in obstacles.items():
            kind, is_needed = obstacle.kind, candidate in needed
            if self._is_incidental(candidate, obstacle) or (kind == "absent" and not is_needed):
                continue
            # With `latest`, the fault may be denot's if a later version builds and does not start.
            is_doubtful = is_needed or (self.course.is_latest_only and kind == "no-start")
            reason, details = (from_root(text, self.layout.root) for text in obstacle[1:])
            self.troubles.append(
                Trouble(
                    "out-of-time" if kind == "out-of-time" else _STATUSES.get(kind, "no-start"),
                    self._name(candidate),
                    candidate.adapter.stage,
                    reason,
                    details,
                    needs_review=kind in _OF_THE_MACHINE or (is_doubtful and kind != "absent"),
                )
            )

    def _build(self, build: Step) -> Obstacle | None:
        if build.command and build not in self._built:
            workshop = Workshop(self.layout.root, self.layout.root.parent, self.wrap)
            run = workshop.run(build.command, build.folder, self.course.build_timeout)
            self._built[build] = failure_of(run, joined(build.command))
        return self._built.get(build)

    def _adapter(self, candidate: Venue) -> Adapter:
        if time.monotonic() > self.deadline:
            raise Stopped(Obstacle("out-of-time", out_of_time(self.course)))
        given, folder = candidate.adapter, candidate.version.folder
        if not given.command and all(build.folder == folder for build in candidate.builds):
            return self._found(candidate, candidate.builds[0].command if candidate.builds else None)
        failures = [failure for failure in map(self._build, candidate.builds) if failure]
        if failures and len(failures) == len(candidate.builds):
            raise Stopped(failures[0])
        if given.command and not _is_missing(given.command, folder):
            return given
        if candidate.is_own:
            raise Stopped(Obstacle("no-start", f"there is no {quoted(given.command[0])}"))
        return self._found(candidate, () if candidate.builds else None)

    def _found(self, candidate: Venue, build: Sequence[str] | None) -> Adapter:
        """The flags of a denot.toml apply to the command that the search finds."""
        found, stage = self.search.tried(candidate.version, build), candidate.adapter.stage
        self.layout.notes += found.notes
        if stage not in found.adapters:
            raise Stopped(found.obstacles[stage])
        flags = {name: getattr(candidate.adapter, name) for name in flags_of(stage)}
        return replace(found.adapters[stage], **{k: v for k, v in flags.items() if v is not None})

    @contextmanager
    def _examining(self, adapter: Adapter, level: Level) -> Iterator[Examination]:
        try:
            with running(adapter.jobs) as runner:
                confined = Confined(runner, self.wrap, self.layout.root, self.deadline)
                terms = replace(self.course.terms, level=level)
                yield Examination(confined, adapter, terms, silently)
        except CannotBegin as error:
            raise Stopped(_failed_start(str(error))) from None
        except CannotStart as error:
            raise Stopped(Obstacle("machine", f"it can no longer start: {error}")) from None
        except MachineFailure as error:
            raise Stopped(Obstacle("machine", str(error))) from None
        except OutOfTime:
            raise Stopped(Obstacle("out-of-time", out_of_time(self.course))) from None

    def _examined(
        self, adapter: Adapter, candidate: Venue, levels: list[Level]
    ) -> dict[Level, Mark]:
        stage, folder, marks = adapter.stage, self._name(candidate), dict[Level, Mark]()
        with self._examining(adapter, levels[-1]) as examination:
            # With `latest`, APS1/ serves for aps3 too. A few cases may spare it hundreds.
            while levels[1:] and rung(levels[-1]) > rung(candidate.version.level or levels[-1]):
                cases = [c for c in own_cases(stage, levels[-1]) if not examination.terms.excuse(c)]
                simplest = scale.simplest(cases)
                if not simplest or not all(map(examination.subject.fails, simplest)):
                    break
                *levels, top = levels
                marks[top] = scale.not_started(stage, top, folder, cases)
                examination.terms = replace(examination.terms, level=levels[-1])
            examination.try_on([case for level in levels for case in own_cases(stage, level)])
            report = examination.report()
        if any(finding.id == UNSTEADY.id for finding in report.findings):
            reason = "it answers differently when the same program is run again"
            self.troubles.append(Trouble("graded", folder, stage, reason, needs_review=True))
        runs_in = self.layout.name(Path(adapter.folder or self.layout.root))
        shown = replace(report.adapter, folder=None if runs_in == "." else runs_in)
        self.reports.setdefault((folder, tuple(levels)), []).append(replace(report, adapter=shown))
        return marks | {it: scale.marked(report, it, folder, self.course.terms) for it in levels}

    def _try_the_teachers_programs(self, candidate: Venue, adapter: Adapter) -> None:
        """They get no diagnosis, since a finding would show them to the student."""
        cases = self.course.programs[adapter.stage]
        try:
            with self._examining(adapter, self.course.terms.level) as examination:
                examination.subject.ask(cases)
                fails = examination.subject.fails
                failed = [case for case in cases if fails(case) or (case.twin and fails(case.twin))]
        except Stopped as stopped:
            self._tell_of({candidate: stopped.obstacle}, [candidate])
            return
        counts = scale.counted({c: HIDDEN_PROGRAMS if c in failed else None for c in cases})
        self.programs.append(Programs(adapter.stage, counts, [Path(c.name).name for c in failed]))


def _is_missing(command: Sequence[str], folder: Path) -> bool:
    """A wrap would hide this behind an exit code. It may have other absolute paths than ours."""
    is_local = os.sep in command[0] and not os.path.isabs(command[0])
    is_absent = is_local and not os.path.exists(folder / command[0])
    return is_absent and not start_advice(command, str(folder))


def _failed_start(complaint: str) -> Obstacle:
    """Its first line goes into a table alone, so that line must say what happened, or why."""
    first, *rest = complaint.split("\n")
    outcomes = [line.split(maxsplit=1)[1] for line in rest if line.startswith(_TELLING)]
    reason = f"{first.partition(', so ')[0]}: {outcomes[0]}" if outcomes else first
    return Obstacle("no-start", reason, "\n".join(rest))

"""denot grade"""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path

from toolz import groupby

from denot.cli.cover import read_cases, say_left_out
from denot.cli.files import cannot_write
from denot.cli.oracle import progress_bar, require_posix, stopped_as_by_ctrl_c, terms_of
from denot.cli.project import under_the_flags
from denot.cli.terminal import say
from denot.messages.problem import UsageError
from denot.messages.words import count, listed, printable, quoted
from denot.oracle.configuration import FILE, read_configuration
from denot.oracle.grading.archives import BadArchive
from denot.oracle.grading.arrival import Submission, submissions, unpacked_class
from denot.oracle.grading.course import Course, course_of
from denot.oracle.grading.gradebook import GRADES, INDEX, STUDENTS, Gradebook, LaterFormat
from denot.oracle.grading.pages import SUBMISSIONS, class_page
from denot.oracle.grading.record import Record, readable
from denot.oracle.grading.roster import Roster, read_roster
from denot.oracle.grading.score import score
from denot.oracle.grading.scratch import scratch_folder
from denot.oracle.grading.spreadsheet import as_csv, students_csv
from denot.oracle.grading.submission import untested
from denot.oracle.grading.wording import NOT_TESTED_YET, class_remarks, number, review
from denot.oracle.grading.workers import records
from denot.oracle.implementation.runner import cores
from denot.oracle.project import build_failure
from denot.oracle.suite.case import Skip
from denot.oracle.suite.own_programs import with_twins


def execute(options: Namespace) -> int:
    require_posix()
    given, out = Path(options.operands[0]), Path(options.output)
    if not given.is_dir() and not given.is_file():
        raise UsageError(f"expected a folder of submissions or an archive, and {given} is neither")
    try:
        roster = read_roster(Path(options.roster)) if options.roster else None
        if options.before and not (roster and roster.repositories):
            raise UsageError("--before needs a --roster with a column `repository`")
        course = _course(given if given.is_dir() else given.parent, options)
        with stopped_as_by_ctrl_c(), scratch_folder() as scratch:
            _check_wrap(course, scratch)
            arrived = _arrived(given, roster, options, scratch)
            _make_room(out, given, arrived)
            run = _Run(Gradebook(out, course), arrived, roster)
            try:
                run.test(options.jobs or cores(), scratch)
            finally:
                run.close(options.csv == "fr")
    except BadArchive as error:
        raise UsageError(f"cannot unpack {given}: {error}") from None
    except LaterFormat as error:
        raise UsageError(f"a later denot wrote {error}: use that one, or another OUT") from None
    return 0


def _course(folder: Path, options: Namespace) -> Course:
    terms_of(options)
    teacher = under_the_flags(read_configuration(folder / FILE, str(folder / FILE)), options)
    for line in (teacher.warning or "").splitlines():
        say(printable(line))
    if options.timeout:
        limit = {"timeout": options.timeout}
        teacher = replace(teacher, run={**teacher.run, **limit}, check={**teacher.check, **limit})
    course = course_of(teacher, folder)
    if not options.programs:
        if "programs_weight" in teacher.grade:
            say("`programs_weight` is not used, because --programs was not given")
        return course
    cases = with_twins(read_cases([options.programs], course.terms.level, course.stages))
    say_left_out([Skip(c.name, c.level, why) for c in cases if (why := course.terms.excuse(c))])
    if not (held := [case for case in cases if not course.terms.excuse(case)]):
        raise UsageError(f"every program of {options.programs} was left out")
    return replace(course, programs=groupby(lambda case: case.stage, held))


def _check_wrap(course: Course, scratch: Path) -> None:
    """A sandbox that cannot start would leave the whole class untested."""
    if course.wrap and (failure := build_failure([*course.wrap_in(scratch), "true"], scratch, 30)):
        raise UsageError(f"`grade.wrap` does not work here: {failure}")


def _arrived(
    given: Path, roster: Roster | None, options: Namespace, scratch: Path
) -> list[Submission]:
    folder, left_out = (given, []) if given.is_dir() else unpacked_class(given, scratch)
    for name in left_out:
        say(f"left out {printable(quoted(name))}: it is a link, or it leads out of the archive")
    if roster and roster.repositories:
        deadline = f", as of {options.before.isoformat(' ')}" if options.before else ""
        say(
            f"cloning the repositories of {count(len(roster.repositories), 'submission')}{deadline}"
        )
    if not (arrived := submissions(folder, roster, options.before, scratch)):
        raise UsageError(f"{given} holds no folder and no archive, and each submission is one")
    return arrived


def _make_room(out: Path, given: Path, arrived: Sequence[Submission]) -> None:
    pages, inputs = out / SUBMISSIONS, [given, *[each.path for each in arrived if each.path]]
    if any(pages.resolve().is_relative_to(path.resolve()) for path in inputs):
        raise UsageError(
            f"-o {out} would write inside {given}, where grade changes nothing: "
            "name a folder beside it"
        )
    try:
        pages.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(str(out), error) from None


@dataclass
class _Run:
    """`done` starts with the records of earlier runs, so that an interruption loses no row."""

    book: Gradebook
    arrived: Sequence[Submission]
    roster: Roster | None
    done: dict[str, Record] = field(init=False)

    def __post_init__(self) -> None:
        stored = map(self.book.stored, self.arrived)
        self.done = {record.submission: record for record in stored if record}

    @property
    def pending(self) -> list[Submission]:
        current = {name for name, record in self.done.items() if record.earlier_score is None}
        return [each for each in self.arrived if each.name not in current]

    def test(self, jobs: int, scratch: Path) -> None:
        course, changed, total = self.book.course, self.pending, len(self.arrived)
        by_name = {each.name: each for each in self.arrived}
        unchanged = total - len(changed)
        say(f"{count(total, 'submission')}: {len(changed)} to test, {unchanged} unchanged")
        # The weights and the costs may have changed.
        for each in set(self.arrived) - set(changed):
            self.book.add(self.done[each.name], each)
        with (
            progress_bar(is_threaded=False) as progress,
            closing(records(changed, course, jobs, scratch)) as ready,
        ):
            for record in ready:
                if record:
                    record = replace(record, commit=by_name[record.submission].commit)
                    self.book.add(record, by_name[record.submission])
                    self.done[record.submission] = record
                    mark = f"{score(record, course):6.2f}/{number(course.total)}"
                    mark = "to review".rjust(len(mark)) if review(record) else mark
                    say(f"{mark}  {record.status:10}  {printable(record.name)}")
                progress("grading", total - len(self.pending), total)

    def close(self, is_french: bool) -> None:
        course, out, names = self.book.course, self.book.folder, [s.name for s in self.arrived]
        # A row whose record was deleted, to have it tested again, is kept too.
        listed_before = (out / GRADES).exists()
        rows = [
            self.done.get(name) or untested(name, course, NOT_TESTED_YET)
            for name in names
            if name in self.done or listed_before
        ]
        remarks = class_remarks(rows, course, self.roster, list(map(readable, names)))
        if pending := [readable(each.name) for each in self.pending]:
            remarks.append(f"Not tested yet: {', '.join(pending)}. Run the same command to go on.")
        texts = {INDEX: class_page(rows, course, remarks), GRADES: as_csv(rows, course, is_french)}
        if self.roster:
            texts[STUDENTS] = students_csv(self.roster, names, rows, course, is_french)
        elif (out / STUDENTS).exists():
            remarks.append(f"{STUDENTS} is from an earlier run: give --roster to write it again.")
        for path in self.book.close(texts):
            remarks.append(f"A file that denot did not write, or that was edited, is now {path}.")
        tested = [record for record in rows if record.name not in pending]
        wrote = f"wrote {listed([str(out / name) for name in texts], 'and')}"
        print("\n".join(map(printable, [*_summary(tested), *remarks, wrote])))


def _summary(rows: Sequence[Record]) -> Iterator[str]:
    reviews: Mapping[str, str] = {record.name: review(record) for record in rows if review(record)}
    if reviews:
        yield f"No mark yet for {count(len(reviews), 'submission')}. Look at these first:"
        yield from (f"  {name}: {why}" for name, why in reviews.items())
    if statuses := Counter(record.status for record in rows):
        yield ", ".join(f"{times} {status}" for status, times in statuses.most_common())
    for record in rows:
        for trouble in record.troubles:
            if trouble.status == "bad-file":
                yield f"A file of {record.name} was ignored: {trouble.reason}"

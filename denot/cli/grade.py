"""denot grade"""

import os
import unicodedata
from argparse import Namespace
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from denot.cli.arguments import UsageError
from denot.cli.files import cannot_write
from denot.cli.oracle import progress_bar, require_posix, stopped_as_by_ctrl_c, terms_of
from denot.cli.project import under_the_flags
from denot.cli.terminal import say
from denot.messages.words import count, listed, printable, quoted
from denot.oracle.configuration import FILE, BadConfiguration, read_configuration
from denot.oracle.grading.copying import CLUTTER, fingerprint
from denot.oracle.grading.course import Course, course_of
from denot.oracle.grading.gradebook import GRADES, INDEX, Gradebook, LaterFormat
from denot.oracle.grading.layout import ARCHIVES
from denot.oracle.grading.pages import SUBMISSIONS
from denot.oracle.grading.record import Record
from denot.oracle.grading.score import score
from denot.oracle.grading.wording import PROGRAMS, is_stuck, number
from denot.oracle.grading.workers import records
from denot.oracle.implementation.runner import cores
from denot.oracle.project import build_failure, level_named


def execute(options: Namespace) -> int:
    require_posix()
    folder, out = Path(options.operands[0]), Path(options.output)
    submissions = _submissions(folder)
    course = _course(folder, options)
    _check_wrap(course)
    _make_room(out, folder, submissions)
    book, done = Gradebook(out, course), dict[str, Record]()
    try:
        with stopped_as_by_ctrl_c():
            files = {path.name: fingerprint(path) for path in submissions}
            done |= {name: kept for name in files if (kept := book.kept(name, files[name]))}
            changed = [path for path in submissions if path.name not in done]
            say(f"{count(len(files), 'submission')}: {len(changed)} to test, {len(done)} unchanged")
            try:
                # The weights may have changed.
                for name, record in done.items():
                    book.add(record, files[name])
                _test(changed, book, files, done, options.jobs or cores())
            finally:
                _close(book, folder, list(files), done, options.csv == "fr")
    except LaterFormat as error:
        raise UsageError(f"a later denot wrote {error}: use that one, or another OUT") from None
    return 0


def _submissions(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise UsageError(f"expected a folder of submissions, and {folder} is none")
    found = [
        path
        for path in folder.iterdir()
        if os.path.isdir(path) and not path.name.startswith(".") and path.name not in CLUTTER
    ]
    if not found:
        hint = ": unpack each archive into one" * bool(_archives(folder))
        raise UsageError(f"{folder} holds no folder, and each submission is one{hint}")
    # Élodie comes beside Elie, and not after Zoé.
    return sorted(found, key=lambda p: (unicodedata.normalize("NFKD", p.name).casefold(), p.name))


def _archives(folder: Path) -> list[str]:
    """Those with no folder of the same name beside them."""
    names = {path.name for path in folder.iterdir()}
    return sorted(
        name
        for name in names
        if name.lower().endswith(ARCHIVES)
        and not name.startswith(".")
        and not os.path.isdir(folder / name)
        and Path(name).stem.removesuffix(".tar") not in names
    )


def _course(folder: Path, options: Namespace) -> Course:
    terms_of(options)
    try:
        teacher = under_the_flags(read_configuration(folder / FILE, str(folder / FILE)), options)
        if teacher.warning:
            say(printable(teacher.warning))
        if options.timeout:
            limit = {"timeout": options.timeout}
            teacher = replace(
                teacher, run={**teacher.run, **limit}, check={**teacher.check, **limit}
            )
        return course_of(teacher, folder)
    except BadConfiguration as error:
        raise UsageError(error) from None


def _check_wrap(course: Course) -> None:
    """A sandbox that cannot start would give the whole class 0."""
    if course.wrap:
        with TemporaryDirectory(prefix="denot-") as scratch:
            work = Path(scratch).resolve()
            if failure := build_failure([*course.wrap_in(work), "true"], work, 30):
                raise UsageError(f"`grade.wrap` does not work here: {failure}")


def _make_room(out: Path, folder: Path, submissions: Sequence[Path]) -> None:
    pages = out / SUBMISSIONS
    if any(pages.resolve().is_relative_to(path.resolve()) for path in (folder, *submissions)):
        raise UsageError(
            f"-o {out} would write inside {folder}, where grade changes nothing: "
            "name a folder beside it"
        )
    try:
        pages.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(str(out), error) from None


def _test(
    folders: Sequence[Path],
    book: Gradebook,
    files: Mapping[str, str],
    done: dict[str, Record],
    jobs: int,
) -> None:
    course = book.course
    with (
        progress_bar(is_threaded=False) as progress,
        closing(records(folders, course, jobs)) as ready,
    ):
        progress("grading", len(done), len(files))
        for outcome in ready:
            if outcome:
                record, is_final = outcome
                book.add(record, files[record.submission] if is_final else None)
                done[record.submission] = record
                mark = f"{score(record, course):6.2f}/{number(course.total)}"
                say(f"{mark}  {record.status:10}  {printable(record.name)}")
            progress("grading", len(done), len(files))


def _close(
    book: Gradebook, folder: Path, names: Sequence[str], done: Mapping[str, Record], is_french: bool
) -> None:
    finished = [done[name] for name in names if name in done]
    pending = [name for name in names if name not in done]
    remarks = _remarks(folder, finished, book.course)
    for path in book.close(finished, pending, remarks, is_french):
        remarks.append(f"A file that denot did not write, or that was edited, is now {path}.")
    statuses = Counter(record.status for record in finished)
    lines = [", ".join(f"{times} {status}" for status, times in statuses.most_common())]
    if needy := [record.name for record in finished if record.needs_configuration]:
        lines.append(f"A command was not found, so these need a {FILE}: {', '.join(needy)}")
    if stuck := [r.name for r in finished if is_stuck(r) and not r.needs_configuration]:
        lines.append(f"Another build or command, in a {FILE}, may help: {', '.join(stuck)}")
    lines += [
        f"A file of {record.name} was ignored: {trouble.reason}"
        for record in finished
        for trouble in record.troubles
        if trouble.status == "bad-file"
    ]
    if pending:
        lines.append(f"Not tested yet: {len(pending)}. The same command goes on from here.")
    lines += [*remarks, f"wrote {book.folder / INDEX} and {book.folder / GRADES}"]
    print("\n".join(map(printable, filter(None, lines))))


def _remarks(folder: Path, finished: Sequence[Record], course: Course) -> list[str]:
    remarks = []
    if archives := _archives(folder):
        remarks.append(
            f"Not graded: {count(len(archives), 'archive')}, such as {quoted(archives[0])}. "
            "Unpack each into a folder."
        )
    if finished and all(level_named(record.submission) for record in finished):
        remarks.append("These folders are named for levels: is this one submission, not a class?")
    present = {mark.level for r in finished for mark in r.marks if mark.status != "no-folder"}
    if present and (absent := [level for level in course.weights if level not in present]):
        remarks.append(
            f"No submission has a folder for {listed(absent)}, where each gets 0. "
            "`--level` says how far the assignment goes."
        )
    tested = {mark.stage for r in finished for mark in r.marks if mark.status == "graded"}
    if len(tested) == 1 < len(course.stages):
        (only,) = tested
        remarks.append(
            f"Only {PROGRAMS[only]}s could be tested, and they count for half. To mark them "
            f'alone, write `stages = ["{only}"]` under `[grade]`.'
        )
    return remarks

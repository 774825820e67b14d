"""Several submissions at once. Each has its own process, so that none can take the others down."""

import os
import signal
import tempfile
import time
from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import get_context
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from types import FrameType

from denot.oracle.grading.course import Course
from denot.oracle.grading.record import Record
from denot.oracle.grading.submission import tested, untested

# A worker watches its own time. It is ended from outside only if it is this much later.
_GRACE_SECONDS = 10.0
_TIDYING_SECONDS = 5.0
_TICK_SECONDS = 0.5


@dataclass(frozen=True)
class _Worker:
    name: str
    process: BaseProcess
    scratch: "tempfile.TemporaryDirectory[str]"
    deadline: float


def records(
    folders: Sequence[Path], course: Course, jobs: int
) -> Generator[tuple[Record, bool] | None, None, None]:
    """Each record as it is ready, and whether it is worth keeping; None while nothing is.

    Closing the generator ends every process, and removes every copy.
    """
    waiting = list(folders)
    workers: dict[Connection, _Worker] = {}
    try:
        while waiting or workers:
            while waiting and len(workers) < jobs:
                workers.update([_started(waiting.pop(0), course)])
            ready = wait(list(workers), _TICK_SECONDS)
            for pipe, worker in list(workers.items()):
                if pipe in ready:
                    outcome = _received(pipe, worker.name, course)
                elif time.monotonic() > worker.deadline:
                    reason = f"it was not done after {course.time_limit:g} s"
                    outcome = untested(worker.name, course, reason, was_cut=True), True
                else:
                    continue
                _end(pipe, workers.pop(pipe))
                yield outcome
            yield None
    finally:
        for worker in workers.values():
            worker.process.terminate()
        for pipe, worker in workers.items():
            _end(pipe, worker)


def _started(folder: Path, course: Course) -> tuple[Connection, _Worker]:
    # A fork inherits the suite, which takes seconds to make.
    context = get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    scratch = tempfile.TemporaryDirectory(prefix="denot-", ignore_cleanup_errors=True)
    work = Path(scratch.name).resolve()
    process = context.Process(target=_work, args=(folder, work, course, ours, theirs), daemon=True)
    process.start()
    theirs.close()
    deadline = time.monotonic() + course.time_limit + _GRACE_SECONDS
    return ours, _Worker(folder.name, process, scratch, deadline)


def _received(pipe: Connection, name: str, course: Course) -> tuple[Record, bool]:
    try:
        answer = pipe.recv()
    except (EOFError, OSError):
        answer = "the process that tested it was killed"
    if isinstance(answer, Record):
        return answer, True
    return untested(name, course, answer, was_cut=False), False


def _end(pipe: Connection, worker: _Worker) -> None:
    pipe.close()
    worker.process.terminate()
    worker.process.join(_TIDYING_SECONDS)
    worker.process.kill()
    worker.process.join()
    worker.scratch.cleanup()


def _work(folder: Path, work: Path, course: Course, other: Connection, pipe: Connection) -> None:
    other.close()
    with suppress(KeyboardInterrupt, BrokenPipeError):
        # Ctrl-C reaches the whole group. A worker waits to be told, or it would seem to have died.
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, _carry_on)
        signal.signal(signal.SIGTERM, _stop)
        (work / "tmp").mkdir()
        os.environ["TMPDIR"] = tempfile.tempdir = str(work / "tmp")
        try:
            answer: Record | str = tested(folder, work, course)
        except Exception as error:
            answer = f"denot could not test it: {type(error).__name__}: {error}"
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        pipe.send(answer)


def _carry_on(number: int, frame: FrameType | None) -> None:
    """Unlike SIG_IGN, this is not inherited by a submission's commands."""


def _stop(number: int, frame: FrameType | None) -> None:
    signal.signal(signal.SIGTERM, _carry_on)
    raise KeyboardInterrupt

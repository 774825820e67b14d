"""Several submissions at once. Each has its own process, so that none can take the others down."""

import os
import signal
import tempfile
import threading
import time
from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import get_context
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from types import FrameType

from denot.oracle.grading.arrival import Submission
from denot.oracle.grading.course import Course
from denot.oracle.grading.record import Record
from denot.oracle.grading.submission import out_of_time, prepare, tested, untested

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
    submissions: Sequence[Submission], course: Course, jobs: int, scratch: Path
) -> Generator[Record | None, None, None]:
    """Each record as it is ready, and None from time to time while none is.

    Closing the generator ends every process, and removes every copy.
    """
    if waiting := list(submissions):
        prepare(course)
    workers: dict[Connection, _Worker] = {}
    try:
        while waiting or workers:
            while waiting and len(workers) < jobs:
                submission = waiting.pop(0)
                try:
                    workers.update([_started(submission, course, scratch)])
                except OSError as error:
                    yield untested(submission.name, course, _machine_failure(error))
            ready = wait(list(workers), _TICK_SECONDS) if workers else []
            for pipe, worker in list(workers.items()):
                if pipe in ready:
                    outcome = _received(pipe, worker.name, course)
                elif time.monotonic() > worker.deadline:
                    outcome = untested(worker.name, course, out_of_time(course))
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


def _started(submission: Submission, course: Course, scratch: Path) -> tuple[Connection, _Worker]:
    context = get_context("fork")
    folder = tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True)
    ours, theirs = context.Pipe(duplex=False)
    arguments = submission, Path(folder.name), course, os.getpid(), ours, theirs
    process = context.Process(target=_work, args=arguments, daemon=True)
    process.start()
    theirs.close()
    deadline = time.monotonic() + course.time_limit + _GRACE_SECONDS
    return ours, _Worker(submission.name, process, folder, deadline)


def _received(pipe: Connection, name: str, course: Course) -> Record:
    try:
        record: Record = pipe.recv()
    except (EOFError, OSError):
        return untested(name, course, "the process that tested it was killed")
    return record


def _machine_failure(error: OSError) -> str:
    return f"this machine could not test it: {str(error.strerror or error).splitlines()[0].lower()}"


def _end(pipe: Connection, worker: _Worker) -> None:
    pipe.close()
    worker.process.terminate()
    worker.process.join(_TIDYING_SECONDS)
    worker.process.kill()
    worker.process.join()
    worker.scratch.cleanup()


def _work(
    submission: Submission,
    work: Path,
    course: Course,
    parent: int,
    other: Connection,
    pipe: Connection,
) -> None:
    other.close()
    with suppress(KeyboardInterrupt, BrokenPipeError):
        # Ctrl-C reaches the whole group. A worker waits to be told, or it would seem to have died.
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, _carry_on)
        signal.signal(signal.SIGTERM, _stop)
        try:
            threading.Thread(target=_stop_with, args=[parent], daemon=True).start()
            (work / "tmp").mkdir()
            os.environ["TMPDIR"] = tempfile.tempdir = str(work / "tmp")
            record = tested(submission, work, course)
        except OSError as error:
            record = untested(submission.name, course, _machine_failure(error))
        except Exception as error:
            reason = f"denot could not test it: {type(error).__name__}: {error}"
            record = untested(submission.name, course, reason)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        pipe.send(record)


def _stop_with(parent: int) -> None:
    """After `kill -9` of the run, nobody else would end this worker and its commands."""
    while os.getppid() == parent:
        time.sleep(_TICK_SECONDS)
    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)


def _carry_on(number: int, frame: FrameType | None) -> None:
    """Unlike SIG_IGN, this is not inherited by a submission's commands."""


def _stop(number: int, frame: FrameType | None) -> None:
    signal.signal(signal.SIGTERM, _carry_on)
    raise KeyboardInterrupt

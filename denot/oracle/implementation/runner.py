"""Running a command on many programs at once."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from threading import Event
from typing import Protocol

from denot.oracle.implementation.adapter import DEFAULT_TIMEOUT, Adapter
from denot.oracle.implementation.behaviour import Run
from denot.oracle.implementation.process import Grace, run_process

CASE_FILE = "case.aps"
# Each row: after this many timeouts, a run gets this many times the usual duration, but at least
# this many seconds.
_IMPATIENCE = ((8, 4, 0.3), (2, 10, 1.0))


class Implementation(Protocol):
    def run(self, adapter: Adapter, texts: Sequence[str]) -> Iterator[Run]:
        """One run for each text, in order."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class Runner:
    folder: str
    pool: ThreadPoolExecutor
    stopping: Event
    _usual_seconds: list[float] = field(default_factory=list)
    _timeouts: int = 0
    _grace: Grace = field(default_factory=Grace)

    def run(self, adapter: Adapter, texts: Sequence[str]) -> Iterator[Run]:
        if adapter.jobs == 1:
            return (self.pool.submit(self._run, adapter, text).result() for text in texts)
        return self.pool.map(lambda text: self._run(adapter, text), texts)

    def _patience(self) -> float:
        """A command that hangs on many programs must not cost a full timeout for each."""
        for timeouts, times, least in _IMPATIENCE:
            if self._timeouts >= timeouts and (usual := sorted(self._usual_seconds)):
                return min(max(times * usual[len(usual) * 9 // 10], least), DEFAULT_TIMEOUT)
        return DEFAULT_TIMEOUT

    def _run(self, adapter: Adapter, text: str) -> Run:
        # A folder for each run, as some implementations write files beside their input.
        with writing_scratch_files():
            directory = TemporaryDirectory(dir=self.folder, ignore_cleanup_errors=True)
        with directory as folder:
            path = os.path.join(folder, CASE_FILE)
            with writing_scratch_files():
                Path(path).write_text(text, encoding="utf-8")
            stdin = path if adapter.stdin else os.devnull
            timeout = adapter.timeout or self._patience()
            run = run_process(
                adapter.arguments(path), stdin, adapter.folder, timeout, self.stopping, self._grace
            )
        self._timeouts += run.cut == "timeout"
        self._usual_seconds += [] if run.cut else [run.seconds]
        # Scratch folders have random names, which must not reach a report.
        stdout, stderr = run.stdout, run.stderr
        for scratch in filter(os.path.isabs, (folder, adapter.folder or "")):
            stdout, stderr = (o.replace(scratch + os.sep, "") for o in (stdout, stderr))
        return replace(run, stdout=stdout, stderr=stderr)


@contextmanager
def writing_scratch_files() -> Iterator[None]:
    """The name of a temporary file would mean nothing to the user, so its folder is given."""
    try:
        yield
    except OSError as error:
        try:
            problem = f"in {gettempdir()}: {str(error.strerror).lower()}"
        except OSError:
            problem = f"in {os.environ.get('TMPDIR', '/tmp')}: it is full or read-only"
        hint = "hint: free some space, or set TMPDIR to a folder where you can write"
        raise OSError(f"cannot write temporary files {problem}\n{hint}") from None


@contextmanager
def running(jobs: int | None = None) -> Iterator[Runner]:
    """However the work inside ends, every process is killed and every file removed."""
    pool, stopping = ThreadPoolExecutor(jobs or cores()), Event()
    with writing_scratch_files():
        directory = TemporaryDirectory(prefix="denot-", ignore_cleanup_errors=True)
    with directory as folder:
        try:
            yield Runner(folder, pool, stopping)
        finally:
            stopping.set()
            pool.shutdown(cancel_futures=True)

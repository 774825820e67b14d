"""Running another implementation, whatever it does. This is not a sandbox."""

import os
import re
import selectors
import shlex
import signal
import subprocess
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from typing import IO, Protocol

from denot.messages.limits import MAX_DIGITS
from denot.oracle.implementation.behaviour import (
    ACCEPTED,
    ERROR,
    REFUSED,
    Behaviour,
    Kind,
    Observation,
    Stage,
)
from denot.oracle.suite.case import Case

MAX_OUTPUT = 4_000_000
KEPT_OUTPUT = 2_000
_POLL_SECONDS = 0.02
_INTEGER = re.compile(rf"[-+]?[0-9]{{1,{MAX_DIGITS}}}")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
# How a shell reports a child that crashed or was killed.
_SHELL_SIGNAL_CODES = {128 + number for number in (4, 6, 7, 8, 9, 11, 15)}


class Implementation(Protocol):
    def observe(self, cases: Sequence[Case], timeout: float | None = None) -> Iterator[Observation]:
        """One observation for each case, in order."""


class CannotStart(Exception):
    pass


@dataclass(frozen=True)
class Adapter:
    """How the command is run, and how what it prints is read."""

    command: tuple[str, ...]
    stage: Stage = "run"
    stdin: bool = False
    pattern: re.Pattern[str] | None = None
    reversed: bool = False
    reject: re.Pattern[str] | None = None
    timeout: float = 5.0
    jobs: int | None = None

    def arguments(self, path: str) -> list[str]:
        if any("{}" in word for word in self.command):
            return [word.replace("{}", path) for word in self.command]
        return [*self.command] if self.stdin else [*self.command, path]

    def command_line(self, path: str) -> str:
        return shlex.join(self.arguments(path)) + (f" < {shlex.quote(path)}" if self.stdin else "")

    def read(self, exit_code: int, stdout: str, stderr: str) -> Behaviour:
        if exit_code < 0 or exit_code in _SHELL_SIGNAL_CODES:
            return Behaviour("signal")
        if self.stage == "run":
            return ERROR if exit_code else Behaviour("output", self.integers(stdout))
        if not self.reject:
            return REFUSED if exit_code else ACCEPTED
        if self.reject.search(stdout) or self.reject.search(stderr):
            return REFUSED
        return ERROR if exit_code else ACCEPTED

    def integers(self, stdout: str) -> tuple[int, ...]:
        words = stdout.split()
        if pattern := self.pattern:
            words = [found[min(pattern.groups, 1)] or "" for found in pattern.finditer(stdout)]
        integers = [int(word) for word in words if _INTEGER.fullmatch(word.strip())]
        return tuple(integers[::-1] if self.reversed else integers)


@dataclass(frozen=True)
class Runner:
    adapter: Adapter
    folder: str
    pool: ThreadPoolExecutor
    stopping: Event

    def observe(self, cases: Sequence[Case], timeout: float | None = None) -> Iterator[Observation]:
        return self.pool.map(lambda case: self._run(case, timeout or self.adapter.timeout), cases)

    def adapted(self, adapter: Adapter) -> "Runner":
        return replace(self, adapter=adapter)

    def _run(self, case: Case, timeout: float) -> Observation:
        # A folder for each run, as some implementations write files beside their input.
        with TemporaryDirectory(dir=self.folder, ignore_cleanup_errors=True) as folder:
            path = Path(folder, "case.aps")
            path.write_text(case.text.rstrip("\n") + "\n", encoding="utf-8")
            started = time.monotonic()
            with open(path if self.adapter.stdin else os.devnull, "rb") as stdin:
                child = self._start(str(path), stdin)
            with child:
                try:
                    *outputs, cut = self._collect(child, started + timeout)
                finally:
                    with suppress(ProcessLookupError, PermissionError):
                        os.killpg(child.pid, signal.SIGKILL)
        out, err = (_COLOUR.sub("", output.decode(errors="replace")) for output in outputs)
        behaviour = Behaviour(cut) if cut else self.adapter.read(child.returncode, out, err)
        code, seconds = None if cut else child.returncode, time.monotonic() - started
        return Observation(behaviour, out[:KEPT_OUTPUT], err[-KEPT_OUTPUT:], code, seconds)

    def _start(self, path: str, stdin: IO[bytes]) -> "subprocess.Popen[bytes]":
        pipe = subprocess.PIPE
        try:
            return subprocess.Popen(
                self.adapter.arguments(path),
                stdin=stdin,
                stdout=pipe,
                stderr=pipe,
                start_new_session=True,
            )
        except (OSError, ValueError) as error:
            raise CannotStart(getattr(error, "strerror", None) or str(error)) from None

    def _collect(
        self, child: "subprocess.Popen[bytes]", deadline: float
    ) -> tuple[bytearray, bytearray, Kind | None]:
        """Read until the child has ended. Its own children may keep the pipes open for ever."""
        assert child.stdout and child.stderr
        out, err = bytearray(), bytearray()
        with selectors.DefaultSelector() as pipes:
            pipes.register(child.stdout, selectors.EVENT_READ, out)
            pipes.register(child.stderr, selectors.EVENT_READ, err)
            while time.monotonic() < deadline and not self.stopping.is_set():
                has_ended = child.poll() is not None
                ready = pipes.select(0 if has_ended else _POLL_SECONDS) if pipes.get_map() else []
                for pipe, _ in ready:
                    pipe.data.extend(chunk := os.read(pipe.fd, 65_536))
                    if not chunk:
                        pipes.unregister(pipe.fileobj)
                if len(out) + len(err) > MAX_OUTPUT:
                    return out, err, "flood"
                if has_ended and not ready:
                    return out, err, None
                if not pipes.get_map():
                    with suppress(subprocess.TimeoutExpired):
                        child.wait(_POLL_SECONDS)
        return out, err, "timeout"


@contextmanager
def running(adapter: Adapter) -> Iterator[Runner]:
    """However the work inside ends, every process group is killed and every file removed."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool, stopping = ThreadPoolExecutor(adapter.jobs or cores), Event()
    with TemporaryDirectory(prefix="denot-", ignore_cleanup_errors=True) as folder:
        try:
            yield Runner(adapter, folder, pool, stopping)
        finally:
            stopping.set()
            pool.shutdown(cancel_futures=True)

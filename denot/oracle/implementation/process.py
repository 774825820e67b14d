"""One process, whatever it does. This is not a sandbox."""

import os
import re
import selectors
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from threading import Event

from denot.oracle.implementation.backtrace import DEBUGGING, stopped_at, without_backtrace
from denot.oracle.implementation.behaviour import Kind, Run

MAX_OUTPUT = 4_000_000
_KEPT_OF_A_FLOOD = 2_000
_POLL_SECONDS = 0.02
# A longer gap between two polls means that denot was stopped, and is not held against the child.
_LONGEST_GAP = 0.25
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


class CannotStart(Exception):
    pass


def run_process(
    arguments: Sequence[str], stdin: str, folder: str | None, timeout: float, stopping: Event
) -> Run:
    """`stdin` is a file's path. However the run ends, nothing that it started is left."""
    pipe = subprocess.PIPE
    try:
        with open(stdin, "rb") as file:
            child = subprocess.Popen(
                arguments,
                stdin=file,
                stdout=pipe,
                stderr=pipe,
                cwd=folder,
                env=DEBUGGING | dict(os.environ),
                start_new_session=True,
            )
    except (OSError, ValueError) as error:
        raise CannotStart(getattr(error, "strerror", None) or str(error)) from None
    with child:
        try:
            out, err, cut, seconds = _collect(child, timeout, stopping)
        finally:
            _end_session(child.pid, is_running=child.poll() is None)
    kept = _KEPT_OF_A_FLOOD if cut else MAX_OUTPUT
    stdout, stderr = (_COLOUR.sub("", o[:kept].decode(errors="replace")) for o in (out, err))
    code = None if cut else child.returncode
    return Run(stdout, without_backtrace(stderr), code, cut, seconds, stopped_at(stderr))


def _collect(
    child: "subprocess.Popen[bytes]", timeout: float, stopping: Event
) -> tuple[bytearray, bytearray, Kind | None, float]:
    """Read until the child has ended. Its own children may keep the pipes open for ever."""
    assert child.stdout and child.stderr
    out, err, spent, polled = bytearray(), bytearray(), 0.0, time.monotonic()
    with selectors.DefaultSelector() as pipes:
        pipes.register(child.stdout, selectors.EVENT_READ, out)
        pipes.register(child.stderr, selectors.EVENT_READ, err)
        while not stopping.is_set():
            has_ended = child.poll() is not None
            if spent > timeout and not has_ended:
                break
            ready = pipes.select(0 if has_ended else _POLL_SECONDS) if pipes.get_map() else []
            for pipe, _ in ready:
                pipe.data.extend(chunk := os.read(pipe.fd, 65_536))
                if not chunk:
                    pipes.unregister(pipe.fileobj)
            if not pipes.get_map():
                with suppress(subprocess.TimeoutExpired):
                    child.wait(_POLL_SECONDS)
            now = time.monotonic()
            spent, polled = spent + min(now - polled, _LONGEST_GAP), now
            if len(out) + len(err) > MAX_OUTPUT:
                return out, err, "flood", spent
            if has_ended and (not ready or spent > timeout + _LONGEST_GAP):
                return out, err, None, spent
    return out, err, "timeout", spent


def _end_session(session: int, is_running: bool) -> None:
    """A wrapper such as `timeout` starts a process group of its own, in the same session."""
    with suppress(OSError):
        os.killpg(session, signal.SIGKILL)
    for pid in _processes(is_running):
        with suppress(OSError):
            if os.getsid(pid) == session:
                os.killpg(os.getpgid(pid), signal.SIGKILL)


def _processes(is_worth_a_wait: bool) -> list[int]:
    with suppress(OSError):
        return [int(name) for name in os.listdir("/proc") if name.isdigit()]
    with suppress(OSError):
        if is_worth_a_wait:
            listed = subprocess.run(["ps", "-A", "-o", "pid="], capture_output=True, check=False)
            return [int(word) for word in listed.stdout.split()]
    return []

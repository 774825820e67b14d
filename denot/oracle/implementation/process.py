"""Running one process, which may hang, crash or print without end. This is not a sandbox."""

import os
import re
import selectors
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from threading import Event

from denot.oracle.implementation.backtrace import DEBUGGING, stopped_at, without_backtrace
from denot.oracle.implementation.behaviour import Kind, Run
from denot.oracle.implementation.descendants import Descendants

MAX_OUTPUT = 4_000_000
_KEPT_OF_A_FLOOD = 2_000
_POLL_SECONDS = 0.02
# A longer gap between two polls means that denot was suspended, which is not the child's fault.
_LONGEST_GAP = 0.25
# Nor is a wait for a free core. But a run never gets more than this many times its timeout.
_MOST_STRETCH = 4
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


class CannotStart(Exception):
    pass


@dataclass
class Grace:
    """How long to wait for more output after the command has exited, if its pipes are still open.

    `exec > >(tee log)` needs a moment. A server left in the background never closes them, so the
    wait is cut once it has been in vain a few times.
    """

    times_in_vain: int = 0

    @property
    def seconds(self) -> float:
        return 1.0 if self.times_in_vain < 2 else 0.05


def run_process(
    arguments: Sequence[str],
    stdin: str,
    folder: str | None,
    timeout: float,
    stopping: Event,
    grace: Grace | None = None,
) -> Run:
    """`stdin` is a file's path. However the run ends, the processes that it started are killed."""
    descendants = Descendants()
    try:
        with open(stdin, "rb") as file:
            child = subprocess.Popen(
                arguments,
                stdin=file,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                cwd=folder,
                env=DEBUGGING | dict(os.environ) | {descendants.mark: "1"},
                start_new_session=True,
            )
    except (OSError, ValueError) as error:
        raise CannotStart(getattr(error, "strerror", None) or str(error)) from None
    with child:
        try:
            out, err, cut, seconds = _read(child, descendants, timeout, stopping, grace or Grace())
        finally:
            descendants.kill(child.pid, is_running=child.poll() is None)
    kept = _KEPT_OF_A_FLOOD if cut else MAX_OUTPUT
    stdout, stderr = (_COLOUR.sub("", o[:kept].decode(errors="replace")) for o in (out, err))
    code = None if cut else child.returncode
    return Run(stdout, without_backtrace(stderr), code, cut, seconds, stopped_at(stderr))


def _read(
    child: "subprocess.Popen[bytes]",
    descendants: Descendants,
    timeout: float,
    stopping: Event,
    grace: Grace,
) -> tuple[bytearray, bytearray, Kind | None, float]:
    """Both streams, why the run was cut short if it was, and the seconds that it took."""
    assert child.stdout and child.stderr
    out, err, polled = bytearray(), bytearray(), time.monotonic()
    spent = last_active = waited = 0.0

    def is_past(limit: float) -> bool:
        nonlocal waited
        if spent > limit + waited:
            waited = max(waited, descendants.seconds_kept_waiting(child.pid))
        return spent > min(limit + waited, _MOST_STRETCH * timeout)

    with selectors.DefaultSelector() as pipes:
        pipes.register(child.stdout, selectors.EVENT_READ, out)
        pipes.register(child.stderr, selectors.EVENT_READ, err)
        while not stopping.is_set():
            has_exited = child.poll() is not None
            if not has_exited and is_past(timeout):
                break
            ready = pipes.select(_POLL_SECONDS) if pipes.get_map() else []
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
            if ready or not has_exited:
                last_active = spent
            if has_exited and (not pipes.get_map() or is_past(timeout + grace.seconds)):
                return out, err, None, last_active
            if has_exited and is_past(last_active + grace.seconds):
                grace.times_in_vain += 1
                return out, err, None, last_active
    return out, err, "timeout", spent

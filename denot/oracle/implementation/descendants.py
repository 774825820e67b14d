"""The processes that one run has started. Linux lists them in /proc; elsewhere we know less."""

import os
import secrets
import signal
import subprocess
from contextlib import suppress
from pathlib import Path


class Descendants:
    """Make it just before the run starts, and add `mark` to the run's environment.

    `timeout` leaves the run's process group, and `setsid` even its session. Both keep the mark.
    """

    def __init__(self) -> None:
        self.mark = f"DENOT_RUN_{secrets.token_hex(8)}"
        self._older = _listed_in_proc()

    def kill(self, session: int, is_running: bool) -> None:
        with suppress(OSError):
            os.killpg(session, signal.SIGKILL)
        # `ps` is too slow to be asked after every run.
        for pid in self._members(session, may_ask_ps=is_running):
            with suppress(OSError):
                os.killpg(os.getpgid(pid), signal.SIGKILL)

    def seconds_kept_waiting(self, session: int) -> float:
        """The longest that one of them has been ready to run while every core was busy."""
        waits = [_about(pid, "schedstat").split()[1:2] for pid in self._members(session)]
        return max((int(wait[0]) / 1e9 for wait in waits if wait), default=0.0)

    def _members(self, session: int, may_ask_ps: bool = False) -> list[int]:
        everyone = _listed_in_proc() or (_listed_by_ps() if may_ask_ps else set())
        members = []
        for pid in everyone - self._older:
            with suppress(OSError):
                if os.getsid(pid) == session or self.mark.encode() in _about(pid, "environ"):
                    members.append(pid)
        return members


def _about(pid: int, subject: str) -> bytes:
    try:
        return Path(f"/proc/{pid}/{subject}").read_bytes()
    except OSError:
        return b""


def _listed_in_proc() -> set[int]:
    try:
        return {int(name) for name in os.listdir("/proc") if name.isdigit()}
    except OSError:
        return set()


def _listed_by_ps() -> set[int]:
    try:
        listed = subprocess.run(["ps", "-A", "-o", "pid="], capture_output=True, check=False)
    except OSError:
        return set()
    return {int(word) for word in listed.stdout.split()}

"""Where the search runs its commands: inside the teacher's wrap, and within bounds."""

import os
import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from denot.oracle.discovery.outcome import Obstacle
from denot.oracle.implementation.adapter import DEFAULT_TIMEOUT, Adapter
from denot.oracle.implementation.behaviour import Run
from denot.oracle.implementation.process import CannotStart, run_process
from denot.oracle.implementation.runner import CASE_FILE
from denot.oracle.implementation.subject import Progress, silently

# For one version, apart from its build.
MOST_RUNS, MOST_SECONDS = 400, 60
_MOST_TIMEOUTS = 2


class Stopped(Exception):
    def __init__(self, obstacle: Obstacle) -> None:
        self.obstacle = obstacle


@dataclass
class Workshop:
    """Programs are written in `scratch`. `deadline` is on the clock of `time.monotonic`."""

    root: Path
    scratch: Path
    wrap: Sequence[str] = ()
    deadline: float | None = None
    progress: Progress = silently
    answers: dict[tuple[Adapter, str], Run] = field(default_factory=dict)
    _tools: dict[str, bool] = field(default_factory=dict)

    def name(self, path: Path) -> str:
        return os.path.relpath(path, self.root)

    def run(
        self, command: Sequence[str], folder: Path, timeout: float, stdin: str = os.devnull
    ) -> Run:
        if self.deadline is not None:
            timeout = min(timeout, self.deadline - time.monotonic())
        if timeout <= 0:
            raise Stopped(Obstacle("out-of-time", "the time ran out before a command was found"))
        try:
            run = run_process([*self.wrap, *command], stdin, str(folder), timeout, Event())
        except CannotStart as error:
            run = Run(stderr=f"{command[0]}: {error}", exit_code=127)
        stdout, stderr = (text.replace(f"{self.root}/", "") for text in (run.stdout, run.stderr))
        return replace(run, stdout=stdout, stderr=stderr)

    def has(self, tool: str) -> bool:
        """A wrap may hide a tool of this machine, or bring its own."""
        if tool not in self._tools:
            asking = ["sh", "-c", 'command -v "$1" || echo none', "sh", tool]
            if (run := self.run(asking, self.root, MOST_SECONDS)).exit_code != 0:
                raise Stopped(Obstacle("machine", "this machine cannot run `sh`", run.stderr))
            self._tools[tool] = run.stdout.split()[-1:] != ["none"]
        return self._tools[tool]

    def answer(self, adapter: Adapter, text: str) -> Run:
        """What the command does with a program. One that keeps hanging is not asked again."""
        if (adapter, text) in self.answers:
            return self.answers[adapter, text]
        own = [run for (asked, _), run in self.answers.items() if asked == adapter]
        if sum(bool(run.cut) for run in own) >= _MOST_TIMEOUTS:
            return Run(exit_code=None, cut="timeout")
        spent = sum(run.seconds for run in self.answers.values())
        if len(self.answers) >= MOST_RUNS or spent > MOST_SECONDS:
            reason = f"no command was found within {MOST_RUNS} runs and {MOST_SECONDS} s"
            raise Stopped(Obstacle("out-of-time", reason))
        self.progress("looking for the commands", len(self.answers), MOST_RUNS)
        with TemporaryDirectory(dir=self.scratch, ignore_cleanup_errors=True) as folder:
            (path := Path(folder, CASE_FILE)).write_text(text, encoding="utf-8")
            stdin = str(path) if adapter.stdin else os.devnull
            command = adapter.arguments(str(path))
            run = self.run(command, Path(adapter.folder or "."), DEFAULT_TIMEOUT, stdin)
        stdout, stderr = (said.replace(f"{folder}/", "") for said in (run.stdout, run.stderr))
        self.answers[adapter, text] = replace(run, stdout=stdout, stderr=stderr)
        return self.answers[adapter, text]

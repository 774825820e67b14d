"""How a command is run, and how what it prints is read."""

import re
from dataclasses import dataclass
from signal import Signals

from denot.messages.limits import MAX_DIGITS
from denot.oracle.implementation.behaviour import (
    ACCEPTED,
    ERROR,
    REFUSED,
    Behaviour,
    Run,
    Stage,
)
from denot.oracle.implementation.shell import joined, quoted

DEFAULT_TIMEOUT = 5.0
_INTEGER = re.compile(rf"[-+]?[0-9]{{1,{MAX_DIGITS}}}")
# How a shell reports a child that crashed or was killed.
_FATAL_SIGNALS = ("SIGILL", "SIGABRT", "SIGBUS", "SIGFPE", "SIGKILL", "SIGSEGV", "SIGTERM")
_SHELL_SIGNAL_CODES = {128 + n for name, n in Signals.__members__.items() if name in _FATAL_SIGNALS}
_FLAGS = ("stdin", "pattern", "reversed", "accept", "reject", "error", "ok_exit", "jobs")


def regex(text: str) -> re.Pattern[str]:
    return re.compile(text, re.MULTILINE)


@dataclass(frozen=True)
class Adapter:
    """What is None was not given, and denot may find it out. The command runs in `folder`."""

    command: tuple[str, ...]
    stage: Stage = "run"
    stdin: bool | None = None
    pattern: re.Pattern[str] | None = None
    reversed: bool | None = None
    accept: re.Pattern[str] | None = None
    reject: re.Pattern[str] | None = None
    error: re.Pattern[str] | None = None
    ok_exit: int | None = None
    timeout: float | None = None
    jobs: int | None = None
    folder: str | None = None
    # A command that prints the Prolog term which a checker reads.
    printer: tuple[str, ...] | None = None
    # A shell line that builds the command in `folder`, where denot built only a copy.
    setup: str | None = None

    def arguments(self, path: str) -> list[str]:
        if any("{}" in word for word in self.command):
            return [word.replace("{}", path) for word in self.command]
        return [*self.command] if self.stdin else [*self.command, path]

    def command_line(self, path: str) -> str:
        return joined(self.arguments(path)) + (f" < {quoted(path)}" if self.stdin else "")

    def read(self, run: Run) -> Behaviour:
        if run.cut or run.exit_code is None:
            return Behaviour(run.cut or "timeout")
        if run.exit_code < 0 or run.exit_code in _SHELL_SIGNAL_CODES:
            return Behaviour("signal")
        has_failed = run.exit_code != (self.ok_exit or 0)
        if self.stage == "run":
            has_failed = has_failed or _says(run, self.error)
            return ERROR if has_failed else Behaviour("output", self.integers(run.stdout))
        if _says(run, self.reject):
            return REFUSED
        if self.accept:
            return ACCEPTED if _says(run, self.accept) else REFUSED
        return (ERROR if self.reject else REFUSED) if has_failed else ACCEPTED

    def integers(self, stdout: str) -> tuple[int, ...]:
        words = stdout.split()
        if pattern := self.pattern:
            words = [found[min(pattern.groups, 1)] or "" for found in pattern.finditer(stdout)]
        integers = [int(word) for word in words if _INTEGER.fullmatch(word.strip())]
        return tuple(integers[::-1] if self.reversed else integers)

    def settings(self) -> dict[str, str | int | None]:
        """Each flag that says how to run and read the command, as JSON and TOML hold it."""
        values = {name: getattr(self, name) for name in _FLAGS}
        values |= {name: bool(values[name]) for name in ("stdin", "reversed")}
        return {k: v.pattern if isinstance(v, re.Pattern) else v for k, v in values.items()}

    def flags_beyond(self, given: "Adapter") -> str:
        """The flags that make `given` into this one."""
        before, words = given.settings(), []
        for name, value in self.settings().items():
            if value != before[name]:
                words += [f"--{name.replace('_', '-')}", *[str(value)] * (value is not True)]
        return joined(words)


def _says(run: Run, pattern: re.Pattern[str] | None) -> bool:
    return bool(pattern and (pattern.search(run.stdout) or pattern.search(run.stderr)))

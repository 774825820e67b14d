"""Running a submission's commands inside the teacher's wrap, while watching the machine."""

import os
import re
import shutil
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Run
from denot.oracle.implementation.runner import Implementation

_LEAST_FREE_BYTES = 1_000_000
_OF_THE_MACHINE = re.compile(
    r"(?im)no space left on device|disk quota exceeded|too many open files in system"
    r"|fork: (retry: )?resource temporarily unavailable|^bwrap: (?!execvp).*"
)


class OutOfTime(Exception):
    pass


class MachineFailure(Exception):
    """The text says how the machine failed, which is no fault of the submission."""


@dataclass(frozen=True)
class Confined:
    """No report shows the wrap, nor the path of the copy, which is `root`."""

    runner: Implementation
    wrap: Sequence[str]
    root: Path
    deadline: float

    def run(self, adapter: Adapter, texts: Sequence[str]) -> Iterator[Run]:
        for run in self.runner.run(replace(adapter, command=(*self.wrap, *adapter.command)), texts):
            if time.monotonic() > self.deadline:
                raise OutOfTime
            if failure := machine_failure(run.stderr, self.root):
                raise MachineFailure(failure)
            stdout, stderr = (from_root(text, self.root) for text in (run.stdout, run.stderr))
            yield replace(run, stdout=stdout, stderr=stderr)


def machine_failure(printed: str, root: Path) -> str | None:
    """A command may hide its errors, so the disk is looked at too."""
    if shutil.disk_usage(root).free < _LEAST_FREE_BYTES:
        return "this machine could not test it: no space left on the temporary disk"
    said = _OF_THE_MACHINE.search(printed)
    return f"this machine could not test it: {said[0].lower()}" if said else None


def from_root(text: str, root: Path) -> str:
    return text.replace(f"{root}{os.sep}", "").replace(str(root), ".")

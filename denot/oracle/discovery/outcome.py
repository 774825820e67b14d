"""What the search finds in one version of a project."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from denot.oracle.discovery.versions import Version
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Stage
from denot.oracle.implementation.shell import joined, quoted
from denot.syntax.levels import Level

Kind = Literal[
    "no-build",  # The project does not compile.
    "no-tool",  # This machine lacks a tool, or the version that the project needs.
    "machine",  # The machine failed: its disk is full, for example.
    "out-of-time",
    "no-start",  # The project seems to have the stage, but no command worked.
    "absent",
]
NAMES: dict[Stage, str] = {"run": "evaluator", "check": "type checker"}


class Obstacle(NamedTuple):
    """Why a stage cannot be run. `reason` is one line."""

    kind: Kind
    reason: str
    details: str = ""


class Step(NamedTuple):
    """One command of a build."""

    command: tuple[str, ...]
    folder: Path


def as_shell_line(steps: Iterable[Step], folder: Path) -> str:
    """The build, for someone who is in `folder`. There, make need not repeat its commands."""
    lines = [inside(step.folder, folder, joined(step.command)) for step in dict.fromkeys(steps)]
    return " && ".join(lines).replace("make -B", "make -sB")


def inside(folder: Path | str, start: Path, line: str) -> str:
    """The shell line that runs `line` in `folder`, for someone who is in `start`."""
    path = os.path.relpath(folder, start)
    return line if path == "." else f"(cd {quoted(path)} && {line})"


@dataclass
class Found:
    """Each stage has either an adapter that was seen to work, or an obstacle."""

    version: Version
    level: Level | None
    adapters: dict[Stage, Adapter] = field(default_factory=dict)
    obstacles: dict[Stage, Obstacle] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

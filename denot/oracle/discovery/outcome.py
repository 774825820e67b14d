"""What the search finds in one version of a project."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from denot.oracle.discovery.versions import Version
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Stage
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


@dataclass
class Found:
    """Each stage has either an adapter that was seen to work, or an obstacle."""

    version: Version
    level: Level | None
    adapters: dict[Stage, Adapter] = field(default_factory=dict)
    obstacles: dict[Stage, Obstacle] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

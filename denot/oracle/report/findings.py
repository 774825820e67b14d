"""What `test` and `fuzz` found."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from denot.oracle.diagnosis.causes import Cause, Gap
from denot.oracle.diagnosis.evidence import Evidence
from denot.oracle.implementation.behaviour import Observation
from denot.oracle.implementation.runner import Adapter
from denot.oracle.mistakes.mistake import Mistake
from denot.oracle.suite.case import Case
from denot.syntax.levels import Level


@dataclass(frozen=True)
class Finding:
    """One cause, the failures put down to it, and the smallest program that shows it."""

    message: str
    advice: str
    cases: Sequence[Case]
    example: Case
    seen: Observation
    mistake: Mistake | None = None
    title: str = "no known mistake"

    def reproduction(self, adapter: Adapter) -> str:
        if self.example.path:
            return adapter.command_line(self.example.path)
        text, file = shlex.quote(self.example.text), "denot-case.aps"
        return f"echo {text} > {file} && {adapter.command_line(file)}"

    def as_json(self, adapter: Adapter) -> dict[str, object]:
        return {
            "mistake": self.mistake.id if self.mistake else None,
            "message": f"{self.message} {self.advice}".strip(),
            "cases": len(self.cases),
            "program": self.example.text,
            "expected": str(self.example.expected),
            "actual": str(self.seen.behaviour),
            "rule": self.mistake.rule if self.mistake else None,
            "strict": self.example.strict,
            "stderr": self.seen.stderr,
            "reproduce": self.reproduction(adapter),
        }


def finding(cause: Cause, cases: Sequence[Case], example: Case, seen: Observation) -> Finding:
    if isinstance(cause, Gap):
        return Finding(cause.message, cause.advice, cases, example, seen, title="missing or broken")
    advice = f"Look for: {cause.look_for}"
    return Finding(cause.what, advice, cases, example, seen, cause, cause.id)


@dataclass(frozen=True)
class Skip:
    name: str
    level: Level | None
    reason: str


@dataclass(frozen=True)
class Report:
    evidence: Evidence
    findings: Sequence[Finding]
    skipped: Sequence[Skip] = ()
    extras: Mapping[str, object] = field(default_factory=dict)

    @property
    def failed(self) -> int:
        return len(self.evidence.failures())

    @property
    def passed(self) -> int:
        return len(self.evidence.seen) - self.failed

    def as_json(self, adapter: Adapter) -> dict[str, object]:
        return {
            "passed": self.passed,
            "failed": self.failed,
            "skipped": len(self.skipped),
            "findings": [finding.as_json(adapter) for finding in self.findings],
            **self.extras,
        }

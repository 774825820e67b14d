"""What `test` and `fuzz` found."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Observation, Place, Stage
from denot.oracle.implementation.runner import cores
from denot.oracle.implementation.shell import quoted
from denot.oracle.report.marking import Marked
from denot.oracle.suite.case import Case, Skip
from denot.oracle.suite.coverage import RuleId
from denot.syntax.levels import Level

_STDERR_KEPT = 2_000
State = Literal["ok", "broken", "blocked", "skipped"]


class RuleState(NamedTuple):
    """A rule is `blocked` if another fault kept it from being tested.

    `level` is the first level whose programs need the rule.
    """

    rule: RuleId
    level: Level
    state: State

    def as_json(self) -> dict[str, object]:
        stage, judgement, name = self.rule
        rule = {"stage": stage, "judgement": judgement, "rule": name, "level": self.level}
        return {**rule, "state": self.state}


@dataclass(frozen=True)
class Finding:
    """One cause, the cases that fail through it, a small program that shows it, and one that works.

    `id` is None where the cause has no name. `rules` are the rules that it breaks. `blocked` are
    those of its `cases` that test something else, and fail only because they pass through it.
    `not_started` is set if the finding is that nothing works from that level on. `is_minor` marks
    the findings that share the report's last line: no negative literals, no upper-case names.
    """

    cases: Sequence[Case]
    example: Case
    seen: Observation
    works: str | None = None
    id: str | None = None
    title: str = ""
    message: str = ""
    advice: str = ""
    other_year: str = ""
    rule: str | None = None
    rules: Sequence[RuleId] = ()
    blocked: Sequence[Case] = ()
    stopped_at: Place | None = None
    term: str | None = None
    not_started: Level | None = None
    quotations: Sequence[Marked] = ()
    is_strict: bool = False
    is_corner: bool = False
    is_spelling: bool = False

    @property
    def where(self) -> list[str]:
        return list(dict.fromkeys(rule.name for rule in self.rules))

    @property
    def blocks(self) -> int:
        return len(self.blocked)

    @property
    def is_minor(self) -> bool:
        return self.id in ("no-negative-literal", "no-upper-case-name")

    @property
    def stage(self) -> Stage:
        return self.example.stage

    @property
    def paragraphs(self) -> list[str]:
        return list(filter(None, (self.message, self.other_year, self.advice)))

    @property
    def expected(self) -> str:
        return self.example.expected.beside(self.seen.behaviour)

    def rank(self) -> tuple[bool | int, ...]:
        """What blocks the most comes first. A level that was not started is no fault to fix."""
        comes_late = self.is_minor, self.is_strict, bool(self.not_started), self.is_corner
        return *comes_late, -self.blocks, -len(self.cases)

    def reproduction(self, adapter: Adapter) -> str:
        if (path := self.example.path) and self.seen.text == self.example.text:
            line = adapter.command_line(os.path.abspath(path) if adapter.folder else path)
        else:
            file = "denot-case.aps"
            line = f"echo {quoted(self.seen.text)} > {file} && {adapter.command_line(file)}"
        line = f"{adapter.setup} && {line}" if adapter.setup else line
        # In a subshell, so that the line can be run again.
        return f"(cd {quoted(adapter.folder)} && {line})" if adapter.folder else line

    def as_json(self, adapter: Adapter) -> dict[str, object]:
        return {
            "mistake": self.id,
            "title": self.title,
            "message": " ".join(self.paragraphs),
            "stage": self.stage,
            "cases": len(self.cases),
            "programs": [case.name for case in self.cases],
            "program": self.seen.text,
            "works": self.works,
            "expected": self.expected,
            "actual": self.seen.behaviour.beside(self.example.expected),
            "rule": self.rule,
            "where": list(self.where),
            "blocks": self.blocks,
            "stopped_at": self.stopped_at._asdict() if self.stopped_at else None,
            "term": self.term,
            "strict": self.is_strict,
            "said": self.seen.said,
            "stderr": self.seen.run.stderr[-_STDERR_KEPT:],
            "reproduce": self.reproduction(adapter),
        }


@dataclass(frozen=True)
class Result:
    """`passes` is for the course's spelling. `seen` is of the twin, if that is what fails."""

    case: Case
    seen: Observation
    passes: bool
    passes_respelt: bool
    is_through_twin: bool = False


@dataclass(frozen=True)
class StageReport:
    """`found_flags` are the adapter flags that denot found out by itself.

    `notes` hold for the whole stage, and are shown once, before the findings.
    """

    adapter: Adapter
    found_flags: str
    results: Sequence[Result]
    findings: Sequence[Finding]
    skipped: Sequence[Skip]
    runs: int
    rules: Sequence[RuleState] = ()
    notes: Sequence[str] = ()

    @cached_property
    def finding_of(self) -> Mapping[Case, Finding]:
        """Each case that fails belongs to exactly one finding."""
        return {case: finding for finding in self.findings for case in finding.cases}


@dataclass(frozen=True)
class Report:
    stages: Sequence[StageReport]
    extras: Mapping[str, object] = field(default_factory=dict)

    @property
    def passed(self) -> int:
        return sum(result.passes for stage in self.stages for result in stage.results)

    @property
    def failed(self) -> int:
        return sum(len(stage.results) for stage in self.stages) - self.passed

    @property
    def skipped(self) -> list[Skip]:
        return [skip for stage in self.stages for skip in stage.skipped]

    @property
    def findings(self) -> list[Finding]:
        return sorted([f for stage in self.stages for f in stage.findings], key=Finding.rank)

    @property
    def rules(self) -> list[RuleState]:
        return [rule for stage in self.stages for rule in stage.rules]

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(note for stage in self.stages for note in stage.notes))

    @property
    def totals(self) -> str:
        return f"{self.passed} passed, {self.failed} failed, {len(self.skipped)} skipped"

    def adapter(self, finding: Finding) -> Adapter:
        return next(s.adapter for s in self.stages if s.adapter.stage == finding.stage)

    def as_json(self) -> dict[str, object]:
        return {
            "passed": self.passed,
            "failed": self.failed,
            "skipped": len(self.skipped),
            "findings": [finding.as_json(self.adapter(finding)) for finding in self.findings],
            "rules": [rule.as_json() for rule in self.rules],
            "notes": self.notes,
            "adapters": {
                s.adapter.stage: s.adapter.settings() | {"jobs": s.adapter.jobs or cores()}
                for s in self.stages
            },
            **self.extras,
        }

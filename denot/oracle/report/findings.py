"""What `test` and `fuzz` found."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.behaviour import Observation, Stage
from denot.oracle.implementation.runner import cores
from denot.oracle.implementation.shell import quoted
from denot.oracle.report.marking import Marked
from denot.oracle.suite.case import Case, Skip

_STDERR_KEPT = 2_000


@dataclass(frozen=True)
class Finding:
    """One cause, the failures put down to it, the program that shows it best, and one that works.

    `id` is None where the cause has no name. `where` has the rules that it is confined to.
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
    where: Sequence[str] = ()
    quotations: Sequence[Marked] = ()
    is_strict: bool = False
    is_corner: bool = False
    is_spelling: bool = False

    @property
    def stage(self) -> Stage:
        return self.example.stage

    @property
    def paragraphs(self) -> list[str]:
        return list(filter(None, (self.message, self.other_year, self.advice)))

    @property
    def expected(self) -> str:
        return self.example.expected.beside(self.seen.behaviour)

    def rank(self) -> tuple[bool, bool, float]:
        """What breaks ordinary programs comes first. A witness is no ordinary program."""
        weight = sum(0.25 if case.witnesses else 1 for case in self.cases)
        return self.is_strict, self.is_corner, -weight

    def reproduction(self, adapter: Adapter) -> str:
        if self.example.path and self.seen.text == self.example.text:
            return adapter.command_line(self.example.path)
        file = "denot-case.aps"
        line = f"echo {quoted(self.seen.text)} > {file} && {adapter.command_line(file)}"
        return f"cd {quoted(adapter.folder)} && {line}" if adapter.folder else line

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
    """`found_flags` are the adapter flags that denot found out by itself."""

    adapter: Adapter
    found_flags: str
    results: Sequence[Result]
    findings: Sequence[Finding]
    skipped: Sequence[Skip]
    runs: int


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
            "adapters": {
                s.adapter.stage: s.adapter.settings() | {"jobs": s.adapter.jobs or cores()}
                for s in self.stages
            },
            **self.extras,
        }

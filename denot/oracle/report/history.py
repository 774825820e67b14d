"""What was fixed and what is new since the last run. The record is kept in the user's cache."""

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from denot.messages.words import count
from denot.oracle.report.findings import Finding, Report, StageReport
from denot.oracle.report.summary import STAGE_NAMES, heading

_FORMAT, _RECORDS_KEPT = 1, 100


class _Remembered(NamedTuple):
    """A finding. `cases` are the names of those that it fails, without those that it blocks."""

    heading: str
    rule: str | None
    id: str | None
    cases: list[str]

    def is_same(self, other: "_Remembered") -> bool:
        """A fault that is partly fixed may get another title."""
        overlaps = not set(self.cases).isdisjoint(other.cases)
        is_alike = self.rule == other.rule or (self.id is not None and self.id == other.id)
        return self.heading == other.heading or (is_alike and overlaps)


def changes_since_last_run(report: Report, project: object) -> list[str]:
    """Lines to show. The report is then recorded for next time, under `project`, as JSON data.

    A record that cannot be read or written is no error: there is just nothing to say.
    """
    lines = []
    for stage in report.stages:
        # Two runs are compared only if they were given the same test cases.
        names = sorted([r.case.name for r in stage.results] + [s.name for s in stage.skipped])
        key = sha256(json.dumps([_FORMAT, project, stage.adapter.stage, names]).encode())
        owner = f" ({STAGE_NAMES[stage.adapter.stage]})" * (len(report.stages) > 1)
        with suppress(OSError, RuntimeError):
            path = _folder() / f"{key.hexdigest()[:32]}.json"
            with suppress(OSError, ValueError, LookupError, TypeError):
                lines += list(_changes(path.read_bytes(), stage, owner))
            _record(stage, path)
    return lines


def _changes(record: bytes, stage: StageReport, owner: str) -> Iterator[str]:
    last = json.loads(record)
    passed, before = dict(last["passes"]), [_Remembered(*each) for each in last["findings"]]
    now = [_remembered(finding) for finding in stage.findings]
    gained = sum(r.passes and passed.get(r.case.name) is False for r in stage.results)
    lost = sum(not r.passes and passed.get(r.case.name) is True for r in stage.results)
    moves = [f"{count(gained, 'test case')} fixed"] * bool(gained)
    moves += [f"{count(lost, 'test case')} newly failing"] * bool(lost)
    yield f"Since your last run{owner}: {', '.join(moves) or 'the same test cases pass'}."
    # A finding also goes when a new fault hides it, so only a case that now passes proves a fix.
    right = {result.case.name for result in stage.results if result.passes}
    for old in before:
        if not any(map(old.is_same, now)) and not right.isdisjoint(old.cases):
            yield f"  Fixed: {old.heading}"
    for new in now:
        if not any(map(new.is_same, before)):
            was_hidden = all(passed.get(name) is False for name in new.cases)
            yield f"  New{' (its test cases already failed)' * was_hidden}: {new.heading}"


def _remembered(finding: Finding) -> _Remembered:
    own = [case.name for case in finding.cases if case not in finding.blocked]
    return _Remembered(heading(finding), finding.rule, finding.id, own)


def _folder() -> Path:
    cache = os.environ.get("XDG_CACHE_HOME", "")
    return (Path(cache) if os.path.isabs(cache) else Path.home() / ".cache") / "denot" / "last-runs"


def _record(stage: StageReport, path: Path) -> None:
    passes = {result.case.name: result.passes for result in stage.results}
    path.parent.mkdir(parents=True, exist_ok=True)
    record = {"passes": passes, "findings": [*map(_remembered, stage.findings)]}
    path.write_text(json.dumps(record), encoding="utf-8")
    for old in sorted(path.parent.glob("*.json"), key=os.path.getmtime)[:-_RECORDS_KEPT]:
        old.unlink()

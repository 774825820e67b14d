"""What `denot test` says of a mutant, read from the JSON of its report, beside the truth."""

from dataclasses import dataclass
from traceback import format_exc

from denot.kernel.room import headroom
from denot.oracle.diagnosis.examination import examine
from denot.oracle.implementation.adapter import Adapter
from denot.oracle.implementation.surface import CannotBegin
from denot.oracle.report.findings import Report
from denot.oracle.suite.terms import Terms
from tests.oracle.mutants.judge import makes
from tests.oracle.mutants.mutant import Mutant


@dataclass(frozen=True)
class Score:
    """`report` is None where denot refused to begin, or where it crashed."""

    edits: tuple
    report: dict | None
    false_names: list
    runs: int
    crash: str = ""

    @property
    def findings(self):
        return self.report["findings"] if self.report else []

    @property
    def is_caught(self):
        return self.report is None or self.report["failed"] > 0

    @property
    def is_exact(self):
        return len(self.findings) == 1 and self.findings[0]["rule"] in self.edits[0].rules

    def fate(self, edit):
        """In a mixture, a bug is "reported", "blocked" or "missed"."""
        if any(edit.rules & {finding["rule"], *finding["where"]} for finding in self.findings):
            return "reported"
        rules = (self.report or {}).get("rules", ())
        is_blocked = any(r["state"] == "blocked" and r["rule"] in edit.rules for r in rules)
        return "blocked" if is_blocked else "missed"


def report_on(mutant):
    with headroom():
        return Report([examine(mutant, Adapter(("mutant",), mutant.stage), Terms())])


def score(edits):
    mutant = Mutant(edits[0].stage, edits)
    try:
        report = report_on(mutant).as_json()
    except CannotBegin:
        return Score(mutant.edits, None, [], mutant.runs)
    except Exception:
        return Score(mutant.edits, None, [], mutant.runs, format_exc())
    names = {finding["mistake"] for finding in report["findings"]} - {None}
    # Each bug is judged alone, since the others could hide a mistake or imitate one.
    alone = [Mutant(edit.stage, [edit]) for edit in edits if names]
    with headroom():
        false_names = sorted(name for name in names if not any(makes(m, name) for m in alone))
    return Score(mutant.edits, report, false_names, mutant.runs)

"""A recorded run or type check, with the rules that it must follow and the way to write it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from denot.engine.outcome import Rows
from denot.messages.problem import Problem, attempt, problem_of
from denot.teaching.derivation.judgement import Judgement, Recorder
from denot.teaching.derivation.rules import RuleBook


class Blackboard(Protocol):
    """Writes the two ends of a judgement, and remembers the short names that it gave."""

    def before(self, judgement: Judgement) -> str: ...

    def after(self, judgement: Judgement) -> str: ...

    def legend(self) -> Rows: ...


@dataclass(frozen=True)
class Trace:
    title: str
    root: Judgement
    error: Problem | None
    book: RuleBook
    blackboard: Blackboard

    def rule_names(self) -> set[str]:
        """The rules that it uses, each node checked."""
        return {rule.name for rule in map(self.book.rule_of, self.root.walk()) if rule}


def record(work: Callable[[Recorder], object]) -> tuple[Judgement, Problem | None]:
    recorder = Recorder()
    ending = attempt(lambda: work(recorder))
    return recorder.root, problem_of(ending)

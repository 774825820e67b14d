"""A recorded run or type check, with the rules that it must follow and the way to write it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from denot.engine.outcome import Rows
from denot.engine.phases import Phases, Tree
from denot.engine.settings import Settings
from denot.kernel.judgement import Judgement
from denot.kernel.proof import RuleBook
from denot.messages.problem import Problem, Refusal, attempt, problem_of
from denot.teaching.derivation.recorder import Recorder


class Blackboard(Protocol):
    """Writes a judgement's context and result as text, and remembers the short names it gave."""

    def before(self, judgement: Judgement) -> str: ...

    def after(self, judgement: Judgement) -> str: ...

    def legend(self) -> Rows:
        return ()

    def flat_legend(self, most: int | None = None) -> Rows:
        """Each short name with its full contents, not as an extension. At most `most` entries."""
        return self.legend()


@dataclass(frozen=True)
class Trace:
    """A recorded derivation. An excerpt is about one phrase, and shows its ρ and σ in full."""

    title: str
    root: Judgement
    error: Problem | None
    book: RuleBook
    blackboard: Blackboard
    is_excerpt: bool = False
    remark: str | None = None

    def rule_names(self) -> set[str]:
        """The rules that it uses, each node checked."""
        return {rule.name for rule in map(self.book.rule_of, self.root.walk()) if rule}


class Dispute(Refusal):
    """An extension cannot be derived. `step` is the part of the trace to show, if there is one."""

    def __init__(self, problem: Problem, step: Trace | None = None) -> None:
        super().__init__(problem)
        self.step = step


class Derivable(Phases[Tree], Protocol):
    """A language whose typing and whose runs can be recorded."""

    def trace_typing(self, phrase: Tree, settings: Settings) -> Trace: ...

    def trace_evaluation(self, phrase: Tree, settings: Settings) -> Trace: ...


def record(work: Callable[[Recorder], object]) -> tuple[Judgement, Problem | None]:
    recorder = Recorder()
    ending = attempt(lambda: work(recorder))
    if (error := problem_of(ending)) and error.kind == "extension":
        raise Dispute(error)
    return recorder.root, error

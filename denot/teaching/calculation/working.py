"""What each language must provide so that a calculation can be written from its trace."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from denot.engine.phases import Tree
from denot.kernel.judgement import Judgement
from denot.syntax.printer import brief
from denot.syntax.tree import Phrase
from denot.teaching.derivation.trace import Blackboard, Derivable, Trace

PHRASE_WIDTH = 40


class Step(NamedTuple):
    """The line `= term, as facts, with definitions`. `by` names an equation that has no rule."""

    term: str
    facts: Sequence[str] = ()
    definitions: Sequence[str] = ()
    by: str | None = None
    remark: str = ""

    @property
    def note(self) -> str:
        clauses = {"as": self.facts, "with": self.definitions}
        said = [f"{word} {' and '.join(texts)}" for word, texts in clauses.items() if texts]
        return ", ".join(filter(None, [self.remark, *said]))


class Working(ABC):
    """A judgement's term is equal to that of its continuation, or else to its result.

    Its other premises are side calculations. A very small one is only stated, after `as`.
    """

    blackboard: Blackboard

    @abstractmethod
    def term(self, judgement: Judgement) -> str: ...

    @abstractmethod
    def result(self, judgement: Judgement) -> str: ...

    @abstractmethod
    def continuation(self, judgement: Judgement) -> Judgement | None:
        """The last premise, if the equation returns that premise's result unchanged."""

    def sides(self, judgement: Judgement) -> list[Judgement]:
        return judgement.premises[: -1 if self.continuation(judgement) else None]

    def fact(self, premise: Judgement, judgement: Judgement) -> str:
        return f"{self.term(premise)} = {self.result(premise)}"

    def opening(self, judgement: Judgement) -> list[Step]:
        """The steps that come before the side calculations."""
        return []

    def has_aside(self, judgement: Judgement) -> bool:
        return False

    def aside(self, judgement: Judgement) -> tuple[Step, Step] | None:
        """An extra side calculation that is not about a phrase, such as unfolding φ(inFR(φ))."""
        return None

    def steps(self, judgement: Judgement) -> list[Step]:
        following = self.continuation(judgement)
        return [Step(self.term(following) if following else self.result(judgement))]

    def written_out(self, judgement: Judgement) -> Step | None:
        """The result of the whole, with no short name in it."""
        return None


class Calculable(Derivable[Tree], Protocol):
    def working(self, trace: Trace) -> Working: ...


def denoted(function: str, phrase: Phrase) -> str:
    return f"{function}⟦{brief(phrase, PHRASE_WIDTH)}⟧"

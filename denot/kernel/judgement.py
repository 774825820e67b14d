"""One step of a derivation, as it was recorded."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from denot.kernel.phrase import Phrase


@dataclass(slots=True, eq=False, repr=False)
class Judgement:
    """context, before ⊢ phrase ⇝ result, after. `proved` is false if an error interrupted it.

    What a context, a state and a result are depends on the language and on the kind of phrase.
    A step is `disputed` if it comes from an extension, and no rule has been found to allow it.
    """

    phrase: Phrase
    context: Any
    before: Any = None
    result: Any = None
    after: Any = None
    proved: bool = False
    premises: list["Judgement"] = field(default_factory=list)
    disputed: bool = False

    @property
    def fails(self) -> bool:
        """Whether the run stopped here, and not in a premise."""
        return not self.proved and all(premise.proved for premise in self.premises)

    def walk(self) -> Iterator["Judgement"]:
        pending = [self]
        while pending:
            yield (judgement := pending.pop())
            pending.extend(reversed(judgement.premises))

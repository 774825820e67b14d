"""What is known of one mistake."""

from dataclasses import dataclass, field

from denot.oracle.implementation.behaviour import Stage
from denot.variants import Variant


@dataclass(frozen=True)
class Mistake:
    """`what` addresses the author. `strict`: it departs only from our reading of the course."""

    id: str
    rule: str
    what: str
    look_for: str
    variant: Variant = field(compare=False, repr=False)
    stage: Stage = "run"
    strict: bool = False

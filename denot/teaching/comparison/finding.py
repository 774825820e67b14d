"""`compare --find`: search for a small program on which two semantics differ."""

from collections.abc import Iterable
from dataclasses import replace
from random import Random
from typing import Any, NamedTuple

from returns.result import Failure

from denot.engine.phases import Phases, accept
from denot.engine.settings import Settings
from denot.generation.commands import Programs
from denot.generation.infix import infix_text
from denot.generation.reductions import SMALL_BUDGET
from denot.generation.shrinker import shrink
from denot.generation.tape import TAPE_LENGTH, Tape
from denot.syntax.printer import pretty
from denot.teaching.comparison.alternatives import Alternative
from denot.teaching.comparison.comparing import watches
from denot.teaching.comparison.sides import same_ending

TRIES = 2_000


class Example(NamedTuple):
    """`errors` has the kind of error of each side, if any."""

    text: str
    program: Any
    errors: tuple[str | None, ...]


def find(
    language: Phases[Any], suffix: str, settings: Settings, against: Alternative, seed: int
) -> str | None:
    """The text of a program whose two runs end, with different outputs, values or errors."""
    settings = replace(settings, max_steps=min(settings.max_steps or SMALL_BUDGET, SMALL_BUDGET))

    def examples(texts: Iterable[str]) -> Iterable[Example]:
        for text in texts:
            if isinstance(accepted := accept(language, text, "", settings), Failure):
                continue
            one, other = (
                w.evaluate(is_watched=False)
                for w in watches(language, accepted.unwrap(), settings, against)
            )
            if "limit" not in (one.status, other.status) and not same_ending(one, other):
                errors = tuple(outcome.error and outcome.error.kind for outcome in (one, other))
                yield Example(text, accepted.unwrap(), errors)

    def generated(tape: Tape) -> str:
        if suffix != "aps":
            return infix_text(suffix, tape)
        return pretty(Programs(tape, settings.level or "aps3", True, ()).program())

    chance = Random(seed)
    tapes = (Tape(chance.randbytes(TAPE_LENGTH)) for _ in range(TRIES))
    if not (first := next(iter(examples(map(generated, tapes))), None)):
        return None

    def still_differing(programs: Iterable[Any]) -> Example | None:
        # Keeping the kinds of error stops every seed from sliding to the same tiny program.
        return next((e for e in examples(map(pretty, programs)) if e.errors == first.errors), None)

    return pretty(shrink(first, still_differing).program)

"""`compare --find`: search for a small program on which two semantics differ."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from random import Random
from typing import Any, NamedTuple

from denot.engine.outcome import Outcome
from denot.engine.phases import Phases, accept
from denot.engine.settings import Settings
from denot.generation.commands import Programs
from denot.generation.editing import apply, replaced
from denot.generation.infix import infix_text
from denot.generation.reductions import SMALL_BUDGET
from denot.generation.shrinker import shrink
from denot.generation.tape import TAPE_LENGTH, Tape
from denot.syntax.printer import pretty
from denot.syntax.tree import Number, Phrase, walk
from denot.teaching.comparison.alternatives import Alternative
from denot.teaching.comparison.comparing import watches
from denot.teaching.comparison.sides import same_ending

TRIES = 2_000
# The first programs use only what the course defines, because those make better examples.
_ORDINARY = 60
# The kind of error of each side, if any.
Errors = tuple[str | None, ...]


class Example(NamedTuple):
    text: str
    program: Any
    errors: Errors


def find(
    language: Phases[Any], suffix: str, settings: Settings, against: Alternative, seed: int
) -> str | None:
    """The text of a program whose two runs give different outputs, values or errors."""
    settings = replace(settings, max_steps=min(settings.max_steps or SMALL_BUDGET, SMALL_BUDGET))

    def errors_if_different(phrase: Phrase) -> Errors | None:
        sides = watches(language, phrase, settings, against)
        one, other = (side.evaluate(is_watched=False) for side in sides)
        errors = tuple(outcome.error.kind if outcome.error else None for outcome in (one, other))
        return errors if _differ_plainly(one, other) else None

    def examples(texts: Iterable[str]) -> Iterator[Example]:
        for text in texts:
            phrase = accept(language, text, "", settings).value_or(None)
            if phrase and (errors := errors_if_different(phrase)):
                yield Example(text, phrase, errors)

    def generated() -> Iterator[str]:
        chance = Random(seed)
        for tried in range(TRIES):
            tape = Tape(chance.randbytes(TAPE_LENGTH))
            if suffix != "aps":
                yield infix_text(suffix, tape)
                continue
            program = Programs(tape, settings.level or "aps3", tried >= _ORDINARY, ()).program()
            if tried % 3 == 2:
                # An error in the place of a number shows whether that place is evaluated.
                number = chance.choice(_numbers(program) or [Number(0)])
                program = replaced(program, number, apply("div", 1, 0))
            # It is well typed already, and parsing it would take longer than running it.
            if errors_if_different(program):
                yield pretty(program)

    if not (first := next(examples(generated()), None)):
        return None

    def still_differing(programs: Iterable[Any]) -> Example | None:
        # Allow no new kind of error, or every seed would be reduced to the same tiny program.
        found = examples(map(pretty, programs))
        return next((e for e in found if e.errors == first.errors or not any(e.errors)), None)

    # Reduction leaves zeros everywhere, and a run is easier to follow with different numbers.
    program = shrink(first, still_differing).program
    for index in range(len(_numbers(program))):
        renumbered = replaced(program, _numbers(program)[index], Number(index + 1))
        program = found.program if (found := still_differing([renumbered])) else program
    return pretty(program)


def _differ_plainly(one: Outcome, other: Outcome) -> bool:
    """Whether the results really differ. A limit does not count, nor a `.let` closure's text."""
    if "limit" in (one.status, other.status) or (one.value or "").startswith("("):
        return False
    return not (one.error and other.error) and not same_ending(one, other)


def _numbers(phrase: Phrase) -> list[Number]:
    return [node for node in walk(phrase) if isinstance(node, Number)]

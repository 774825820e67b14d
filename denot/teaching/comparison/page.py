"""A comparison as one page that steps through both runs."""

from collections.abc import Sequence
from typing import NamedTuple

from denot.messages.pages import page
from denot.messages.render import render
from denot.messages.source import caption_of
from denot.teaching.calculation.lines import Line
from denot.teaching.comparison.sides import Sides
from denot.teaching.comparison.stepper import Step
from denot.teaching.comparison.summary import rows, verdict
from denot.teaching.derivation.inference import Sheet


class Replay(NamedTuple):
    steps: Sequence[Step]
    calculations: Sequence[tuple[Sheet, Sequence[Line]]]


def as_page(comparison: Sides, replay: Replay | None) -> str:
    outcome = comparison.static
    refused = outcome.error if comparison.source is None else None
    text = comparison.source.text if comparison.source else ""
    return page(
        "teaching/comparison/templates/comparison.html",
        comparison=comparison,
        caption=caption_of(outcome.file),
        message=refused and render(refused, outcome.file),
        rows=rows(comparison),
        verdict=verdict(comparison),
        # Replace each character with exactly one, so that the steps' offsets stay right.
        source="".join(c if c.isprintable() or c.isspace() else "\ufffd" for c in text),
        steps=replay.steps if replay else [],
        calculations=replay.calculations if replay else [],
    )

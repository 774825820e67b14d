"""A comparison as one page that steps through both runs."""

from denot.messages.pages import page
from denot.messages.render import render
from denot.teaching.comparison.result import Comparison
from denot.teaching.comparison.summary import rows, verdict


def as_page(comparison: Comparison) -> str:
    outcome = comparison.static
    refused = outcome.error if comparison.source is None else None
    text = comparison.source.text if comparison.source else ""
    return page(
        "comparison.html",
        comparison=comparison,
        file=outcome.file,
        message=refused and render(refused, outcome.file),
        rows=rows(comparison),
        verdict=verdict(comparison),
        # One character for one, so that the steps' offsets still hold.
        source="".join(c if c.isprintable() or c.isspace() else "\ufffd" for c in text),
        steps=comparison.steps() if comparison.steps else [],
    )

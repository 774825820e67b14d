"""A comparison in words, for the terminal and for the page."""

from denot.messages.render import TITLES
from denot.messages.words import short_number, shortened
from denot.teaching.comparison.sides import Side, Sides, first_difference

OUTPUT_SHOWN = 20
VARIABLES_SHOWN = 20


def rows(comparison: Sides) -> list[tuple[str, str, str]]:
    """The rows of the table: each has a title, then the text of each side."""
    interest = _first_unlike(comparison)
    one, other = (_cells(side, interest) for side in comparison.sides)
    return [(title, one[title], other[title]) for title in one if one[title] or other[title]]


def verdict(comparison: Sides) -> str:
    unfinished = all(side.outcome.status == "limit" for side in comparison.sides)
    so_far = " before the limit" if unfinished else ""
    stopped = [side.title for side in comparison.sides if side.outcome.status == "limit"]
    if not comparison.same and len(stopped) == 1 and not comparison.is_of_bindings:
        return f"The results differ: a limit stopped one run ({stopped[0]}), which might end later."
    if not comparison.same:
        return "The results differ."
    if comparison.divergence:
        though = (
            "a name reaches different bindings" if comparison.is_of_bindings else "the steps differ"
        )
        return f"The results are the same{so_far}, though {though}."
    return f"Nothing differs{so_far}."


def _first_unlike(comparison: Sides) -> int:
    one, other = (side.outcome.output for side in comparison.sides)
    found = first_difference(one, other)
    return found if found is not None else min(len(one), len(other)) if one != other else 0


def _cells(side: Side, interest: int) -> dict[str, str]:
    outcome, error = side.outcome, side.outcome.error
    start = max(interest - 3, 0) if interest >= OUTPUT_SHOWN else 0
    shown = [short_number(n) for n in outcome.output[start : start + OUTPUT_SHOWN]]
    if start or len(outcome.output) > OUTPUT_SHOWN:
        more = ["…"] * (start + OUTPUT_SHOWN < len(outcome.output))
        shown = [*["…"] * bool(start), *shown, *more, f"({len(outcome.output):,} in all)"]
    variables = [f"{name} = {shortened(value)}" for name, value in side.variables]
    where = f" at line {error.line}" if error and error.line else ""
    return {
        "value": outcome.value or "",
        "output": " ".join(shown),
        "ending": f"{TITLES[error.status]}{where}: {error.message}" if error else "ok",
        "variables": "\n".join(variables[-VARIABLES_SHOWN:]),
    }

"""What an implementation is held to: a level, our reading or not, and its course's allowances."""

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from denot.messages.words import near_miss, quoted
from denot.oracle.implementation.spellings import SPELLINGS, spelt
from denot.oracle.mistakes.catalogue import MISTAKES, faults_within
from denot.oracle.suite.case import Case
from denot.oracle.suite.constructs import CONSTRUCTS
from denot.oracle.suite.predictions import predicted
from denot.syntax.levels import Level

IDS = tuple(dict.fromkeys([*MISTAKES, *CONSTRUCTS, *[spelling.id for spelling in SPELLINGS]]))
_OUR_READING = "rest on our reading of the course: add --strict to run them"
_NO_VECTOR_VARIABLES = "declare a `VAR` of a vector type, which the course does not require"


@dataclass(frozen=True)
class Terms:
    """`declares_vectors`: the implementation takes `VAR` of a vector type, so it is held to it."""

    level: Level = "aps3"
    strict: bool = False
    allowed: frozenset[str] = frozenset()
    declares_vectors: bool = True
    year: int | None = None

    @property
    def notes(self) -> list[str]:
        first = _first_year()
        note = f"The course's rules are known from {first} on, so {self.year} is read as {first}."
        return [note] if self.year is not None and self.year < first else []

    def is_strict(self, case: Case) -> bool:
        return (
            "strict" in case.points
            or ("set-order" in case.points and self.level != "aps3")
            or ("vector-variable" in case.points and not self.declares_vectors)
        )

    def excuse(self, case: Case) -> str | None:
        """Why the case is skipped, if it is: "cases that …"."""
        if self.is_strict(case) and not self.strict:
            return _NO_VECTOR_VARIABLES if case.points == {"vector-variable"} else _OUR_READING
        for id in sorted(self.allowed):
            # Whoever lacks a construct refuses it, which is right for an ill-typed case.
            judged = [case] if id in MISTAKES or not case.twin else []
            if any(_depends(each, id) for each in filter(None, [*judged, case.twin])):
                return allowance(id)
        return None


def allowance(id: str) -> str:
    return f"depend on {id}, which is allowed"


def _depends(case: Case, id: str) -> bool:
    if id in CONSTRUCTS:
        return CONSTRUCTS[id].is_in(case)
    if id not in MISTAKES:
        dialect = [spelling for spelling in SPELLINGS if spelling.id == id]
        return spelt(case.program, case.text, dialect) != spelt(case.program, case.text, [])
    if MISTAKES[id].stage != case.stage:
        return False
    # One fault can hide another, so each is also tried alone.
    faults = faults_within(MISTAKES[id])
    return any(predicted(case, some) != case.expected for some in (faults, *[[f] for f in faults]))


@cache
def _periods() -> list[tuple[range, list[str]]]:
    text = (files("denot.oracle.suite") / "years.toml").read_text(encoding="utf-8")
    return [(range(p["from"], p["to"] + 1), p["allow"]) for p in tomllib.loads(text)["period"]]


def _first_year() -> int:
    return min(years.start for years, _ in _periods())


def allowances(ids: Iterable[str], year: int | None) -> frozenset[str]:
    """Raises ValueError, with a message for the user."""
    for id in ids:
        if id not in IDS:
            near = near_miss(id, IDS) or next((known for known in IDS if id and id in known), None)
            hint = f"did you mean `{near}`?" if near else "docs/mistakes.md lists the ids"
            raise ValueError(f"no mistake has the id {quoted(id)}: {hint}")
    year = year if year is None else max(year, _first_year())
    return frozenset(ids).union(*[allowed for years, allowed in _periods() if year in years])


def year_that_allowed(id: str) -> str:
    """A paragraph for a finding, or nothing."""
    advice = [
        (f"from {years[0]} to {years[-1]}" if len(years) > 1 else f"in {years[0]}")
        + f": add `--year {years[(len(years) - 1) // 2]}`."
        for years, allowed in _periods()
        if id in allowed
    ]
    opening = "Do you follow an older course? This was the rule "
    return opening + " It also was ".join(advice) if advice else ""

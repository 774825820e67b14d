"""The cases in `cases/`. Their expectations are written from the rules, not from a run."""

from collections.abc import Iterator
from functools import cache, partial
from importlib.resources import files

from denot.oracle.implementation.behaviour import ACCEPTED, ERROR, REFUSED, Behaviour, Stage
from denot.oracle.suite.case import Case
from denot.syntax.levels import LEVELS, Level, includes


@cache
def all_cases() -> tuple[Case, ...]:
    sheets = sorted((files("denot.oracle.suite") / "cases").iterdir(), key=lambda sheet: sheet.name)
    return tuple(case for sheet in sheets for case in _read(sheet.read_text(encoding="utf-8")))


def cases_for(stage: Stage, level: Level) -> list[Case]:
    return [case for case in all_cases() if case.stage == stage and includes(level, case.level)]


def _read(sheet: str) -> Iterator[Case]:
    for line in sheet.splitlines():
        if line.startswith("["):
            heading = line.strip("[]").split()
            (level,) = [level for level in LEVELS if level == heading[0]]
            mistake = next((word for word in heading[1:] if word != "strict"), None)
        elif line and not line.startswith("#"):
            name, rules, *columns, text = line.split(" | ")
            case = partial(
                Case, level=level, rules=tuple(rules.split()), strict="strict" in heading
            )
            if len(columns) == 1:
                yield case(name, text=text, expected=_expectation(columns[0]), singles_out=mistake)
                continue
            good, bad = (text.replace("{}", filling) for filling in columns)
            yield (twin := case(f"{name}-well-typed", text=good, expected=ACCEPTED))
            yield case(
                f"{name}-ill-typed", text=bad, expected=REFUSED, singles_out=mistake, twin=twin
            )


def _expectation(text: str) -> Behaviour:
    return ERROR if text == "error" else Behaviour("output", tuple(map(int, text.split())))

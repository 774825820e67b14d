"""denot.toml: how an implementation is built and run, and what it is held to."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from denot.messages.words import listed, shortened
from denot.oracle.implementation.adapter import regex
from denot.oracle.implementation.behaviour import STAGES, Stage
from denot.oracle.suite.terms import allowances
from denot.syntax import toml_files
from denot.syntax.levels import LEVELS, Level
from denot.syntax.toml_files import SWITCH, Expected, Table, are_words, is_amount, such, whole

FILE, FORMAT = "denot.toml", 1
BadConfiguration = toml_files.BadFile


@dataclass(frozen=True)
class Configuration:
    """What is None or absent was not given. A stage's table holds fields of an `Adapter`."""

    level: Level | None = None
    year: int | None = None
    strict: bool = False
    allow: tuple[str, ...] = ()
    build: tuple[str, ...] | None = None
    run: Mapping[str, Any] = field(default_factory=dict)
    check: Mapping[str, Any] = field(default_factory=dict)
    grade: Mapping[str, Any] = field(default_factory=dict)
    warning: str | None = field(default=None, compare=False)

    def table(self, stage: Stage) -> Mapping[str, Any]:
        return self.run if stage == "run" else self.check


def read_configuration(path: Path, name: str = FILE) -> Configuration:
    """A file that is not there gives nothing. Messages call the file `name`."""
    document, warning = _parsed(path, name)
    return _configuration(document, name, warning)


def read_commands(path: Path, name: str) -> tuple[Configuration, list[str]]:
    """A submission may only say how it is built and run. The other keys are listed, unread."""
    taken: dict[str, object] = {}
    ignored = []
    document, warning = _parsed(path, name)
    for key, value in document.items():
        if key in STAGES and isinstance(value, dict):
            allowed = _STAGES[key].keys.keys() - _LIMITS.keys()
            taken[key] = {flag: value[flag] for flag in value if flag in allowed}
            ignored += [f"{key}.{flag}" for flag in value if flag not in allowed]
        elif key in ("format", "build", *STAGES):
            taken[key] = value
        else:
            ignored.append(key)
    return _configuration(taken, name, warning), ignored


def flags_of(stage: Stage) -> set[str]:
    return _STAGES[stage].keys.keys() - {"command"}


def _parsed(path: Path, name: str) -> tuple[dict[str, object], str | None]:
    is_there = path.exists() or path.is_symlink()
    return toml_files.read_document(path, name) if is_there else ({}, None)


def _configuration(document: dict[str, object], name: str, warning: str | None) -> Configuration:
    values = toml_files.checked(document, _KEYS, name)
    values.pop("format", None)
    _check_ids(name, "allow", values.get("allow", ()))
    _check_ids(name, "grade.costs", values.get("grade", {}).get("costs", ()))
    warnings = filter(None, [warning, *_lookalikes(document, name)])
    return Configuration(**values, warning="\n".join(warnings) or None)


def _check_ids(name: str, key: str, ids: Iterable[str]) -> None:
    try:
        allowances(ids, None)
    except ValueError as error:
        hint = f"\nhint: {hint}" if (hint := toml_files.lookalike_hint(list(ids))) else ""
        raise BadConfiguration(f"{name}: `{key}`: {error}{hint}") from None


def _lookalikes(table: Mapping[str, object], name: str, prefix: str = "") -> Iterator[str]:
    """Only a warning, because a file's name or a pattern may really have such a character."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _lookalikes(value, name, f"{key}.")
        elif hint := toml_files.lookalike_hint(value):
            found = shortened(toml_files.written(value))
            yield f"{name}: `{prefix}{key}` is {found}. If that is a slip, {hint}."


def _regex(value: object) -> object:
    if not isinstance(value, str) or not value:
        raise Expected("a regular expression, in quotes")
    try:
        return regex(value)
    except (re.error, OverflowError, RecursionError) as error:
        raise Expected(f"a regular expression ({error})") from None


def _weights(value: object) -> object:
    if not isinstance(value, dict):
        raise Expected("a number for each level, such as { aps0 = 8, aps1 = 12 }")
    weights = {level.lower(): weight for level, weight in value.items()}
    if not weights.keys() <= set(LEVELS) or len(weights) < len(value):
        raise Expected(f"each level at most once, among {listed(LEVELS, 'and')}")
    if not all(map(is_amount, weights.values())) or not any(weights.values()):
        raise Expected("numbers from 0, of which one at least is above 0")
    return weights


def _are_costs(value: object) -> bool:
    return isinstance(value, dict) and all(map(is_amount, value.values()))


_SECONDS = such("a number of seconds above 0", lambda value: is_amount(value) and value)
_LIMITS = {"timeout": _SECONDS, "jobs": whole(1)}
_OF_BOTH_STAGES = {
    "command": such(
        'a list of words, such as ["./eval", "{}"]', lambda v: are_words(v) and v and v[0]
    ),
    "stdin": SWITCH,
    "ok_exit": whole(0),
    **_LIMITS,
}
_STAGES = {
    "run": Table({**_OF_BOTH_STAGES, "pattern": _regex, "reversed": SWITCH, "error": _regex}),
    "check": Table({**_OF_BOTH_STAGES, "accept": _regex, "reject": _regex}),
}
_GRADE = {
    "weights": _weights,
    "wrap": such(
        'a list of words with no {} in them, such as ["nice"]',
        lambda words: are_words(words) and not any("{}" in word for word in words),
    ),
    "stages": such(
        '["run"], ["check"] or both',
        lambda words: are_words(words) and words and set(words) <= set(STAGES),
    ),
    "time_limit": _SECONDS,
    "build_timeout": _SECONDS,
    "latest": SWITCH,
    "costs": such("points from 0 for each mistake, such as { dynamic-binding = 4 }", _are_costs),
    "programs_weight": such("a number of points, from 0", is_amount),
}
_KEYS = Table(
    {
        "format": toml_files.format_number(FORMAT),
        "level": toml_files.one_of(LEVELS),
        "year": whole(0),
        "strict": SWITCH,
        "allow": such('a list of ids, such as ["strict-and-or"]', are_words),
        "build": such('a list of words, such as ["make"], or [] for none', are_words),
        **_STAGES,
        "grade": Table(_GRADE),
    }
)

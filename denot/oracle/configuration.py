"""denot.toml: how an implementation is built and run, and what it is held to."""

import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from denot.messages.problem import Refusal
from denot.messages.words import listed, near_miss, shortened
from denot.oracle.implementation.adapter import regex
from denot.oracle.implementation.behaviour import STAGES, Stage
from denot.oracle.suite.terms import allowances
from denot.syntax.decoding import MAX_BYTES, decode
from denot.syntax.levels import LEVELS, Level

FILE, FORMAT = "denot.toml", 1
_LARGEST = 1_000_000


class BadConfiguration(Exception):
    """The text names the file, the key and what was expected."""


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
    """A file that is not there gives nothing. `name` is what messages call it."""
    document, warning = _parsed(path, name)
    return _configuration(document, name, warning)


def read_commands(path: Path, name: str) -> tuple[Configuration, list[str]]:
    """Only what a submission may say of itself, and the keys that were left unread."""
    taken: dict[str, object] = {}
    ignored = []
    document, warning = _parsed(path, name)
    for key, value in document.items():
        if key in STAGES and isinstance(value, dict):
            allowed = _KEYS[key].keys() - _LIMITS.keys()
            taken[key] = {flag: value[flag] for flag in value if flag in allowed}
            ignored += [f"{key}.{flag}" for flag in value if flag not in allowed]
        elif key in ("format", "build", *STAGES):
            taken[key] = value
        else:
            ignored.append(key)
    return _configuration(taken, name, warning), ignored


def _parsed(path: Path, name: str) -> tuple[dict[str, object], str | None]:
    if not path.exists() and not path.is_symlink():
        return {}, None
    if not path.is_file():
        raise BadConfiguration(f"{name} is not a regular file")
    try:
        with path.open("rb") as file:
            text = decode(content := file.read(MAX_BYTES), name).text
        document = tomllib.loads(text)
        return document, _about_the_encoding(content, document, name)
    except OSError as error:
        raise BadConfiguration(f"cannot read {name}: {str(error.strerror).lower()}") from None
    except Refusal:
        raise BadConfiguration(f"{name} is not plain text: save it as text, in UTF-8") from None
    except RecursionError:
        raise BadConfiguration(f"{name} is nested too deeply") from None
    except ValueError as error:
        lines = [f"{name} is not valid TOML: {error}", *_about_the_line(text, str(error))]
        raise BadConfiguration("\n".join(lines)) from None


def _about_the_encoding(content: bytes, document: object, name: str) -> str | None:
    """A code page is a guess. It matters only if some value has a letter outside ASCII."""
    is_unicode = b"\0" in content or content.decode(errors="ignore").encode() == content
    word = re.search(r'[^" ]*[^\x00-\x7f][^" ]*', _written(document))
    if is_unicode or not word:
        return None
    return (
        f"{name} is not in UTF-8, so it was read as Windows-1252. "
        f"If it does not say `{shortened(word[0])}`, save it in UTF-8."
    )


_SLIPS = {
    "[“”‘’«»]": "write straight quotes, \" or ', where your editor put curly ones",
    "[\xa0\u202f\u200b\ufeff]": "this line holds an invisible or no-break space: type it again",
    r'"[^"]*\\': r"put a regular expression in single quotes, as in '(\d+)'",
    r"=\s*(True|False)\b": "write true and false in lower case",
    r"=\s*\[?\s*(?!true|false)[A-Za-z./]": 'text goes in quotes, as in level = "aps1"',
}


def _about_the_line(text: str, complaint: str) -> Iterator[str]:
    number = re.search(r"at line (\d+)", complaint)
    line = text.split("\n")[int(number[1]) - 1] if number else text.rstrip().split("\n")[-1]
    yield f"  {shortened(line, 100)}"
    yield from [f"hint: {hint}" for slip, hint in _SLIPS.items() if re.search(slip, line)][:1]


class _Expected(Exception):
    """What a key takes, where it was given something else."""


def _such(expected: str, fits: Callable[[Any], object]) -> Callable[[object], object]:
    def read(value: object) -> object:
        if not fits(value):
            raise _Expected(expected)
        return tuple(value) if isinstance(value, list) else value

    return read


def _whole(least: int) -> Callable[[object], object]:
    return _such(f"a whole number from {least}", lambda n: type(n) is int and least <= n < _LARGEST)


def _is_amount(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < _LARGEST


def _are_words(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(w, str) and "\0" not in w for w in value)


def _level(value: object) -> object:
    if not isinstance(value, str) or value.lower() not in LEVELS:
        raise _Expected(listed([f'"{level}"' for level in LEVELS]))
    return value.lower()


def _regex(value: object) -> object:
    if not isinstance(value, str) or not value:
        raise _Expected("a regular expression, in quotes")
    try:
        return regex(value)
    except (re.error, OverflowError, RecursionError) as error:
        raise _Expected(f"a regular expression ({error})") from None


def _weights(value: object) -> object:
    if not isinstance(value, dict):
        raise _Expected("a number for each level, such as { aps0 = 8, aps1 = 12 }")
    weights = {level.lower(): weight for level, weight in value.items()}
    if not weights.keys() <= set(LEVELS) or len(weights) < len(value):
        raise _Expected(f"each level at most once, among {listed(LEVELS, 'and')}")
    if not all(map(_is_amount, weights.values())) or not any(weights.values()):
        raise _Expected("numbers from 0, of which one at least is above 0")
    return weights


_SWITCH = _such("true or false", lambda value: isinstance(value, bool))
_SECONDS = _such("a number of seconds above 0", lambda value: _is_amount(value) and value)
_LIMITS = {"timeout": _SECONDS, "jobs": _whole(1)}
_OF_BOTH_STAGES = {
    "command": _such(
        'a list of words, such as ["./eval", "{}"]', lambda v: _are_words(v) and v and v[0]
    ),
    "stdin": _SWITCH,
    "ok_exit": _whole(0),
    **_LIMITS,
}
# For each table, how each of its keys is read.
_KEYS: dict[str, dict[str, Callable[[object], object]]] = {
    "": {
        "format": _such(
            f"{FORMAT} (a higher one needs a later denot)", lambda n: type(n) is int and n == FORMAT
        ),
        "level": _level,
        "year": _whole(0),
        "strict": _SWITCH,
        "allow": _such('a list of ids, such as ["strict-and-or"]', _are_words),
        "build": _such('a list of words, such as ["make"], or [] for none', _are_words),
    },
    "run": {**_OF_BOTH_STAGES, "pattern": _regex, "reversed": _SWITCH, "error": _regex},
    "check": {**_OF_BOTH_STAGES, "accept": _regex, "reject": _regex},
    "grade": {
        "weights": _weights,
        "wrap": _such(
            'a list of words with no {} in them, such as ["nice"]',
            lambda words: _are_words(words) and not any("{}" in word for word in words),
        ),
        "stages": _such(
            '["run"], ["check"] or both',
            lambda words: _are_words(words) and words and set(words) <= set(STAGES),
        ),
        "time_limit": _SECONDS,
        "build_timeout": _SECONDS,
    },
}


def flags_of(stage: Stage) -> set[str]:
    return _KEYS[stage].keys() - {"command"}


def _configuration(document: dict[str, object], name: str, warning: str | None) -> Configuration:
    try:
        # A later format may have keys that this one lacks, so it is told first.
        values = _table("", dict(sorted(document.items(), key=lambda item: item[0] != "format")))
        values.pop("format", None)
        for key, ids, year in (
            ("allow", values.get("allow", ()), None),
            ("year", (), values.get("year")),
        ):
            try:
                allowances(ids, year)
            except ValueError as error:
                raise BadConfiguration(f"`{key}`: {error}") from None
    except BadConfiguration as error:
        raise BadConfiguration(f"{name}: {error}") from None
    return Configuration(**values, warning=warning)


def _table(table: str, given: Mapping[str, object]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, value in given.items():
        path = f"{table}.{key}" if table else key
        try:
            if key in _KEYS[table]:
                values[key] = _KEYS[table][key](value)
            elif table or not key or key not in _KEYS:
                raise BadConfiguration(f"unknown key `{shortened(path)}`: {_instead(table, key)}")
            elif isinstance(value, dict):
                values[key] = _table(key, value)
            else:
                raise _Expected(f"a table, which starts with the line [{key}]")
        except _Expected as expected:
            found = shortened(_written(value))
            raise BadConfiguration(f"`{path}`: expected {expected}, found {found}") from None
    return values


def _instead(table: str, key: str) -> str:
    known = [*_KEYS[table], *([] if table else filter(None, _KEYS))]
    homes = [f"under [{t}]" if t else "above the first table" for t in _KEYS if key in _KEYS[t]]
    if homes:
        return f"it belongs {listed(homes)}"
    if near := near_miss(key, known):
        return f"did you mean `{near}`?"
    return f"expected {listed(known)}"


def _written(value: object) -> str:
    match value:
        case bool():
            return str(value).lower()
        case str():
            return f'"{value}"'
        case list():
            return f"[{', '.join(map(_written, value))}]"
        case dict():
            return f"{{ {', '.join(f'{key} = {_written(each)}' for key, each in value.items())} }}"
    return str(value)

"""What a teacher's file asks for: exercises, each with a program and questions about it."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from denot.engine.settings import BINDINGS, Binding
from denot.messages.words import listed
from denot.syntax import toml_files as toml
from denot.syntax.levels import LEVELS, Level
from denot.syntax.toml_files import SWITCH, TEXT, BadFile, Table, one_of, such, whole
from denot.teaching.derivation.excerpt import Position
from denot.teaching.sheets.words import WORDS

FORMAT = 1
# The keys that only some kinds of question take.
_OWN_KEYS = {
    "output": (),
    "state": ("after", "only", "reachable"),
    "value": ("name",),
    "typing": ("depth",),
    "derivation": ("depth",),
    "calculation": ("depth",),
    "binding": (),
}


@dataclass(frozen=True)
class Question:
    """`key` is what messages call it, such as `exercise[1].question[2]`."""

    key: str
    ask: str
    at: Position | None = None
    text: str | None = None
    lines: int | None = None
    after: bool = False
    only: str | None = None
    reachable: bool = False
    name: str | None = None
    depth: int | None = None


@dataclass(frozen=True)
class Exercise:
    key: str
    program: str
    questions: tuple[Question, ...]
    title: str = ""
    text: str = ""
    vary: bool = False
    level: Level | None = None
    binding: Binding = "static"
    check: bool = True


@dataclass(frozen=True)
class Plan:
    exercises: tuple[Exercise, ...]
    warning: str | None
    title: str = ""
    text: str = ""
    lang: str = "en"
    groups: tuple[str, ...] = ()
    seed: int = 1


def _position(value: object) -> Position:
    found = re.fullmatch(r"([1-9][0-9]{0,8})(?::([1-9][0-9]{0,8}))?", str(value))
    if not found:
        raise toml.Expected('a line, or a line and a column in quotes, such as "6:7"')
    return Position(int(found[1]), int(found[2]) if found[2] else None)


def _are_groups(names: Any) -> bool:
    """Whether these are valid folder names, and distinct even where case is ignored."""
    return (
        toml.are_words(names)
        and all(re.fullmatch(r"\w([\w -]{0,38}\w)?", name) for name in names)
        and len({name.casefold() for name in names}) == len(names)
    )


_QUESTION = {
    "ask": one_of(_OWN_KEYS),
    "at": _position,
    "visit": whole(1),
    "text": TEXT,
    "lines": such("a whole number from 0 to 200", lambda n: type(n) is int and 0 <= n <= 200),
    "after": SWITCH,
    "only": one_of(["environment", "store"]),
    "reachable": SWITCH,
    "name": TEXT,
    "depth": whole(1),
}
_EXERCISE: dict[str, toml.Reader | Table] = {
    "program": TEXT,
    "title": TEXT,
    "text": TEXT,
    "vary": SWITCH,
    "level": one_of(LEVELS),
    "binding": one_of(BINDINGS),
    "check": SWITCH,
    "question": Table(_QUESTION, required=("ask",), is_repeated=True),
}
_GROUPS = 'different names, made of letters, digits, spaces and hyphens, such as ["A", "B"]'
_SHEET: dict[str, toml.Reader | Table] = {
    "format": toml.format_number(FORMAT),
    "title": TEXT,
    "text": TEXT,
    "lang": one_of(WORDS),
    "groups": such(_GROUPS, _are_groups),
    "seed": such("a whole number", lambda n: type(n) is int),
    "exercise": Table(_EXERCISE, required=("program", "question"), is_repeated=True),
}


def read_plan(file: str) -> Plan:
    """Read a sheet's TOML file. Raises BadFile if it is wrong."""
    document, warning = toml.read_document(Path(file), file)
    keys = toml.checked(document, Table(_SHEET, required=("exercise",)), file)
    keys.pop("format", None)
    exercises = []
    for number, exercise in enumerate(keys.pop("exercise"), 1):
        questions = tuple(
            _question(question, f"exercise[{number}].question[{index}]", file)
            for index, question in enumerate(exercise.pop("question"), 1)
        )
        exercises.append(Exercise(f"exercise[{number}]", questions=questions, **exercise))
    return Plan(tuple(exercises), warning, **keys)


def _question(keys: dict[str, Any], path: str, file: str) -> Question:
    for key in keys:
        kinds = [f'"{kind}"' for kind, own in _OWN_KEYS.items() if key in own]
        if kinds and key not in _OWN_KEYS[keys["ask"]]:
            raise BadFile(f"{file}: `{path}.{key}` goes only with ask = {listed(kinds)}")
        if key in ("visit", "after") and "at" not in keys:
            raise BadFile(f"{file}: `{path}.{key}` needs `at`, to say which phrase is meant")
    if "visit" in keys:
        keys["at"] = keys["at"]._replace(visit=keys.pop("visit"))
    return Question(path, **keys)

"""Reads a TOML file that a person wrote, with a clear message for each mistake.

`read_document` parses the file. `checked` then compares it with a `Table` of the keys it may have.
"""

import re
import tomllib
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from denot.messages.problem import Refusal, UsageError
from denot.messages.words import listed, near_miss, shortened
from denot.syntax.decoding import MAX_BYTES, decode

_LARGEST = 1_000_000
# What word processors and French keyboards put in place of plain characters.
_LOOKALIKES = {
    "[“”‘’«»]": "write straight quotes, \" or ', where your editor put curly ones",
    "[\xa0\u202f\u200b\ufeff]": "type it again, as it has an invisible or no-break space",
    "[‐‑–—−]": "write a plain hyphen, -, where your editor put a long dash",
}
_SLIPS = {
    r"=\s*[0-9]+,[0-9]+\s*(#|$)": "write a decimal number with a point, as in 2.5",
    **_LOOKALIKES,
    r'"[^"]*\\': r"put text that has a backslash in single quotes, as in '(\d+)'",
    r"=\s*(True|False)\b": "write true and false in lower case",
    r"=\s*\[?\s*(?!true|false)[A-Za-z./]": 'text goes in quotes, as in level = "aps1"',
}

# A reader returns the value to keep, or raises Expected.
Reader = Callable[[object], object]


class BadFile(UsageError):
    """Its text names the file, the key and what was expected."""


class Expected(Exception):
    """Its text says what a key takes, such as "true or false"."""


@dataclass(frozen=True)
class Table:
    """How each key is read. A repeated table is written [[name]], and is read as a tuple."""

    keys: Mapping[str, "Reader | Table"]
    required: tuple[str, ...] = ()
    is_repeated: bool = False


def such(expected: str, fits: Callable[[Any], object]) -> Reader:
    def read(value: object) -> object:
        if not fits(value):
            raise Expected(expected)
        return tuple(value) if isinstance(value, list) else value

    return read


def whole(least: int) -> Reader:
    return such(f"a whole number from {least}", lambda n: type(n) is int and least <= n < _LARGEST)


def one_of(words: Collection[str]) -> Reader:
    """A reader that accepts one of the given words, in upper or lower case."""

    def read(value: object) -> object:
        if not isinstance(value, str) or value.lower() not in words:
            raise Expected(listed([f'"{word}"' for word in words]))
        return value.lower()

    return read


def format_number(known: int) -> Reader:
    expected = f"{known} (a higher one needs a later denot)"
    return such(expected, lambda n: type(n) is int and n == known)


def is_amount(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < _LARGEST


def are_words(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(w, str) and "\0" not in w for w in value)


SWITCH = such("true or false", lambda value: isinstance(value, bool))
TEXT = such("some text, in quotes", lambda value: are_words([value]))


def read_document(path: Path, name: str) -> tuple[dict[str, object], str | None]:
    """The keys, and a warning if the encoding had to be guessed. Messages call the file `name`."""
    if path.exists() and not path.is_file():
        raise BadFile(f"{name} is not a regular file")
    try:
        with path.open("rb") as file:
            text = decode(content := file.read(MAX_BYTES), name).text
        document = tomllib.loads(text)
        return document, _about_the_encoding(content, document, name)
    except OSError as error:
        raise BadFile(f"cannot read {name}: {str(error.strerror).lower()}") from None
    except Refusal:
        raise BadFile(f"{name} is not plain text: save it as text, in UTF-8") from None
    except RecursionError:
        raise BadFile(f"{name} is nested too deeply") from None
    except ValueError as error:
        lines = [f"{name} is not valid TOML: {error}", *_about_the_line(text, str(error))]
        raise BadFile("\n".join(lines)) from None


def _about_the_encoding(content: bytes, document: object, name: str) -> str | None:
    """A code page is a guess. It matters only if some value has a letter outside ASCII."""
    is_unicode = b"\0" in content or content.decode(errors="ignore").encode() == content
    word = re.search(r'[^" ]*[^\x00-\x7f][^" ]*', written(document))
    if is_unicode or not word:
        return None
    return (
        f"{name} is not in UTF-8, so it was read as Windows-1252. "
        f"If it does not say `{shortened(word[0])}`, save it in UTF-8."
    )


def _about_the_line(text: str, complaint: str) -> Iterator[str]:
    number = re.search(r"at line (\d+)", complaint)
    line = text.split("\n")[int(number[1]) - 1] if number else text.rstrip().split("\n")[-1]
    yield f"  {shortened(line, 100)}"
    yield from [f"hint: {hint}" for slip, hint in _SLIPS.items() if re.search(slip, line)][:1]


def lookalike_hint(value: object) -> str | None:
    """Advice, if the value has a character that only looks like a quote, a space or a hyphen."""
    return next((hint for it, hint in _LOOKALIKES.items() if re.search(it, written(value))), None)


def checked(document: Mapping[str, object], top: Table, name: str) -> dict[str, Any]:
    """The values of the keys that were given. Raises BadFile at the first that is wrong."""

    def values(table: Table, given: Mapping[str, object], prefix: str) -> dict[str, Any]:
        found = {}
        # A later format may have keys that this one lacks, so the format is checked first.
        for key in sorted(given, key=lambda key: key != "format"):
            if key not in table.keys:
                advice = _instead(top, table, key)
                raise BadFile(f"{name}: unknown key `{shortened(prefix + key)}`: {advice}")
            try:
                found[key] = value_of(table.keys[key], given[key], prefix + key)
            except Expected as expected:
                message = f"expected {expected}, found {shortened(written(given[key]))}"
                if re.fullmatch(r'"([0-9.]+|true|false)"', written(given[key])):
                    message += "\nhint: a number, true and false are written without quotes"
                hint = f"\nhint: {hint}" if (hint := lookalike_hint(given[key])) else ""
                raise BadFile(f"{name}: `{prefix}{key}`: {message}{hint}") from None
        if missing := [key for key in table.required if key not in found]:
            raise BadFile(f"{name}: `{prefix}{missing[0]}` is missing")
        return found

    def value_of(reader: Reader | Table, value: object, path: str) -> object:
        if not isinstance(reader, Table):
            return reader(value)
        if not reader.is_repeated and isinstance(value, dict):
            return values(reader, value, f"{path}.")
        if reader.is_repeated and isinstance(value, list) and {*map(type, value)} == {dict}:
            return tuple(values(reader, each, f"{path}[{n}].") for n, each in enumerate(value, 1))
        heading = _heading(re.sub(r"\[\d+\]", "", path), reader)
        raise Expected(f"a table, which starts with the line {heading}")

    return values(top, document, "")


def _heading(path: str, table: Table) -> str:
    return f"[[{path}]]" if table.is_repeated else f"[{path}]"


def _homes(table: Table, key: str, path: str = "") -> Iterator[str]:
    if key in table.keys:
        yield f"under {_heading(path, table)}" if path else "above the first table"
    for name, inner in table.keys.items():
        if isinstance(inner, Table):
            yield from _homes(inner, key, f"{path}.{name}".lstrip("."))


def _instead(top: Table, table: Table, key: str) -> str:
    if homes := list(_homes(top, key)):
        return f"it belongs {listed(homes)}"
    if near := near_miss(key, table.keys):
        return f"did you mean `{near}`?"
    return f"expected {listed(list(table.keys))}"


def written(value: object) -> str:
    """The value in approximately the TOML syntax, for a message."""
    match value:
        case bool():
            return str(value).lower()
        case str():
            return f'"{value}"'
        case list():
            return f"[{', '.join(map(written, value))}]"
        case dict():
            return f"{{ {', '.join(f'{key} = {written(each)}' for key, each in value.items())} }}"
    return str(value)

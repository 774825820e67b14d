"""Splits any text roughly into words, for code that must inspect a text that may not parse."""

import re
from collections.abc import Iterator

from denot.messages.limits import MAX_NESTING
from denot.messages.source import Source, Span
from denot.syntax.grammar import too_nested

CLOSING = {"(": ")", "[": "]"}

_WORD = re.compile(
    r"\(\*.*?(?:\*\)|\Z)|->|-?[0-9]+|[A-Za-z][A-Za-z0-9]*|[^\s\u200b\ufeff]", re.DOTALL
)


def words(source: Source) -> Iterator[Span]:
    """Every word and sign. A comment is left out, unless it is never closed."""
    for match in _WORD.finditer(source.text):
        if not (match[0].startswith("(*") and match[0].endswith("*)", 2)):
            yield Span(source, *match.span())


def is_number(word: str) -> bool:
    return word.isascii() and word.removeprefix("-").isdigit()


def check_nesting(source: Source) -> None:
    """Refuse deep nesting before the slower parser meets it.

    A bracket is one level. So is an abstraction, from its parameters to the end of its body.
    """
    if source.text.count("(") + source.text.count("[") <= MAX_NESTING:
        return
    depth, abstractions, is_parameters, in_heading = 0, 0, False, False
    outer: list[tuple[int, bool]] = []
    for match in _WORD.finditer(source.text):
        word = match[0]
        if word in CLOSING:
            outer.append((abstractions, is_parameters))
            depth, abstractions, is_parameters = depth + 1, 0, False
            if depth > MAX_NESTING:
                raise too_nested(Span(source, *match.span()))
        elif word in ")]" and outer:
            closes_parameters, depth = is_parameters, depth - abstractions
            abstractions, is_parameters = outer.pop()
            if closes_parameters and not in_heading:
                abstractions += 1
            else:
                depth, abstractions = depth - 1 - abstractions, 0
            in_heading = in_heading and not closes_parameters
        elif word in ("FUN", "PROC"):
            in_heading = True
        elif word == ":":
            is_parameters = True
        elif not word.startswith("(*"):
            depth, abstractions = depth - abstractions, 0


def is_unfinished(text: str) -> bool:
    """Whether a bracket or a comment is still open. False after a wrong closing bracket."""
    expected: list[str] = []
    for word in (span.text for span in words(Source("", text))):
        if word in CLOSING or word.startswith("(*"):
            expected.append(CLOSING.get(word, "*)"))
        elif word in CLOSING.values() and (not expected or expected.pop() != word):
            return False
    return bool(expected)

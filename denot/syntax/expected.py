"""The basic message for a syntax error, in any language: what was expected, and what was found."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace

from denot.messages.hint import Edit
from denot.messages.problem import Problem
from denot.messages.source import Span
from denot.messages.words import listed, quoted
from denot.syntax.grammar import END, Mismatch

# Each phrase of a language ("an expression"), with the words that can begin it.
Vocabulary = Mapping[str, frozenset[str]]

_ASCII_SPELLINGS = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("→⟶➔⇒", "->"),
    **dict.fromkeys("∗×⋆∙·", "*"),
    "\u037e": ";",
}
_FOUND = re.compile(r"[A-Za-z][A-Za-z0-9]*|-?[0-9]+|->|<=|.", re.DOTALL)
_BLANK = re.compile(r"\(\*.*?\*\)|[\s\u200b\ufeff]+", re.DOTALL)
_CLASSES = {"IDENT": "a name", "NUM": "a number", END: "the end of the text"}


def plain_problem(mismatch: Mismatch, vocabulary: Vocabulary) -> Problem:
    source, offset = mismatch.source, mismatch.offset
    expected = _described(mismatch.expected, vocabulary)
    if offset == len(source.text) and not _BLANK.sub("", source.text):
        return Problem("syntax-error", "empty", "the text is empty: it holds no program")
    if not (word := _FOUND.match(source.text, offset)):
        end = len(source.text.rstrip())
        message = f"expected {expected}, found the end of the text"
        return Problem("syntax-error", "unexpected", message, Span(source, end, end))
    span = Span(source, *word.span())
    message = f"expected {expected}, found {quoted(span.text)}"
    problem = Problem("syntax-error", "unexpected", message, span)
    if span.text.isascii() and span.text.isprintable():
        return problem
    return _foreign_character(problem, span, expected)


def _foreign_character(problem: Problem, span: Span, expected: str) -> Problem:
    character = span.text
    name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
    shown = f"`{character}` ({name})" if character.isprintable() else f"the character {name}"
    spelling = in_ascii(span).text
    return replace(
        problem,
        kind="character",
        message=f"expected {expected}, found {shown}"
        + (f", whose ASCII spelling is `{spelling}`" if spelling else ""),
        hint=f"write `{spelling}`: outside comments, use only ASCII" if spelling else "remove it",
    )


def in_ascii(span: Span) -> Edit:
    """The character at `span` in its ASCII spelling, or removed if it has none."""
    if span.text in _ASCII_SPELLINGS and span.source.text.startswith(">", span.end):
        return Edit(span._replace(end=span.end + 1), "->")
    plain = unicodedata.normalize("NFKD", span.text).encode("ascii", "ignore").decode()
    return Edit(span, _ASCII_SPELLINGS.get(span.text, plain.strip() if plain.isprintable() else ""))


def _described(expected: frozenset[str], vocabulary: Vocabulary) -> str:
    phrases, rest = [], set(expected)
    for phrase, beginnings in vocabulary.items():
        if beginnings <= rest:
            phrases.append(phrase)
            rest -= beginnings
    return listed(phrases + sorted(_CLASSES.get(word, f"`{word}`") for word in rest))

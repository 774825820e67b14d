"""Loads a lark grammar, and converts its parse trees into nodes with positions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, TypeVar

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from denot.messages.limits import MAX_DIGITS, MAX_NESTING
from denot.messages.problem import Problem, Refusal, limit
from denot.messages.source import Source, Span
from denot.syntax.tables import package_text, parser_for
from denot.syntax.tree import Identifier

# A builder takes the parts of its grammar rule, then `span=`. Each has its own signature.
Builder = Callable[..., Any]
Parsed = TypeVar("Parsed")
END = "$END"


@dataclass(frozen=True)
class Mismatch:
    """Where a text stops matching the grammar, and the words that were expected there."""

    source: Source
    offset: int
    expected: frozenset[str]
    offset_in: Callable[[str], int | None]  # The offset for another text, or None if it parses.


@dataclass(eq=False, repr=False)
class Grammar:
    path: str
    starts: Sequence[str]
    builders: Mapping[str, Builder]
    explain: Callable[[Mismatch], Problem]
    max_height: int = MAX_NESTING
    more_lines: str = ""

    @cached_property
    def text(self) -> str:
        return package_text(self.path) + self.more_lines

    @cached_property
    def lark(self) -> Lark:
        return parser_for(self.text, self.starts, self.path)

    def parse(self, source: Source, start: str, category: type[Parsed]) -> Parsed:
        try:
            tree = self.lark.parse(source.text, start=start)
        except (UnexpectedToken, UnexpectedCharacters) as error:
            offset, accepted = _offset(error, source.text), error.interactive_parser.accepts()
        else:
            phrase = self._build(tree, source, 0)
            assert isinstance(phrase, category)
            return phrase
        expected = frozenset(map(self._word, accepted))
        mismatch = Mismatch(source, offset, expected, partial(self._offset_in, start))
        raise Refusal(self.explain(mismatch))

    def _offset_in(self, start: str, text: str) -> int | None:
        try:
            self.lark.parse(text, start=start)
        except (UnexpectedToken, UnexpectedCharacters) as error:
            return _offset(error, text)
        return None

    def _word(self, terminal: str) -> str:
        """How a fixed word is spelt, or the name of a class of words such as NUM."""
        if terminal == END:
            return END
        pattern = self.lark.get_terminal(terminal).pattern
        return pattern.value if pattern.type == "str" else terminal

    def _build(self, tree: Tree[Token] | Token, source: Source, height: int) -> object:
        if isinstance(tree, Token):
            return Identifier(tree, Span(source, tree.start_pos or 0, tree.end_pos or 0))
        span = Span(source, tree.meta.start_pos, tree.meta.end_pos)
        if height > self.max_height:
            raise too_nested(span)
        parts = [self._build(child, source, height + 1) for child in tree.children]
        return self.builders[tree.data](*parts, span=span)


def _offset(error: UnexpectedToken | UnexpectedCharacters, text: str) -> int:
    at_end = isinstance(error, UnexpectedToken) and error.token.type == END
    return len(text) if at_end else error.pos_in_stream or 0


def too_nested(span: Span) -> Refusal:
    message = f"phrases are nested more than {MAX_NESTING:,} deep"
    return limit("nesting", message, span, "give a name to an inner part")


def integer(literal: Identifier) -> int:
    """The integer that the digits stand for. The notes call this function ν."""
    if len(literal.removeprefix("-")) > MAX_DIGITS:
        raise limit("digits", f"this number has more than {MAX_DIGITS:,} digits", literal.span)
    return int(literal)

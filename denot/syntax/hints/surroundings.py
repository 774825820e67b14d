"""The words around a syntax error. Indexes count from the offending word, which is 0."""

import re
from bisect import bisect_right

from denot.messages.source import Span
from denot.syntax.grammar import Mismatch
from denot.syntax.productions import Keywords
from denot.syntax.words import CLOSING, is_number, words


class Surroundings:
    def __init__(self, mismatch: Mismatch, keywords: Keywords) -> None:
        self.reserved, self.commands, self.usage = keywords
        self.is_name = keywords.is_name
        self.source, self.expected = mismatch.source, mismatch.expected
        self._words = list(words(self.source))
        self.position = bisect_right(self._words, mismatch.offset, key=lambda word: word.end)
        self._openings: dict[int, int] = {}
        unclosed: list[int] = []
        for index in range(-self.position, 0):
            if self.word(index) in CLOSING:
                unclosed.append(index)
            elif self.word(index) in CLOSING.values() and unclosed:
                self._openings[index] = unclosed.pop()
        self.unclosed = unclosed[::-1]
        self.opening = unclosed[-1] if unclosed else None
        self.in_parentheses = self.opening is not None and self.word(self.opening) == "("
        self.expects_type = bool(self.expected & {"int", "->"})

    def span(self, index: int = 0) -> Span:
        if 0 <= self.position + index < len(self._words):
            return self._words[self.position + index]
        return Span(self.source, len(self.source.text), len(self.source.text))

    def word(self, index: int = 0) -> str:
        """The word at that index, or the empty string if the index is outside the text."""
        return self.span(index).text

    def between(self, start: int, end: int) -> Span:
        return self.span(start).until(self.span(end - 1))

    def text(self, start: int, end: int) -> str:
        return self.between(start, end).text if start < end else ""

    def gap(self) -> Span:
        """The empty place just after the last word that the parser took."""
        return Span(self.source, self.span(-1).end, self.span(-1).end)

    def touches(self, index: int) -> bool:
        """Whether no space comes before this word."""
        return self.span(index - 1).end == self.span(index).start

    def rest_of_line(self) -> str:
        return self.source.text[self.span().start :].partition("\n")[0]

    def rest_of_text(self) -> Span:
        return self.span().until(self._words[-1])

    def joined_word(self) -> Span:
        """The offending sign with the letters and digits on both sides of it."""
        first = self.span(-1 if self.touches(0) and self.word(-1).isalnum() else 0)
        after = re.match(r"[\w']*", self.rest_of_line())
        return first._replace(end=self.span().start + (after.end() if after else 0))

    def is_remainder(self) -> bool:
        """Whether the offending word is the `%` of `(a % b)`, which starts no comment."""
        return self.word() == "%" and self.in_parentheses

    def declares(self, name: str, keyword: str | None = None) -> bool:
        """Whether `keyword` defines `name`. With no keyword, any definition or parameter counts."""
        pattern = rf"\b(?:{keyword or 'CONST|VAR|FUN|PROC'})\s+(?:REC\s+)?{name}\b"
        pattern += "" if keyword else rf"|\b{name}\s*:(?!=)"
        return self.is_name(name) and bool(re.search(pattern, self.source.text))

    def is_plain(self, name: str) -> bool:
        """Whether the text declares `name` as an integer or a boolean, so it cannot be applied."""
        pattern = rf"(?:\b(?:CONST|VAR)\s+{name}\s|\b{name}\s*:)\s*(?:int|bool)\b"
        return self.is_name(name) and bool(re.search(pattern, self.source.text))

    def start_of_command(self) -> int:
        """The word after the nearest `;`, unclosed `[` or keyword of a command."""
        index = 0
        while self.word(index - 1) not in ("", ";", "[", *self.commands):
            index = self._openings.get(index - 1, index - 1)
        return index

    def command(self) -> str | None:
        """The keyword of the command that is being read."""
        index = -1
        while self.word(index) not in ("", ";") and index != self.opening:
            if self.word(index) in self.commands:
                return self.word(index)
            index = self._openings.get(index, index) - 1
        return None

    def starts_operand(self, index: int) -> bool:
        word = self.word(index)
        if word == "[":
            return self.word(index + 2) == ":"
        return word == "(" or self.is_name(word) or is_number(word)

    def before_operand(self) -> int | None:
        """Where the operand that ends just before the offending word starts."""
        if self.word(-1) == ")":
            return self._openings.get(-1)
        return -1 if self.is_name(self.word(-1)) or is_number(self.word(-1)) else None

    def after_operand(self, index: int) -> int:
        """Where the word, bracketed group or abstraction that starts at `index` ends."""
        depth, is_abstraction = 0, False
        while word := self.word(index):
            if depth == 0:
                is_abstraction = word == "[" and self.starts_operand(index)
            depth += (word in CLOSING) - (word in CLOSING.values())
            index += 1
            if depth <= 0 and not is_abstraction:
                break
        return index

    def end_of_operands(self, index: int) -> int:
        while self.starts_operand(index):
            index = self.after_operand(index)
        return index

    def misaligned_block(self) -> int | None:
        """The first `[` whose `]` starts a line, and is indented less than the line of the `[`."""
        for closing, opening in self._openings.items():
            end, start = self.span(closing), self.span(opening)
            starts_line = self.span(closing - 1).line < end.line
            if end.text == "]" and starts_line and end.column <= self._indent(start):
                return opening
        return None

    def _indent(self, span: Span) -> int:
        line = self.source.line(span.line)
        return len(line) - len(line.lstrip())

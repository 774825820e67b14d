"""APS text to its syntax tree."""

import os
from collections.abc import Sequence
from functools import cache, cached_property, partial
from itertools import pairwise

from denot.kernel.form import Form
from denot.kernel.room import collector_paused
from denot.messages.limits import MAX_NESTING
from denot.messages.problem import Note, Problem, Refusal
from denot.messages.source import Source, Span
from denot.syntax import tree
from denot.syntax.grammar import Builder, Grammar, Mismatch, Parsed, integer
from denot.syntax.productions import Keywords, keywords_of, productions
from denot.syntax.words import check_nesting


class Parser:
    """The parser of a language that has these forms."""

    def __init__(self, forms: Sequence[Form]) -> None:
        self._forms = forms
        lines, built = productions(forms)
        builders = {rule: partial(_phrase, form) if form else _list for rule, form in built.items()}
        self.grammar = Grammar(
            os.path.join(os.path.dirname(__file__), "aps.lark"),
            ("program", "expr", "entry"),
            {**builders, **_BUILDERS},
            self._explain,
            # `check_nesting` is the real limit. A bracket adds at most 3 levels of parse tree.
            max_height=4 * MAX_NESTING,
            more_lines=lines,
        )

    @cached_property
    def keywords(self) -> Keywords:
        return keywords_of(self._forms)

    def program(self, source: Source) -> tree.Program:
        return self._parse(source, "program", tree.Program)

    def expression(self, source: Source) -> tree.Expr:
        return self._parse(source, "expr", tree.Expr)

    def entry(self, source: Source) -> tree.Expr | tree.Block:
        """An expression, or commands with or without brackets; these may end with a definition."""
        entry = self._parse(source, "entry", tree.Phrase)
        assert isinstance(entry, tree.Expr | tree.Block)
        return entry

    def _parse(self, source: Source, start: str, category: type[Parsed]) -> Parsed:
        check_nesting(source)
        with collector_paused():
            return self.grammar.parse(source, start, category)

    def _explain(self, mismatch: Mismatch) -> Problem:
        from denot.syntax.hints.corrections import explain

        return explain(mismatch, self.keywords)


def _phrase(form: Form, *parts: object, span: Span) -> tree.Phrase:
    phrase = form.build(*parts, span=span)
    if isinstance(phrase, tree.Block):
        _check_last(phrase.commands[-1])
        _check_returns(phrase.commands)
    elif isinstance(phrase, tree.Abstraction | tree.Fun):
        _check_plain(phrase.parameters)
    return phrase


def _list(*parts: tree.Phrase, span: Span) -> tuple[tree.Phrase, ...]:
    return parts


def _entry(entry: tree.Phrase | tuple[tree.Command, ...], span: Span) -> tree.Phrase:
    if isinstance(entry, tree.Phrase):
        return entry
    _check_returns(entry)
    return tree.Block(entry, span=span)


def _misplaced(message: str, span: Span, hint: str, *notes: Note) -> Refusal:
    return Refusal(Problem("syntax-error", "misplaced", message, span, hint=hint, notes=notes))


def _check_returns(commands: Sequence[tree.Command]) -> None:
    for command, following in pairwise(commands):
        if isinstance(command, tree.Return):
            raise _misplaced(
                "expected the end of the block after `RETURN`, found another command",
                following.span,
                "this command could never run: move it before the `RETURN`, or remove it",
                Note(command.span, "the function is left here"),
            )


def _check_last(last: tree.Command) -> None:
    if isinstance(last, tree.Definition):
        raise _misplaced(
            "expected a statement at the end of the block, found a definition",
            last.span,
            f"nothing could use `{last.name}`: add a statement after it, such as `ECHO 0`",
        )


def _check_plain(parameters: Sequence[tree.Parameter]) -> None:
    for parameter in parameters:
        if isinstance(parameter, tree.VarParameter):
            raise _misplaced(
                "expected a plain parameter, found a `var` one: the body is an expression",
                parameter.span,
                "only a block can `SET`: remove `var`, or write a `FUN` or `PROC` with a block",
            )


# For the rules of `aps.lark`.
_BUILDERS: dict[str, Builder] = {
    "entry": _entry,
    "callee": tree.Name,
    "base": lambda word, span: str(word),
    "integer": lambda digits, span: integer(digits),
    "name": lambda name, span: name,
}


@cache
def parser_of(forms: tuple[Form, ...]) -> Parser:
    return Parser(forms)


PARSER = parser_of(tree.FORMS)
parse_program = PARSER.program

"""What is derived from the forms: their grammar rules, their keywords, and their usage in hints."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from denot.kernel.form import Form, Hole
from denot.syntax import tree


class Category(NamedTuple):
    symbol: str
    in_hints: str


# What a hole may hold. A form belongs to the category of its nearest base class.
CATEGORIES: dict[type, Category] = {
    tree.Expr: Category("expr", "expression"),
    tree.Type: Category("type", "type"),
    tree.Place: Category("place", "variable"),
    tree.Definition: Category("definition", "definition"),
    tree.Statement: Category("statement", "statement"),
    tree.Command: Category("command", "command"),
    tree.Block: Category("block", "[commands]"),
    tree.Program: Category("program", "program"),
    tree.Parameter: Category("parameter", "x:type"),
    tree.Identifier: Category("name", "name"),
    tree.Name: Category("callee", "name"),
    int: Category("integer", "number"),
}
# The words of forms that a program may use as names too, as `aps.lark` says.
UNRESERVED = ("var", "vec", "void", "nth")
_WORD = re.compile(r"[][()]|\w+|[^][()\s\w]+")


def productions(forms: Sequence[Form]) -> tuple[str, dict[str, Form | None]]:
    """The grammar's lines for lark, and the form that each rule builds (None for a list's rule)."""
    alternatives: dict[str, list[str]] = {}
    built: dict[str, Form | None] = {}

    def symbol_of(hole: Hole, form: Form) -> str:
        symbol = hole.symbol or CATEGORIES[form.category(hole)].symbol
        if hole.separator is None:
            return symbol
        between = _terminals(hole.separator)
        line = f"{symbol} ({between} {symbol})*" + ' ";"?' * (between == '";"')
        name = f"{symbol}_list"
        while alternatives.setdefault(name, [line]) != [line]:
            name += "_again"
        built[name] = None
        return name

    for form in forms:
        line = [_terminals(p) if isinstance(p, str) else symbol_of(p, form) for p in form.pieces]
        built[alias := f"form_{len(built)}"] = form
        line = [*filter(None, line), "->", alias]
        alternatives.setdefault(form.symbol or _symbol(form), []).append(" ".join(line))
    lines = [
        f"{'%extend ' * (symbol == 'command')}{symbol}: " + "\n    | ".join(its_lines)
        for symbol, its_lines in alternatives.items()
    ]
    return "\n".join(lines) + "\n", built


def _symbol(form: Form) -> str:
    bases = (base for base in form.node.__mro__ if base in CATEGORIES and base is not tree.Name)
    return CATEGORIES[next(bases)].symbol


def _terminals(text: str) -> str:
    return " ".join(json.dumps(word, ensure_ascii=False) for word in _WORD.findall(text))


def fixed_words(form: Form) -> list[str]:
    return [word for p in form.pieces if isinstance(p, str) for word in _WORD.findall(p)]


class Keywords(NamedTuple):
    """`usage` maps each word that starts a phrase to the way that a hint shows that phrase."""

    reserved: tuple[str, ...]
    commands: tuple[str, ...]
    usage: Mapping[str, str]

    def is_name(self, word: str) -> bool:
        return word.isascii() and word[:1].isalpha() and word not in self.reserved


def keywords_of(forms: Sequence[Form]) -> Keywords:
    words = [word for form in forms for word in fixed_words(form) if word.isalnum()]
    reserved = dict.fromkeys(word for word in [*words, "int", "bool"] if word not in UNRESERVED)
    openers: dict[str, Form] = {}
    for form in forms:
        opening = re.match(r"\(?(\w+)", form.template)
        if opening and not issubclass(form.node, tree.Parameter | tree.Place):
            openers.setdefault(opening[1], form)
    commands = [word for word, form in openers.items() if issubclass(form.node, tree.Command)]
    commands.sort(key=lambda word: _place_in_a_program(openers[word].node))
    usage = {word: _usage(word, form) for word, form in openers.items()}
    return Keywords(tuple(reserved), tuple(commands), usage)


def _place_in_a_program(command: type) -> tuple[bool, bool]:
    """Plain definitions, then those of functions and procedures, then statements."""
    return not issubclass(command, tree.Definition), issubclass(command, tree.Routine)


def _usage(keyword: str, form: Form) -> str:
    def shown(hole: Hole) -> str:
        word = "condition" if hole.field == "test" else CATEGORIES[form.category(hole)].in_hints
        return (hole.symbol or word) + ("" if hole.separator is None else f"{hole.separator}…")

    if form.usage:
        return f"{keyword} {form.usage}"
    return "".join(piece if isinstance(piece, str) else shown(piece) for piece in form.pieces)

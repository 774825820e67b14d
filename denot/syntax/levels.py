"""The levels of APS, and the constructs that each one brings."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from denot.kernel.form import Form
from denot.kernel.ladder import LADDER as LADDER
from denot.kernel.ladder import LEVELS as LEVELS
from denot.kernel.ladder import Level as Level
from denot.kernel.ladder import rung as rung
from denot.messages.advice import advice
from denot.messages.problem import Problem, Refusal
from denot.messages.source import Span
from denot.syntax import tree
from denot.syntax.productions import fixed_words
from denot.syntax.scopes import VECTOR_OPERATORS, Scopes


class Construct(NamedTuple):
    """A use of something that is not in APS0. `level` is the first level that has it, or None."""

    name: str
    level: Level | None
    span: Span


COMMENT = "a comment"
_COMMENT = re.compile(r"\(\*.*?\*\)", re.DOTALL)


def includes(level: Level, other: Level | None) -> bool:
    if other is None or other == "aps1-2017":
        return level == other
    return rung(other) <= rung(level)


@cache
def first_level(form: Form) -> Level:
    """A form that names no level starts with APS0, or with APS1 if it has a block or a place."""
    if form.since or form.node is tree.Program:
        return form.since or "aps0"
    return "aps1" if {tree.Block, tree.Place} & set(map(form.category, form.holes)) else "aps0"


def constructs(phrase: tree.Phrase) -> Iterator[Construct]:
    """The constructs of the tree that are not in APS0."""
    scopes = Scopes(phrase)
    for node in tree.walk(phrase):
        if (form := getattr(node, "form", None)) and (since := first_level(form)) != "aps0":
            yield Construct(form.name, since, node.span)
        match node:
            case tree.Name(name) if scopes.primitive(node) in VECTOR_OPERATORS:
                yield Construct(f"the primitive `{name}`", "aps2", node.span)
            case tree.Block(commands):
                for command, following in pairwise(commands):
                    if isinstance(command, tree.Statement):
                        yield Construct("a command after a statement", "aps1", following.span)
            case tree.Address(tree.Cell()):
                yield Construct("`adr` of a vector's cell", "aps3", node.span)
            case tree.Application(_, arguments):
                for argument in arguments:
                    if isinstance(argument, tree.Address):
                        yield Construct("`adr` in an application", "aps3", argument.span)
            case tree.Var(_, tree.Arrow() as declared):
                yield Construct("`VAR` of a function type", "aps1-2017", declared.span)
            case tree.Base("void") if node is not tree.VOID:
                yield Construct("a written `void`", "aps1", node.span)


def spellings(phrase: tree.Phrase) -> Iterator[Construct]:
    """The constructs that are in the text but not in the tree: comments, and `;` before `]`."""
    source = phrase.span.source
    for comment in _COMMENT.finditer(source.text):
        yield Construct(COMMENT, None, Span(source, *comment.span()))
    uncommented = _COMMENT.sub(lambda comment: " " * len(comment[0]), source.text)
    for ending in re.finditer(r";[\s\u200b\ufeff]*\]", uncommented):
        span = Span(source, ending.start(), ending.start() + 1)
        yield Construct("`;` before `]`", "aps1-2017", span)


def level_of(phrase: tree.Phrase) -> Level:
    """The lowest level that has all its constructs. The 2017 forms are not counted."""
    needed = [found.level for found in constructs(phrase) if found.level in LADDER]
    return LADDER[max([rung(level) for level in needed if level], default=0)]


def check_level(phrase: tree.Phrase, level: Level, allow_comments: bool = False) -> None:
    """Refuse the first construct that `level` lacks."""
    used = [*constructs(phrase), *spellings(phrase)]
    needed = [found for found in used if found.name != COMMENT]
    checked = needed if allow_comments else used
    if not (lacking := [found for found in checked if not includes(level, found.level)]):
        return
    first = min(lacking, key=lambda found: (found.span.start, -rung(found.level or "aps0")))
    where = f"the first level that has it is {first.level}" if first.level else "no level has it"
    enough = [other for other in LEVELS if all(includes(other, found.level) for found in needed)]
    if first.name == COMMENT:
        way_out = "remove it, add `--allow-comments`"
    elif enough:
        way_out = advice(flag=f"use `--level {enough[0]}`", control=f"set Level to {enough[0]}")
    else:
        way_out = "remove it"
    hint = f"{way_out}, or {advice(flag='leave `--level` out', control='choose “any level”')}"
    message = f"{first.name} is not in {level}: {where}"
    raise Refusal(Problem("syntax-error", "level", message, first.span, hint=hint))


@contextmanager
def hints_worded_for(level: Level | None, forms: Sequence[Form]) -> Iterator[None]:
    """If an error's hint shows a keyword that `level` lacks, say so after the hint."""
    try:
        yield
    except Refusal as refusal:
        hint = refusal.problem.hint or ""
        for word in re.findall(r"\w+", " ".join(hint.split("`")[1::2])):
            levels = [first_level(form) for form in forms if word in fixed_words(form)]
            is_keyword = levels and word not in VECTOR_OPERATORS
            if level and is_keyword and not any(includes(level, since) for since in levels):
                hint += f" (`{word}` is not in {level}: it needs {min(levels, key=rung)})"
                refusal.problem = replace(refusal.problem, hint=hint)
                break
        raise

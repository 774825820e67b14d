"""The levels of APS, and the constructs that each one brings."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from denot.kernel.form import Form
from denot.kernel.ladder import LADDER as LADDER
from denot.kernel.ladder import LEVELS as LEVELS
from denot.kernel.ladder import Level as Level
from denot.kernel.ladder import rung as rung
from denot.messages.problem import Problem, Refusal
from denot.messages.source import Span
from denot.syntax import tree
from denot.syntax.scopes import VECTOR_OPERATORS, Scopes


class Construct(NamedTuple):
    """One use of something that APS0 lacks, with the first level that has it, if one does."""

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
    """What the tree holds beyond APS0."""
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


def spellings(program: tree.Program) -> Iterator[Construct]:
    """What only the text holds."""
    source = program.span.source
    for comment in _COMMENT.finditer(source.text):
        yield Construct(COMMENT, None, Span(source, *comment.span()))
    uncommented = _COMMENT.sub(lambda comment: " " * len(comment[0]), source.text)
    for ending in re.finditer(r";[\s\u200b\ufeff]*\]", uncommented):
        span = Span(source, ending.start(), ending.start() + 1)
        yield Construct("`;` before `]`", "aps1-2017", span)


def level_of(phrase: tree.Phrase) -> Level:
    """The lowest level of the ladder that has its constructs. The 2017 forms do not count."""
    needed = [found.level for found in constructs(phrase) if found.level in LADDER]
    return LADDER[max([rung(level) for level in needed if level], default=0)]


def check_level(program: tree.Program, level: Level) -> None:
    """Refuse the first construct that `level` lacks."""
    used = [*constructs(program), *spellings(program)]
    if not (lacking := [found for found in used if not includes(level, found.level)]):
        return
    first = min(lacking, key=lambda found: (found.span.start, -rung(found.level or "aps0")))
    where = f"the first level that has it is {first.level}" if first.level else "no level has it"
    enough = [other for other in LEVELS if all(includes(other, found.level) for found in used)]
    way_out = f"use `--level {enough[0]}`" if enough else "remove it"
    message, hint = f"{first.name} is not in {level}: {where}", f"{way_out}, or leave `--level` out"
    raise Refusal(Problem("syntax-error", "level", message, first.span, hint=hint))

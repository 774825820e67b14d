"""The levels of APS, and the constructs that each one brings."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple, get_args

from denot.messages.problem import Problem, Refusal
from denot.messages.source import Span
from denot.syntax import tree
from denot.syntax.scopes import VECTOR_OPERATORS, Scopes

Level = Literal["aps0", "aps1", "aps1a", "aps2", "aps3", "aps1-2017"]
LEVELS: tuple[Level, ...] = get_args(Level)
LADDER = LEVELS[:5]


class Construct(NamedTuple):
    """One use of something that APS0 lacks, with the first level that has it, if one does."""

    name: str
    level: Level | None
    span: Span


_BY_NODE: dict[type[tree.Phrase], tuple[str, Level]] = {
    tree.Var: ("`VAR`", "aps1"),
    tree.Set: ("`SET`", "aps1"),
    tree.IfStatement: ("the statement `IF`", "aps1"),
    tree.While: ("`WHILE`", "aps1"),
    tree.Proc: ("`PROC`", "aps1"),
    tree.ProcRec: ("`PROC REC`", "aps1"),
    tree.Call: ("`CALL`", "aps1"),
    tree.VarParameter: ("a `var` parameter", "aps1a"),
    tree.Address: ("`adr`", "aps1a"),
    tree.Vec: ("the type `vec`", "aps2"),
    tree.Cell: ("`nth` as a place", "aps2"),
    tree.Return: ("`RETURN`", "aps3"),
    tree.FunBlock: ("`FUN` with a block for a body", "aps3"),
    tree.FunBlockRec: ("`FUN REC` with a block for a body", "aps3"),
}
COMMENT = "a comment"
_COMMENT = re.compile(r"\(\*.*?\*\)", re.DOTALL)


def rung(level: Level) -> int:
    """A level's place on the ladder, where the 2017 language stands beside aps1."""
    return LADDER.index("aps1" if level == "aps1-2017" else level)


def includes(level: Level, other: Level | None) -> bool:
    if other is None or other == "aps1-2017":
        return level == other
    return rung(other) <= rung(level)


def constructs(phrase: tree.Phrase) -> Iterator[Construct]:
    """What the tree holds beyond APS0."""
    scopes = Scopes(phrase)
    for node in tree.walk(phrase):
        if type(node) in _BY_NODE:
            yield Construct(*_BY_NODE[type(node)], node.span)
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

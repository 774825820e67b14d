"""Programs that say nearly the same as a given one, in another way. Many are ill typed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from denot.generation.editing import copied, name, replaced, rewritten, variable
from denot.generation.reductions import plainest
from denot.oracle.diagnosis.traits import typing_of
from denot.syntax import tree
from denot.syntax.printer import show
from denot.syntax.scopes import Scopes
from denot.syntax.tree import Block, Command, Identifier, Phrase, Program

_SIBLINGS = {"add": "sub", "sub": "add", "mul": "add", "div": "mul", "eq": "lt", "lt": "eq"}
_FRESH = "h"


def rewrites(program: Program) -> Iterator[Program]:
    scopes, types = Scopes(program), typing_of(program).types
    writable = {key: t for key, t in types.items() if not {"t", "(ref"} & set(_words(t))}
    for node in tree.walk(program):
        for new in _instead(node, writable):
            yield replaced(program, node, copied(new))
        if isinstance(node, tree.Definition | tree.Parameter):
            yield _renamed(program, node, scopes)
        if isinstance(node, tree.VarParameter):
            yield rewritten(program, _by_value)


def _words(t: tree.Type) -> list[str]:
    return show(t).replace(")", "").split()


def _instead(node: Phrase, types: dict[int, tree.Type]) -> Iterator[Phrase]:
    if isinstance(node, tree.Expr) and id(node) in types:
        yield plainest(types[id(node)])
    if isinstance(node, tree.Statement | tree.Return):
        yield tree.Echo(tree.Number(0))
    match node:
        case tree.Number(n):
            yield from map(tree.Number, (n + 1, n - 1))
        case tree.Application(tree.Name(x), operands) if x in _SIBLINGS:
            yield replace(node, function=name(_SIBLINGS[x]))
            yield replace(node, arguments=operands[::-1])
        case tree.Cell(vector):
            yield vector
        case tree.Connective(left, right):
            yield (tree.Or if isinstance(node, tree.And) else tree.And)(left, right)
        case tree.Fun(x, t, parameters, body) if not node.recursive:
            assert isinstance(body, tree.Expr)
            arrow = tree.Arrow(tuple(each.type for each in parameters), t)
            yield tree.Const(x, arrow, tree.Abstraction(parameters, body))
        case tree.Const(x, tree.Arrow(_, t), tree.Abstraction(parameters, body)):
            yield tree.Fun(x, t, parameters, body)
        case Block(commands):
            yield from (Block(tuple(other)) for other in _rearranged(commands, types))


def _rearranged(
    commands: Sequence[Command], types: dict[int, tree.Type]
) -> Iterator[list[Command]]:
    for n, command in enumerate(commands):
        before, after = commands[:n], commands[n + 1 :]
        if after:
            yield [*before, after[0], command, *after[1:]]
        if isinstance(command, tree.IfStatement) and not after:
            stays = Block((tree.Echo(tree.Number(0)),))
            yield [*before, replace(command, no=stays), *command.no.commands]
        for part in tree.walk(command):
            # A phrase is given a name first, or an inner definition moves out.
            if isinstance(part, Block) and isinstance(first := part.commands[0], tree.Definition):
                yield [*before, first, replaced(command, part, Block(part.commands[1:])), *after]
            elif id(part) in types and not isinstance(part, tree.Number | tree.Address):
                use = variable(_FRESH) if isinstance(part, tree.Place) else name(_FRESH)
                named = tree.Const(Identifier(_FRESH), types[id(part)], _as_expression(part))
                yield [*before, named, replaced(command, part, use), *after]


def _as_expression(phrase: Phrase) -> tree.Expr:
    if isinstance(phrase, tree.Cell):
        return tree.Application(name("nth"), (_as_expression(phrase.vector), phrase.index))
    if isinstance(phrase, tree.Variable):
        return name(phrase.name)
    assert isinstance(phrase, tree.Expr)
    return phrase


def _renamed(program: Program, binder: tree.Definition | tree.Parameter, scopes: Scopes) -> Program:
    def change(node: Phrase) -> Phrase | None:
        if isinstance(node, tree.Name | tree.Variable) and scopes.binder(node) is binder:
            return replace(node, name=Identifier(_FRESH))
        if node is binder:
            inside = rewritten(binder, lambda part: None if part is binder else change(part))
            return replace(inside, name=Identifier(_FRESH))
        return None

    return rewritten(program, change)


def _by_value(node: Phrase) -> Phrase | None:
    if isinstance(node, tree.VarParameter):
        return tree.Parameter(node.name, node.type)
    return copied(_as_expression(node.place)) if isinstance(node, tree.Address) else None

"""Programs that say nearly the same as a given one, in another way. Many are ill typed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import cycle
from math import inf

from denot.generation.editing import apply, copied, name, replaced, rewritten, variable
from denot.generation.reductions import plainest
from denot.kernel.variants import Entry, around
from denot.oracle.diagnosis.detours import DETOURS, as_expression
from denot.syntax import tree
from denot.syntax.printer import show
from denot.syntax.scopes import PRIMITIVES, Scopes
from denot.syntax.tree import Block, Command, Identifier, Phrase, Program
from denot.typecheck.context import Context
from denot.typecheck.judgements import Checker
from denot.typecheck.rules import RULES, type_error

_SIBLINGS = {"add": "sub", "sub": "add", "mul": "add", "div": "mul", "eq": "lt", "lt": "eq"}
_FRESH = "h"
_UNRELATED = (7, 3, 5, 9, 13, 17, 19, 23)


def rewrites(program: Program) -> Iterator[Program]:
    scopes, types = Scopes(program), _types(program)
    writable = {key: t for key, t in types.items() if not {"t", "(ref"} & set(_words(t))}
    for node in tree.walk(program):
        for new in _instead(node, writable):
            yield replaced(program, node, copied(new))
        if isinstance(node, tree.Definition | tree.Parameter):
            yield _renamed(program, node, scopes)
        if isinstance(node, tree.VarParameter):
            yield rewritten(program, _by_value)


def _types(program: Program) -> dict[int, tree.Type]:
    """The type of each expression and place, by its id, up to the first type error."""
    types: dict[int, tree.Type] = {}
    typed = (tree.Expr, tree.Place)

    @around(
        *[k for k in RULES if isinstance(k, str) or (isinstance(k, type) and issubclass(k, typed))]
    )
    def noting(rule: Entry, check: Checker, e: Phrase, Γ: Context) -> tree.Type:
        types[id(e)] = rule(check, e, Γ)
        return types[id(e)]

    type_error(program, noting)
    return types


def _words(t: tree.Type) -> list[str]:
    return show(t).replace(")", "").split()


def _instead(node: Phrase, types: dict[int, tree.Type]) -> Iterator[Phrase]:
    if isinstance(node, tree.Expr) and id(node) in types:
        yield plainest(types[id(node)])
    if isinstance(node, tree.Statement | tree.Return):
        yield tree.Echo(tree.Number(0))
    if not isinstance(node, Block):
        yield from filter(None, (detour(node) for detour in DETOURS.values()))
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
                named = tree.Const(Identifier(_FRESH), types[id(part)], as_expression(part))
                yield [*before, named, replaced(command, part, use), *after]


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
    return copied(as_expression(node.place)) if isinstance(node, tree.Address) else None


def stopping(e: tree.Expr) -> tree.Expr:
    """An expression of the same type, which divides by zero if it is evaluated."""
    return tree.If(apply("eq", apply("div", 1, 0), 0), e, copied(e))


def freshened(program: Program) -> Iterator[Program]:
    """The program with other names and other numbers. Each one keeps more of the old numbers."""
    small = {id(index) for node in tree.walk(program) for index in _indices(node)}

    def change(least: float, node: Phrase) -> Phrase | None:
        if isinstance(node, tree.Number) and id(node) not in small and node.value >= least:
            return tree.Number(node.value * node.value + 13 * node.value + 17)
        if isinstance(node, tree.Name | tree.Variable | tree.Definition | tree.Parameter):
            inside = rewritten(node, lambda part: None if part is node else change(least, part))
            is_kept = node.name in PRIMITIVES
            return inside if is_kept else replace(inside, name=Identifier(f"{node.name}w"))
        return None

    for least in (0, 1, 2, 3, inf):
        yield rewritten(program, partial(change, least))


def with_distinct_numbers(program: Program) -> Iterator[Program]:
    """First all its numbers change, then all but the operands of primitives and sizes."""
    nodes = list(tree.walk(program))
    indices = {id(index) for node in nodes for index in _indices(node)}
    operands = {
        id(operand)
        for node in nodes
        if isinstance(node, tree.Application) and show(node.function) in PRIMITIVES
        for operand in node.arguments
    }
    sizes = {
        id(n.arguments[0])
        for n in nodes
        if isinstance(n, tree.Application) and show(n.function) == "alloc"
    }
    for kept in (indices - sizes, indices, indices | operands):
        numbers = [node for node in nodes if isinstance(node, tree.Number) and id(node) not in kept]
        new = {id(node): tree.Number(n) for node, n in zip(numbers, cycle(_UNRELATED))}
        yield rewritten(program, partial(_looked_up, new))


def _looked_up(new: Mapping[int, Phrase], node: Phrase) -> Phrase | None:
    return new.get(id(node))


def _indices(node: Phrase) -> Sequence[Phrase]:
    match node:
        case tree.Cell(_, index) | tree.Application(tree.Name("nth" | "vset"), (_, index, *_)):
            return [index] if isinstance(index, tree.Number) else []
        case tree.Application(tree.Name("alloc"), (tree.Number() as size,)):
            return [size]
    return []

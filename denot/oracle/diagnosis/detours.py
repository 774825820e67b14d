"""Ways round a broken construct: the same program, written without it."""

from collections.abc import Callable, Collection, Sequence

from denot.generation.editing import apply, name, rewritten
from denot.syntax import tree
from denot.syntax.tree import Block, Command, Identifier, Phrase, Program

# Given a phrase whose parts are already rewritten, what stands for it. None leaves it as it is.
Detour = Callable[[Phrase], Phrase | None]


def _boolean(node: Phrase) -> Phrase | None:
    is_literal = isinstance(node, tree.Name) and node.name in ("true", "false")
    return apply("eq", 1, int(node == name("true"))) if is_literal else None


def _add(node: Phrase) -> Phrase | None:
    match node:
        case tree.Application(tree.Name("add"), (left, right)):
            return apply("sub", left, apply("sub", 0, right))
    return None


def _not(node: Phrase) -> Phrase | None:
    match node:
        case tree.Application(tree.Name("not"), (operand,)):
            return tree.If(operand, name("false"), name("true"))
    return None


def _and(node: Phrase) -> Phrase | None:
    return tree.If(node.left, node.right, name("false")) if isinstance(node, tree.And) else None


def _or(node: Phrase) -> Phrase | None:
    return tree.If(node.left, name("true"), node.right) if isinstance(node, tree.Or) else None


def _if(node: Phrase) -> Phrase | None:
    match node:
        case tree.Echo(tree.If(test, yes, no)):
            return tree.IfStatement(test, Block((tree.Echo(yes),)), Block((tree.Echo(no),)))
    return None


def _fun(node: Phrase) -> Phrase | None:
    match node:
        case tree.Fun(x, t, parameters, tree.Expr() as body) if not node.recursive:
            arrow = tree.Arrow(tuple(each.type for each in parameters), t)
            return tree.Const(x, arrow, tree.Abstraction(parameters, body))
    return None


def _const_of_function(node: Phrase) -> Phrase | None:
    match node:
        case tree.Const(x, tree.Arrow(_, t), tree.Abstraction(parameters, body)):
            return tree.Fun(x, t, parameters, body)
    return None


def _const(command: Command) -> Sequence[Command]:
    if isinstance(command, tree.Const) and isinstance(command.type, tree.Base):
        x = command.name
        return tree.Var(x, command.type), tree.Set(tree.Variable(x), command.value)
    instead = _const_of_function(command)
    return [instead if isinstance(instead, Command) else command]


def _cell(command: Command) -> Sequence[Command]:
    match command:
        case tree.Set(tree.Cell(vector, index), value):
            written = apply("vset", as_expression(vector), index, value)
            return [tree.Const(Identifier("size"), tree.INT, apply("len", written))]
    return [command]


def as_expression(phrase: Phrase) -> tree.Expr:
    if isinstance(phrase, tree.Cell):
        return apply("nth", as_expression(phrase.vector), phrase.index)
    if isinstance(phrase, tree.Variable):
        return name(phrase.name)
    assert isinstance(phrase, tree.Expr)
    return phrase


def _in_blocks(instead: Callable[[Command], Sequence[Command]]) -> Detour:
    """The last command of a block stays, since a definition cannot take its place."""

    def detour(node: Phrase) -> Phrase | None:
        if not isinstance(node, Block):
            return None
        *earlier, last = node.commands
        return Block((*[new for command in earlier for new in instead(command)], last))

    return detour


DETOURS: dict[str, Detour] = {
    "and": _and,
    "or": _or,
    "not": _not,
    "if": _if,
    "boolean": _boolean,
    "add": _add,
    "fun": _fun,
    "arrow": _const_of_function,
    "abstraction": _const_of_function,
    "const": _in_blocks(_const),
    "cell": _in_blocks(_cell),
}


def without(topics: Collection[str], program: Program) -> Program:
    """It may mean something else, so the caller checks that its result is the same."""
    for topic, detour in DETOURS.items():
        program = _everywhere(detour, program) if topic in topics else program
    return program


def _everywhere(detour: Detour, program: Program) -> Program:
    def change(node: Phrase) -> Phrase:
        inside = rewritten(node, lambda part: None if part is node else change(part))
        return detour(inside) or inside

    return rewritten(program, change)

"""One small change that is likely to make a well-typed program ill typed."""

from collections.abc import Iterator
from dataclasses import replace

from denot.generation.editing import copied, name, replaced, variable
from denot.generation.expressions import NAMES
from denot.generation.tape import Tape
from denot.syntax import tree
from denot.syntax.tree import BOOL, INT, Number, Phrase

Mutation = tuple[str, Phrase]


def mutated(program: tree.Program, tape: Tape) -> tree.Program:
    """Change one phrase. Its kind is chosen first, so that rare constructs are changed as often."""
    by_kind: dict[str, list[tuple[Phrase, Phrase]]] = {}
    for node in tree.walk(program):
        for kind, new in _mutations(node):
            by_kind.setdefault(kind, []).append((node, new))
    rarest = min(by_kind, key=lambda kind: len(by_kind[kind]))
    sites = by_kind[rarest if tape.chance(30) else tape.pick(sorted(by_kind))]
    return replaced(program, *sites[(tape.below(256) * 256 + tape.below(256)) % len(sites)])


def _mutations(node: Phrase) -> Iterator[Mutation]:
    match node:
        case Number():
            yield "a boolean for a number", name("true")
        case tree.Name(x):
            yield "an unbound name", name("z")
            yield from (("another name", name(other)) for other in NAMES if other != x)
        case tree.If():
            yield from (("a branch", replace(node, no=e)) for e in (name("true"), Number(0)))
        case tree.Application(_, arguments) | tree.Call(_, arguments):
            yield "arity", replace(node, arguments=(*arguments, Number(0)))
            if len(arguments) > 1:
                yield "arity", replace(node, arguments=arguments[:-1])
        case tree.Address(tree.Variable(x)):
            yield "no adr", name(x)
        case tree.Set(tree.Variable()):
            yield from (("another target", replace(node, place=variable(x))) for x in NAMES)
        case tree.Echo():
            yield "echo a boolean", tree.Echo(name("false"))
        case tree.Return():
            yield "no return", tree.Echo(Number(0))
        case tree.Parameter(_, declared) | tree.Definition(_, declared) if declared != tree.VOID:
            yield "a declared type", replace(node, type=BOOL if declared == INT else INT)
        case tree.Block(commands):
            yield from _hidings(commands)
    if isinstance(node, tree.If | tree.IfStatement | tree.While):
        yield "a condition", replace(node, test=Number(1))


def _hidings(commands: tuple[tree.Command, ...]) -> Iterator[Mutation]:
    for index, command in enumerate(commands, 1):
        if isinstance(command, tree.Var) and isinstance(first_set := commands[index], tree.Set):
            constant = tree.Const(command.name, command.type, copied(first_set.value))
            changed = (*commands[: index - 1], constant, *commands[index:])
            yield "a constant for a variable", tree.Block(changed)
        if isinstance(command, tree.Definition):
            t, value = (INT, Number(0)) if command.type == BOOL else (BOOL, name("true"))
            hiding = tree.Const(command.name, t, value)
            yield "a hiding constant", tree.Block((*commands[:index], hiding, *commands[index:]))

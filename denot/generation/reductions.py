"""The candidates for reducing a program. Many are ill typed, and the caller discards those."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

from denot.engine import aps
from denot.engine.settings import Settings
from denot.generation.editing import apply, copied, name, replaced, rewritten
from denot.kernel.variants import Entry, around
from denot.messages.problem import attempt
from denot.semantics.domains import Env, Meaning, Value, Z
from denot.semantics.functions import Semantics, curried
from denot.semantics.state import State
from denot.syntax import tree
from denot.syntax.scopes import Scopes
from denot.syntax.tree import Block, Command, Expr, Number, Phrase, Program

# This many steps are enough for any generated program.
SMALL_BUDGET = 400

Item = TypeVar("Item")
_DESCENDANTS_TRIED = 12


class Reductions:
    def __init__(self, program: Program) -> None:
        self._program, self._scopes = program, Scopes(program)
        self.nodes = [node for node in tree.walk(program) if not isinstance(node, tree.Type)]

    def at(self, node: Phrase) -> Iterator[Program]:
        """The programs with that node simplified, the largest reductions first."""
        if isinstance(node, Block):
            for commands in self._shorter(node.commands):
                if commands and isinstance(commands[-1], tree.Definition):
                    commands.append(tree.Echo(Number(0)))
                if commands:
                    yield replaced(self._program, node, Block(tuple(commands)))
        elif isinstance(node, Expr) and not isinstance(node, tree.Address):
            yield from (replaced(self._program, node, new) for new in self._simpler(node))
        elif isinstance(node, tree.Definition):
            yield from self._of_definition(node)

    def _shorter(self, commands: Sequence[Command]) -> Iterator[list[Command]]:
        size = len(commands) // 2
        while size:
            for start in reversed(range(len(commands) - size + 1)):
                if size == 2 or start % size == 0:
                    yield [*commands[:start], *commands[start + size :]]
            size = 2 if size == 3 else size // 2
        for index, (first, second) in enumerate(pairwise(commands)):
            if isinstance(first, tree.Var) and isinstance(second, tree.Set):
                constant = tree.Const(first.name, first.type, second.value)
                yield [*commands[:index], constant, *commands[index + 2 :]]
        for index, command in enumerate(commands):
            for instead in self._opened(command):
                yield [*commands[:index], *instead]
                yield [*commands[:index], *instead, *commands[index + 1 :]]

    def _opened(self, command: Command) -> Iterator[Sequence[Command]]:
        """Commands made from the parts of a command, which could replace it."""
        for inner in tree.children(command):
            if isinstance(inner, Block):
                parameters = command.parameters if isinstance(command, tree.Routine) else ()
                used = [x for x in parameters if self._uses(x)]
                yield _inlined(used, [plainest(x.type) for x in used], inner)
                yield inner.commands
        if isinstance(command, tree.Call) and isinstance(
            p := self._scopes.binder(command.function), tree.Proc
        ):
            yield _inlined(p.parameters, command.arguments, copied(p.body))
        if not isinstance(command, tree.Echo):
            for e in _descendants(command):
                yield [tree.Echo(e)]
        for e in _descendants(command):
            yield [tree.Echo(tree.If(e, Number(1), Number(0)))]
            if isinstance(e, tree.Application) and isinstance(e.function, tree.Name):
                yield [tree.Echo(apply("len", e))]

    def _simpler(self, e: Expr) -> Iterator[Expr]:
        yield from (Number(0), Number(1), name("true"), name("false"))
        if isinstance(e, Number):
            yield from map(Number, (2, -1, abs(e.value), int(e.value / 2)))
            return
        if id(e) in self._values:
            yield Number(self._values[id(e)])
        yield from _descendants(e)
        if isinstance(e, tree.Name):
            binder = self._scopes.binder(e)
            if binder and not isinstance(binder, tree.Routine):
                yield plainest(binder.type)
        elif isinstance(e, tree.Application):
            yield from self._reduced_application(e)

    def _reduced_application(self, e: tree.Application) -> Iterator[Expr]:
        yield apply("alloc", 1)
        f = self._scopes.binder(e.function) if isinstance(e.function, tree.Name) else e.function
        if isinstance(f, tree.Abstraction | tree.Fun) and len(f.parameters) == len(e.arguments):
            yield self._beta(f, e)
        if isinstance(f, tree.Abstraction) and 1 < len(f.parameters) == len(e.arguments):
            for i in range(len(f.parameters)):
                narrower = replace(f, parameters=_but(f.parameters, i))
                yield tree.Application(narrower, _but(e.arguments, i))

    def _of_definition(self, d: tree.Definition) -> Iterator[Program]:
        uses = self._uses(d)
        if isinstance(d, tree.Const) and all(isinstance(use, tree.Name) for use in uses):
            yield self._edited(d, None, {id(use): copied(d.value) for use in uses})
        if isinstance(d, tree.Fun) and not d.recursive:
            calls = [e for e in self.nodes if isinstance(e, tree.Application) and self._calls(e, d)]
            yield self._edited(d, None, {id(e): self._beta(d, e) for e in calls})
        if d.type not in (tree.INT, tree.VOID):
            yield from self._as_integer(d, uses)
        if not isinstance(d, tree.Routine):
            return
        if d.recursive:
            plain: type[tree.Routine] = type(d).__bases__[0]
            yield replaced(self._program, d, plain(d.name, d.type, d.parameters, d.body))
        last = d.body.commands[-1] if isinstance(d, tree.FunBlock) else None
        has_var = any(isinstance(x, tree.VarParameter) for x in d.parameters)
        if isinstance(last, tree.Return) and not has_var:
            yield replaced(self._program, d, tree.Fun(d.name, d.type, d.parameters, last.value))
        for index in range(len(d.parameters)):
            yield self._without_parameter(d, index, set(map(id, uses)))

    def _as_integer(self, d: tree.Definition, uses: Sequence[Phrase]) -> Iterator[Program]:
        """Give `d` the type int. An ECHO that computed an integer from it now echoes it."""
        own = set(map(id, uses))
        new: dict[int, Phrase] = {}
        for node in self.nodes:
            if isinstance(node, tree.Echo):
                calls = [e for e in tree.walk(node) if id(getattr(e, "function", e)) in own]
                if calls and isinstance(first := calls[0], Expr):
                    echoed = first if isinstance(d, tree.Routine) else name(d.name)
                    new[id(node)] = tree.Echo(echoed)
        inside = {id(node) for node in tree.walk(d)}

        def zeroed(node: Phrase) -> Phrase | None:
            return tree.Return(Number(0)) if isinstance(node, tree.Return) else new.get(id(node))

        simpler = replace(rewritten(d, zeroed), type=tree.INT)
        if isinstance(simpler, tree.Const):
            simpler = replace(simpler, value=Number(0))
        outside = {key: node for key, node in new.items() if key not in inside}
        yield self._edited(d, simpler, outside)

    def _without_parameter(self, d: tree.Routine, index: int, uses: set[int]) -> Program:
        """Remove a parameter. The only one cannot be removed, so it gets the type int instead."""
        is_last, parameter = len(d.parameters) == 1, d.parameters[index]
        stand_in = {
            id(use): plainest(parameter.type)
            for use in self._uses(parameter)
            if isinstance(use, Expr)
        }

        def change(node: Phrase) -> Phrase | None:
            if node is d:
                as_integer = tree.Parameter(parameter.name, tree.INT)
                kept = (as_integer,) if is_last else _but(d.parameters, index)
                return replace(d, parameters=kept, body=rewritten(d.body, change))
            if isinstance(node, tree.CallSite) and id(node.function) in uses:
                others = (Number(0),) if is_last else _but(node.arguments, index)
                arguments = tuple(rewritten(e, change) for e in others)
                return replace(node, arguments=arguments or (Number(0),))
            return stand_in.get(id(node))

        return rewritten(self._program, change)

    def _edited(self, d: Command, instead: Command | None, new: Mapping[int, Phrase]) -> Program:
        def change(node: Phrase) -> Phrase | None:
            if isinstance(node, Block) and any(command is d for command in node.commands):
                commands = [instead if c is d else rewritten(c, change) for c in node.commands]
                return Block(tuple(command for command in commands if command))
            return new.get(id(node))

        return rewritten(self._program, change)

    def _calls(self, e: tree.Application, d: tree.Fun) -> bool:
        return isinstance(e.function, tree.Name) and self._scopes.binder(e.function) is d

    def _beta(self, f: tree.Abstraction | tree.Fun, e: tree.Application) -> Expr:
        """The body of `f`, with the arguments of `e` for its parameters."""
        given = dict(zip(map(id, f.parameters), e.arguments, strict=False))

        def change(node: Phrase) -> Phrase | None:
            binder = self._scopes.binder(node) if isinstance(node, tree.Name) else None
            value = given.get(id(binder))
            return copied(value) if value else None

        return rewritten(f.body, change)

    def _uses(self, binder: Phrase) -> list[Phrase]:
        names = [node for node in self.nodes if isinstance(node, tree.Name | tree.Variable)]
        return [use for use in names if self._scopes.binder(use) is binder]

    @cached_property
    def _values(self) -> dict[int, int]:
        """The first integer that each expression gives when the program runs."""
        values: dict[int, int] = {}

        @around(tree.Name, tree.Application, tree.If)
        def noting(equation: Entry, sem: Semantics, e: Expr) -> Meaning[Value]:
            inner: Meaning[Value] = equation(sem, e)

            @curried
            def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
                v, σ = inner(ρ)(σ)
                if isinstance(v, Z):
                    values.setdefault(id(e), v.n)
                return v, σ

            return meaning

        # `compare --find` also reduces expressions of the small languages, which APS cannot run.
        if isinstance(self._program, Program):
            attempt(lambda: aps.evaluate(self._program, Settings(max_steps=SMALL_BUDGET), noting))
        return values


def _descendants(phrase: Phrase) -> list[Expr]:
    """The nearest expressions inside `phrase`."""
    found, frontier = list[Expr](), tree.children(phrase)
    while frontier and len(found) < _DESCENDANTS_TRIED:
        found += [
            e for e in frontier if isinstance(e, Expr) and not isinstance(e, tree.Address | Number)
        ]
        frontier = [child for node in frontier for child in tree.children(node)]
    return found[:_DESCENDANTS_TRIED]


def _inlined(
    parameters: Sequence[tree.Parameter], values: Sequence[Expr], body: Block
) -> list[Command]:
    pairs = zip(parameters, values, strict=False)
    constants = [tree.Const(x.name, x.type, e) for x, e in pairs if not isinstance(e, tree.Address)]
    commands = [tree.Echo(c.value) if isinstance(c, tree.Return) else c for c in body.commands]
    return [*constants, *commands]


def plainest(t: tree.Type) -> Expr:
    if isinstance(t, tree.Arrow):
        parameters = tuple(tree.Parameter(tree.Identifier("x"), each) for each in t.parameters)
        return tree.Abstraction(parameters, plainest(t.result))
    if isinstance(t, tree.Vec):
        return apply("alloc", 2)
    return name("true") if t == tree.BOOL else Number(0)


def _but(items: tuple[Item, ...], index: int) -> tuple[Item, ...]:
    return (*items[:index], *items[index + 1 :])

"""Well-typed expressions, built from the type that is wanted."""

from collections.abc import Callable, Collection
from functools import partial

from denot.generation.editing import apply, name, variable
from denot.generation.scope import Known, Scope, known_parameter, with_names
from denot.generation.tape import Tape
from denot.syntax import tree
from denot.syntax.levels import Level, includes
from denot.syntax.tree import BOOL, INT, Arrow, Expr, Number, Type, Vec
from denot.typecheck.types import Ref

# Few names, so that one often hides another.
NAMES = ("x", "y", "a", "b", "f")
# A function that echoes its argument and returns it, so that the order of evaluation shows.
LOUD = "e"
# Every vector has this many cells or more, and all of them are set.
LEAST_SIZE = 2

Options = list[tuple[int, Callable[[], Expr]]]


class Expressions:
    """`lacking` names constructs to avoid. A few may still appear, so the caller must check."""

    def __init__(self, tape: Tape, level: Level, strict: bool, lacking: Collection[str]) -> None:
        self.tape, self._level, self.strict, self.lacking = tape, level, strict, lacking

    def has(self, level: Level) -> bool:
        return includes(self._level, level)

    def type(self, depth: int = 2, is_named: bool = False) -> Type:
        """Pick a type. Without `vset`, a vector needs a name to be filled, hence `is_named`."""
        has_vectors = self.has("aps2") and (is_named or "no-vset" not in self.lacking)
        kind = self.tape.weighted([(9, "int"), (2, "bool"), (2, "arrow"), (3 * has_vectors, "vec")])
        if kind == "arrow" and depth:
            parameters = [self.type(0) for _ in range(1 + self.tape.below(2))]
            return Arrow(tuple(parameters), self.type(depth - 1) if self.tape.chance(25) else INT)
        if kind == "vec" and depth:
            element = self.type(depth - 1) if self.tape.chance(30) else INT
            return Vec(element if self.strict or not isinstance(element, Arrow) else INT)
        return BOOL if kind == "bool" else INT

    def expression(self, t: Type, scope: Scope, depth: int) -> Expr:
        readable = [
            k for k in scope.values() if k.type == t and k.role not in ("recursive", "unusable")
        ]
        is_unwritable = isinstance(t, Vec) and "no-vset" in self.lacking and readable
        options: Options = [(0 if is_unwritable else 2, lambda: self._literal(t, scope, depth))]
        if readable:
            weight = 6 if t in (INT, BOOL) else 12
            options.append((weight, lambda: name(self.tape.pick(readable).name)))
        if self.strict and (primitives := _PRIMITIVES_OF_TYPE.get(t)):
            options.append((4, lambda: name(self.tape.pick(primitives))))
        if depth > 0 and not is_unwritable:
            options += self._compounds(t, scope, depth - 1)
        return self.tape.weighted(options)()

    def use(self, known: Known, scope: Scope, depth: int) -> Expr | None:
        """An integer expression that depends on `known`, or None if none can be built."""
        e: Expr | None = name(known.name)
        t, role = known.type, known.role
        while e and t != INT:
            if isinstance(t, Vec):
                e, t = apply("nth", e, self.index(scope, 0)), t.element
            elif isinstance(t, Arrow) and t.result != tree.VOID:
                arguments = self.arguments(Known("", t, role), scope, depth)
                e = tree.Application(e, arguments) if arguments else None
                t, role = t.result, "value"
            else:
                return tree.If(e, Number(1), Number(0)) if t == BOOL else None
        return e

    def arguments(self, callee: Known, scope: Scope, depth: int) -> tuple[Expr, ...] | None:
        """None if a `var` parameter has no variable to be given."""
        assert isinstance(callee.type, Arrow)
        arguments: list[Expr] = []
        for t in callee.type.parameters:
            if not isinstance(t, Ref):
                arguments.append(self.expression(t, scope, depth))
            elif place := self.place(t.content, scope, self.strict and self.has("aps3")):
                arguments.append(tree.Address(place))
            else:
                return None
        if callee.role == "recursive":
            arguments[0] = Number(self.tape.below(4))
        return tuple(arguments)

    def place(self, t: Type, scope: Scope, with_cells: bool) -> tree.Place | None:
        found = [(k, 0) for k in scope.values() if k.type == t and k.role == "variable"]
        for depth, holder in ((1, Vec(t)), (2, Vec(Vec(t)))) if with_cells else ():
            found += [
                (k, depth) for k in scope.values() if k.type == holder and k.role != "unusable"
            ]
        if not found:
            return None
        known, depth = self.tape.pick(found)
        place: tree.Place = variable(known.name)
        for _ in range(depth):
            place = tree.Cell(place, self.index(scope, 2))
        return place

    def index(self, scope: Scope, depth: int) -> Expr:
        if depth and self.tape.chance(45):
            return tree.If(self.expression(BOOL, scope, depth), Number(1), Number(0))
        index = Number(self.tape.below(LEAST_SIZE))
        return apply(LOUD, index) if depth and LOUD in scope and self.tape.chance(60) else index

    def _literal(self, t: Type, scope: Scope, depth: int) -> Expr:
        if isinstance(t, Arrow):
            names = [tree.Identifier(self.tape.pick(NAMES)) for _ in t.parameters]
            parameters = tuple(map(tree.Parameter, names, t.parameters))
            inside = with_names(scope, *map(known_parameter, parameters))
            body = self.expression(t.result, inside, max(depth - 1, 0))
            return tree.Abstraction(parameters, body)
        if isinstance(t, Vec):
            vector = apply("alloc", LEAST_SIZE)
            for index in range(LEAST_SIZE):
                vector = apply("vset", vector, index, self.expression(t.element, scope, 0))
            return vector
        if t == BOOL:
            return name(self.tape.pick(["true", "false"]))
        n = self.tape.below(100 if self.tape.chance(15) else 10)
        return self.number(-n if self.tape.chance(12) else n)

    def number(self, n: int) -> Expr:
        return apply("sub", 0, -n) if n < 0 and "no-negative-literal" in self.lacking else Number(n)

    def _compounds(self, t: Type, scope: Scope, depth: int) -> Options:
        def of(wanted: Type) -> Expr:
            return self.expression(wanted, scope, depth)

        options: Options = [
            (1, lambda: tree.If(of(BOOL), of(t), of(t))),
            (1, lambda: self._application(t, scope, depth)),
        ]
        for known in [k for k in scope.values() if k.role != "unusable"]:
            if isinstance(known.type, Arrow) and known.type.result == t:
                options.append((5, partial(self._call, known, t, scope, depth)))
        if any(k.type == Vec(t) and k.role != "unusable" for k in scope.values()):
            options.append((4, lambda: apply("nth", of(Vec(t)), self.index(scope, depth))))
        if isinstance(t, Vec):
            options.append(
                (6, lambda: apply("vset", of(t), self.index(scope, depth), of(t.element)))
            )
        elif t == INT:
            operators = ["add", "sub", "add", "sub", "mul"]
            options += [
                (5, lambda: apply(self.tape.pick(operators), of(t), of(t))),
                (1, lambda: self._division(of(t), scope)),
                (self.has("aps2"), lambda: apply("len", self._any_vector(scope, depth))),
            ]
        elif t == BOOL:
            options += [
                (7, lambda: apply(self.tape.pick(["lt", "lt", "eq"]), of(INT), of(INT))),
                (1, lambda: apply("not", of(t))),
                (3, lambda: self.tape.pick([tree.And, tree.Or])(of(t), of(t))),
                (1, lambda: self._guard(scope)),
            ]
        return options

    def _any_vector(self, scope: Scope, depth: int) -> Expr:
        if "no-vset" in self.lacking:
            return apply("alloc", 1 + self.tape.below(3))
        return self.expression(Vec(INT), scope, depth)

    def _call(self, callee: Known, t: Type, scope: Scope, depth: int) -> Expr:
        if arguments := self.arguments(callee, scope, depth):
            return tree.Application(name(callee.name), arguments)
        return self._literal(t, scope, 0)

    def _application(self, t: Type, scope: Scope, depth: int) -> Expr:
        """Apply any expression: an abstraction, a returned function, or one that `if` chooses."""
        parameters = tuple(self.type(0) for _ in range(1 + self.tape.below(2)))
        function = self.expression(Arrow(parameters, t), scope, depth + self.tape.below(2))
        arguments = tuple(self.expression(p, scope, depth) for p in parameters)
        return tree.Application(function, arguments)

    def _division(self, dividend: Expr, scope: Scope) -> Expr:
        divisor = 1 + self.tape.below(5)
        if self.strict:
            return apply("div", dividend, -divisor if self.tape.chance(30) else divisor)
        if self.tape.chance(50):
            return apply("div", self.tape.below(50), divisor)
        exact = self.number(self.tape.pick([divisor, -divisor]))
        return apply("div", apply("mul", dividend, divisor), exact)

    def _guard(self, scope: Scope) -> Expr:
        """A test that divides by zero if it is evaluated without short-circuiting."""
        n = self.tape.below(2)
        is_zero = apply("eq", n, 0)
        test = apply("lt", self.expression(INT, scope, 0), apply("div", 6, n))
        return self.tape.pick(
            [
                tree.Or(is_zero, test),
                tree.And(apply("not", is_zero), test),
                tree.If(is_zero, name("true"), test),
            ]
        )


_PRIMITIVES_OF_TYPE: dict[Type, list[str]] = {
    Arrow((INT, INT), INT): ["add", "sub", "mul"],
    Arrow((INT, INT), BOOL): ["lt", "eq"],
    Arrow((BOOL,), BOOL): ["not"],
}

"""APS to Python.

Integers and booleans are Python's, a vector is a list, and None is an unset cell. A variable is a
local, unless a closure or `adr` shares it: then it is a list of one cell. A `var` parameter is a
list and an index. A `CONST` vector has its length beside it. Every function takes the depth of the
call first.

Each function is made by a factory at the top of the module, which is given the values of its free
names. So a closure made in a loop keeps that turn's names, and functions do not nest in Python.
A name that is used far inside its owner travels in one map, `far`: passing it through every
function on the way would make the translation quadratic in the nesting.
"""

import ast
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from denot.engine.settings import Settings
from denot.engine.translator.runtime import CALLS_BETWEEN_MEMORY_CHECKS, PRIMITIVE_VALUES
from denot.engine.translator.templates import NO_SITE, expression, statements
from denot.kernel.maps import Map
from denot.syntax import tree
from denot.syntax.scopes import Binder, Scopes

# CPython allows 20 nested loops, and its compiler recurses in C. Deeper phrases move to a helper.
MAX_BLOCKS, MAX_EXPRESSIONS = 12, 24
# A name is passed as an argument through at most this many nested functions.
NEAR = 4

_DIRECT = {
    "not": "not A",
    "eq": "A == B",
    "lt": "A < B",
    "add": "A + B",
    "sub": "A - B",
    "len": "len(A)",
    "alloc": "alloc(A)",
    "vset": "vset(A, B, C)",
}
_FACTORY = """
def FACTORY(FREE):
    SETUP
    def NAME(depth, PARAMETERS):
        BODY
    return NAME
"""


class Origin(NamedTuple):
    """What a failing call in the translation stands for."""

    phrase: tree.Phrase
    rule: str = ""


@dataclass
class _Function:
    """`stored` and `fetched` are the names that its factory puts in `far` and takes from it."""

    # The level of the outermost function whose names it, or one inside it, takes from `far`.
    reach: int
    free: dict[str, None] = field(default_factory=dict)
    stored: dict[str, int] = field(default_factory=dict)
    fetched: dict[str, int] = field(default_factory=dict)
    temporaries: int = 0


def translate(program: tree.Program, settings: Settings) -> tuple[ast.Module, dict[int, Origin]]:
    """A module that leaves the program in `main`, and the site of each of its line numbers."""
    scopes, shared = Scopes(program), set[str]()
    # Which variables are shared is known only once the whole program has been seen.
    translated = _Translator(scopes, settings, shared).module(program)
    return _Translator(scopes, settings, shared).module(program) if shared else translated


class _Translator:
    def __init__(self, scopes: Scopes, settings: Settings, shared: set[str]) -> None:
        self._scopes, self._settings, self._shared = scopes, settings, shared
        self._names: dict[int, str] = {}
        self._lengths: dict[str, str] = {}
        self._numbers = count()
        self._sites: dict[int, Origin] = {}
        self._factories: list[ast.stmt] = []
        # The functions around the phrase being translated. A level is an index into this list.
        self._functions = [_Function(reach=0)]
        self._owners: dict[str, int] = {}
        self._surely_set: Map[str, bool] = Map()

    def module(self, program: tree.Program) -> tuple[ast.Module, dict[int, Origin]]:
        main = self._closure(lambda: self._block(program.block, 0))
        body = [*self._factories, *statements("main = MAIN", MAIN=main)]
        return ast.Module(body, []), self._sites

    # Functions

    @property
    def _level(self) -> int:
        return len(self._functions) - 1

    def _closure(
        self,
        body: Callable[[], list[ast.stmt]],
        parameters: Sequence[tree.Parameter] = (),
        name: str = "helper",
    ) -> ast.expr:
        outer, inner, surely_set = self._functions[-1], _Function(self._level + 1), self._surely_set
        self._functions.append(inner)
        self._owners[name] = self._level
        names = [part for parameter in parameters for part in self._define(parameter)]
        code, factory = body(), f"make{next(self._numbers)}"
        self._functions.pop()
        self._owners[name], self._surely_set = self._level, surely_set
        outer.reach = min(outer.reach, inner.reach)
        free = [self._use(variable) for variable in inner.free]
        free += ["far"] if inner.reach <= self._level else []
        setup: list[ast.stmt] = []
        for variable, key in inner.stored.items():
            setup += statements("far = far.set(KEY, X)", KEY=key, X=variable)
        for variable, key in inner.fetched.items():
            setup += statements("X = far[KEY]", KEY=key, X=variable)
        self._factories += statements(
            _FACTORY,
            FACTORY=factory,
            FREE=free,
            SETUP=setup,
            NAME=name,
            PARAMETERS=names,
            BODY=code,
        )
        return expression("FACTORY(FREE)", FACTORY=factory, FREE=free)

    def _function(self, f: tree.Abstraction | tree.Routine, name: str = "function") -> ast.expr:
        def body() -> list[ast.stmt]:
            # The comparison with a constant is quicker, and is enough for most calls.
            entry = statements(
                "if depth > FIRST_CHECK and depth > next_check: go_deeper(depth - 1)",
                FIRST_CHECK=min(CALLS_BETWEEN_MEMORY_CHECKS, self._settings.max_depth),
            )
            if isinstance(f.body, tree.Block):
                return [*self._step(NO_SITE), *entry, *self._block(f.body, 0)]
            result = statements("return E", E=self._expression(f.body, 0))
            return [*self._step(NO_SITE), *entry, *result]

        return self._closure(body, f.parameters, name)

    def _call(self, site: tree.CallSite, nesting: int) -> ast.expr:
        function = self._expression(site.function, nesting)
        arguments: list[ast.expr] = []
        for argument in site.arguments:
            if isinstance(argument, tree.Address):
                arguments += self._cell(argument.place, nesting)
            else:
                arguments.append(self._expression(argument, nesting))
        return expression("F(depth + 1, ALL)", self._site(site), F=function, ALL=arguments)

    def _step(self, site: int) -> list[ast.stmt]:
        return [] if self._settings.max_steps is None else statements("step()", site)

    # Commands

    def _block(self, block: tree.Block, nesting: int) -> list[ast.stmt]:
        if nesting > MAX_BLOCKS:
            helper = self._closure(lambda: self._block(block, 0))
            return statements("if (R := nested(H, depth)) is not None: return R", R="r", H=helper)
        surely_set = self._surely_set
        code = [line for command in block.commands for line in self._command(command, nesting + 1)]
        self._surely_set = surely_set
        return code

    def _command(self, command: tree.Command, nesting: int) -> list[ast.stmt]:
        self._functions[-1].temporaries = 0
        match command:
            case tree.Const(value=value):
                code = self._expression(value, 0)
                (name,) = self._define(command)
                if not isinstance(command.type, tree.Vec):
                    return statements("X = E", X=name, E=code)
                length = self._lengths[name] = f"{name}n"
                self._owners[length] = self._level
                return statements("X = E; N = len(X)", X=name, E=code, N=length)
            case tree.Var():
                (name,) = self._define(command)
                cell = statements("X = [None]" if name in self._shared else "X = None", X=name)
                # Only `auto` promises the equations' limit on the store.
                is_counted = self._settings.engine == "auto"
                return statements("reserve(1)", self._site(command)) + cell if is_counted else cell
            case tree.Routine():
                (name,) = self._define(command)
                return statements("X = F", X=name, F=self._function(command, name))
            case tree.Echo(value):
                return statements("echo(E)", E=self._expression(value, 0))
            case tree.Set(place, value):
                return self._assignment(place, self._expression(value, 0))
            case tree.IfStatement(test, yes, no):
                condition = self._expression(test, 0)
                blocks = self._block(yes, nesting), self._block(no, nesting)
                return statements("if E: YES\nelse: NO", E=condition, YES=blocks[0], NO=blocks[1])
            case tree.While(test, body):
                condition = self._expression(test, 0)
                turn = [*self._step(self._site(command)), *self._block(body, nesting)]
                # Python 3.11 specialises a function's code only at a jump back with no condition.
                return statements("while True:\n if not E: break\n TURN", E=condition, TURN=turn)
            case tree.Call():
                return statements("_ = CALL", CALL=self._call(command, 0))
            case tree.Return(value):
                return statements("return E", E=self._expression(value, 0))
        raise TypeError(f"cannot translate a {type(command).__name__}")

    def _assignment(self, place: tree.Place, value: ast.expr) -> list[ast.stmt]:
        if isinstance(place, tree.Variable):
            if not self._is_variable(place):
                return statements("not_a_variable(E)", self._site(place), E=value)
            name = self._name(place)
            self._surely_set = self._surely_set.set(name, True)
            if not self._is_in_a_list(place):
                return statements("X = E", X=name, E=value)
        # Python too computes the value first, then the list, then the index.
        cells, index = self._cell(place, 0)
        return statements("CELLS[I] = E", CELLS=cells, I=index, E=value)

    # Expressions

    def _expression(self, e: tree.Expr, nesting: int) -> ast.expr:
        if nesting > MAX_EXPRESSIONS:
            return self._outlined(lambda: self._expression(e, 0))
        match e:
            case tree.Number(value):
                return expression("N", N=value)
            case tree.Name():
                if primitive := self._scopes.primitive(e):
                    return expression("PRIMITIVE", PRIMITIVE=PRIMITIVE_VALUES[primitive])
                return self._read(e, "ID1")
            case tree.If() | tree.And() | tree.Or():
                template = {tree.If: "B if A else C", tree.And: "A and B", tree.Or: "A or B"}
                return self._operation(template[type(e)], e, tree.children(e), nesting)
            case tree.Abstraction():
                return self._function(e)
            case tree.Application(function, arguments):
                if not (primitive := self._scopes.primitive(function)):
                    return self._call(e, nesting + 1)
                if primitive in _DIRECT:
                    return self._operation(_DIRECT[primitive], e, arguments, nesting)
                left, right = [self._expression(operand, nesting + 1) for operand in arguments]
                return self._checked(primitive, e, left, right)
        raise TypeError(f"cannot translate a {type(e).__name__}")

    def _operation(
        self, template: str, e: tree.Expr, operands: Sequence[tree.Phrase], nesting: int
    ) -> ast.expr:
        codes = [self._expression(x, nesting + 1) for x in operands if isinstance(x, tree.Expr)]
        return expression(template, self._site(e), **dict(zip("ABC", codes, strict=False)))

    def _checked(self, primitive: str, e: tree.Expr, left: ast.expr, right: ast.expr) -> ast.expr:
        """`mul`, `div` and `nth`: the common case in line, and a call for the rest."""
        site = self._site(e, "NTH")
        if primitive == "nth":
            cells, index = self._indexed(left, right, site)
            return self._set_or_fail(expression("CELLS[I]", CELLS=cells, I=index), site)
        if primitive == "mul":
            template = "T if (T := A * B) < 1073741823 and T > -1073741823 else bounded(T)"
            return expression(template, site, T=self._temporary(), A=left, B=right)
        (first_a, a), (first_b, b) = self._held(left), self._held(right)
        template = "A // B if (A1 >= 0) & (B1 > 0) else divide(A, B)"
        if isinstance(right, ast.Constant) and isinstance(right.value, int) and right.value > 0:
            template = "A // B if A1 >= 0 else -(-A // B)"
        return expression(template, site, A1=first_a, A=a, B1=first_b, B=b)

    def _outlined(self, code: Callable[[], ast.expr]) -> ast.expr:
        helper = self._closure(lambda: statements("return E", E=code()))
        return expression("nested(H, depth)", H=helper)

    # Names and places

    def _read(self, use: tree.Name | tree.Variable, rule: str) -> ast.expr:
        name = self._name(use)
        code = expression("X", X=name)
        if not self._is_variable(use):
            return code
        if self._is_in_a_list(use):
            cells, index = self._named_cell(use)
            code = expression("CELLS[I]", CELLS=cells, I=index)
        return code if name in self._surely_set else self._set_or_fail(code, self._site(use, rule))

    def _cell(self, place: tree.Place, nesting: int) -> tuple[ast.expr, ast.expr]:
        """A list, and an index into it."""
        if isinstance(place, tree.Variable):
            return self._named_cell(place)
        assert isinstance(place, tree.Cell)
        vector = self._vector(place.vector, nesting + 1)
        is_direct = isinstance(place.vector, tree.Variable) and not self._is_variable(place.vector)
        site = self._site(place, "LNTH1" if is_direct else "LNTH2")
        return self._indexed(vector, self._expression(place.index, nesting + 1), site)

    def _vector(self, holder: tree.Place, nesting: int) -> ast.expr:
        if isinstance(holder, tree.Variable):
            return self._read(holder, "LNTH2")
        if nesting > MAX_EXPRESSIONS:
            return self._outlined(lambda: self._vector(holder, 0))
        cells, index = self._cell(holder, nesting)
        content = expression("CELLS[I]", CELLS=cells, I=index)
        return self._set_or_fail(content, self._site(holder, "LNTH2"))

    def _named_cell(self, use: tree.Name | tree.Variable) -> tuple[ast.expr, ast.expr]:
        name = self._name(use)
        if isinstance(self._scopes.binder(use), tree.VarParameter):
            return expression("X", X=name), expression("I", I=self._use(f"{name}i"))
        self._shared.add(name)
        return expression("X", X=name), expression("0")

    def _indexed(self, vector: ast.expr, index: ast.expr, site: int) -> tuple[ast.expr, ast.expr]:
        (first_v, v), (first_i, i) = self._held(vector), self._held(index)
        known = self._lengths.get(v.id) if isinstance(v, ast.Name) else None
        length = self._use(known) if known else expression("len(V)", V=v)
        template = "I if I1 >= 0 and I < N else outside(V, I)"
        return first_v, expression(template, site, V=v, I1=first_i, I=i, N=length)

    def _set_or_fail(self, content: ast.expr, site: int) -> ast.expr:
        first, later = self._held(content)
        return expression("X if X1 is not None else unset()", site, X1=first, X=later)

    def _held(self, code: ast.expr) -> tuple[ast.expr, ast.expr]:
        """The code for a first use and for later ones. No expression changes a Python local."""
        if isinstance(code, ast.Name | ast.Constant):
            return code, code
        name = self._temporary()
        return expression("(T := E)", T=name, E=code), expression("T", T=name)

    def _is_variable(self, use: tree.Name | tree.Variable) -> bool:
        return isinstance(self._scopes.binder(use), tree.Var | tree.VarParameter)

    def _is_in_a_list(self, use: tree.Name | tree.Variable) -> bool:
        name = self._name(use)
        if isinstance(self._scopes.binder(use), tree.VarParameter):
            return True
        return name in self._shared or self._owners[name] != self._level

    def _define(self, binder: Binder) -> list[str]:
        name = self._names[id(binder)] = f"v{len(self._names)}"
        names = [name, f"{name}i"] if isinstance(binder, tree.VarParameter) else [name]
        self._owners |= dict.fromkeys(names, self._level)
        return names

    def _name(self, use: tree.Name | tree.Variable) -> str:
        return self._use(self._names[id(self._scopes.binder(use))])

    def _use(self, name: str) -> str:
        """Make `name` available in the function being translated."""
        owner, user = self._owners[name], self._functions[-1]
        if self._level - owner > NEAR:
            sender = self._functions[owner + 1]
            sender.free[name] = None
            user.fetched[name] = sender.stored.setdefault(name, next(self._numbers))
            user.reach = min(user.reach, owner)
        elif owner != self._level:
            user.free[name] = None
        return name

    def _temporary(self) -> str:
        self._functions[-1].temporaries += 1
        return f"t{self._functions[-1].temporaries}"

    def _site(self, phrase: tree.Phrase, rule: str = "") -> int:
        line = NO_SITE + 1 + len(self._sites)
        self._sites[line] = Origin(phrase, rule)
        return line

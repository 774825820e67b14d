"""Generates well-typed programs that terminate, and that print what they computed.

A loop decrements a counter that nothing else sets. A recursive routine calls itself once, on its
first argument minus one. A variable or a cell is set as soon as it is made.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce

from denot.generation.editing import apply, name, variable
from denot.generation.expressions import LEAST_SIZE, LOUD, NAMES, Expressions
from denot.generation.scope import Known, Role, Scope, known_parameter, with_names
from denot.syntax import tree
from denot.syntax.printer import show
from denot.syntax.tree import BOOL, INT, VOID, Arrow, Block, Command, Identifier, Number, Type, Vec
from denot.typecheck.types import parameter_type

MAX_PARAMETERS = 5
# Some commands, and the scope after them.
Made = tuple[list[Command], Scope]


class Programs(Expressions):
    def program(self) -> tree.Program:
        loud, scope = self._loud() if self.has("aps3") and self.tape.chance(40) else ([], {})
        commands, scope = self._commands(scope, 3 + self.tape.below(6), 2, None)
        uses = [e for known in scope.values() if (e := self.use(known, scope, 1))] or [Number(0)]
        if self.tape.chance(6):
            uses.append(self._error())
        if not self.has("aps1"):
            uses = [reduce(lambda total, e: apply("sub", e, total), uses)]
        return tree.Program(Block((*loud, *commands, *map(tree.Echo, uses))))

    def _loud(self) -> Made:
        body = Block((tree.Echo(name("x")), tree.Return(name("x"))))
        loud = tree.FunBlock(Identifier(LOUD), INT, (tree.Parameter(Identifier("x"), INT),), body)
        return [loud], with_names({}, Known(LOUD, Arrow((INT,), INT)))

    def _error(self) -> tree.Expr:
        errors = [apply("div", 1, 0)]
        if self.has("aps2"):
            sizes = [self.number(-1), self.number(-2), *[Number(0)] * self.strict]
            errors += [apply("len", apply("alloc", size)) for size in sizes]
            errors += [apply("nth", apply("alloc", 1), index) for index in (0, 1) if self.strict]
        return self.tape.pick(errors)

    def _commands(self, scope: Scope, length: int, depth: int, returns: Type | None) -> Made:
        commands: list[Command] = []
        for _ in range(length):
            more, scope = self._command(scope, depth, returns)
            commands += more
        return commands, scope

    def _command(self, scope: Scope, depth: int, returns: Type | None) -> Made:
        aps1, nests = self.has("aps1"), depth > 0
        options: list[tuple[int, Callable[[], Made]]] = [
            (4, lambda: self._constant(scope)),
            (3 * nests, lambda: self._routine(scope, depth, False)),
            (5 * aps1, lambda: self._variable(scope)),
            (3 * aps1 * nests, lambda: self._routine(scope, depth, True)),
            (6 * aps1 * bool(scope), lambda: ([self._statement(scope)], scope)),
            (2 * aps1 * nests, lambda: ([self._conditional(scope, depth, returns)], scope)),
            (2 * aps1 * nests, lambda: self._loop(scope, depth, returns)),
            (5 * bool(returns), lambda: ([self._early_return(scope, returns or INT)], scope)),
            (self.strict * nests, lambda: self._rebound_primitive(scope)),
        ]
        return self.tape.weighted(options)()

    def _block(self, scope: Scope, depth: int, returns: Type | None, must_return: bool) -> Block:
        # The course has no rule for a block that may return, but whose last command does not.
        returns = returns if must_return or self.strict else None
        commands, scope = self._commands(scope, self.tape.below(3), depth, returns)
        if must_return and returns:
            return Block((*commands, tree.Return(self.expression(returns, scope, 2))))
        return Block((*commands, self._statement(scope), *self._showing(scope)))

    def _showing(self, scope: Scope) -> list[Command]:
        """Sometimes, echo a variable, which an alias may just have changed."""
        variables = [known for known in scope.values() if known.role == "variable"]
        if variables and self.tape.chance(40):
            return [self._calling(self.tape.pick(variables), scope)]
        return []

    # Definitions

    def _name(self, scope: Scope, t: Type) -> Identifier:
        """Pick a name. It often hides one of the same type, which changes a result but no type."""
        alike = [known.name for known in scope.values() if known.type == t and known.name in NAMES]
        return Identifier(self.tape.pick(alike if alike and self.tape.chance(35) else NAMES))

    def _constant(self, scope: Scope) -> Made:
        roles = "value", "variable", "recursive"
        usable = [k for k in scope.values() if k.role in roles and self._writes(k.type)]
        if usable and self.tape.chance(40):
            return self._alias(self.tape.pick(usable), scope)
        x = self._name(scope, t := self.type(is_named=True))
        if isinstance(t, Vec) and (self.tape.chance(70) or "no-vset" in self.lacking):
            return self._vector(Known(x, t), scope)
        return [tree.Const(x, t, self.expression(t, scope, 2))], with_names(scope, Known(x, t))

    def _writes(self, t: Type) -> bool:
        """Whether a program may write t: never with `ref`, and with `void` only in strict mode."""
        return "(ref" not in show(t) and ("void" not in show(t) or self.strict)

    def _alias(self, known: Known, scope: Scope) -> Made:
        """Define a second name for something, then often change what one of the names holds."""
        role: Role = "recursive" if known.role == "recursive" else "value"
        alias = Known(self.tape.pick(NAMES), known.type, role)
        if known.role == "variable" and alias.name != known.name and self.tape.chance(40):
            return self._alias_by_parameter(known, alias, scope)
        scope = with_names(scope, known, alias)
        change = [self._statement(scope)] if self.has("aps1") and self.tape.chance(70) else []
        if role == "recursive" and alias.name != known.name:
            # The recursion must go on when its first name means something else.
            change = [tree.Const(Identifier(known.name), INT, Number(0))]
            scope = with_names(scope, Known(known.name, INT))
        return [tree.Const(Identifier(alias.name), known.type, name(known.name)), *change], scope

    def _alias_by_parameter(self, known: Known, alias: Known, scope: Scope) -> Made:
        """A procedure that is given a variable, sets it, and then shows its own parameter."""
        inside, p = with_names(scope, alias), Identifier("p")
        change = tree.Set(variable(known.name), self.expression(known.type, inside, 1))
        body = Block((change, self._calling(alias, inside)))
        procedure = tree.Proc(p, VOID, (tree.Parameter(Identifier(alias.name), known.type),), body)
        return [procedure, tree.Call(name(p), (name(known.name),))], scope

    def _vector(self, known: Known, scope: Scope) -> Made:
        assert isinstance(known.type, Vec)
        size = LEAST_SIZE + self.tape.below(2)
        hidden = with_names(scope, replace(known, role="unusable"))
        made = tree.Const(Identifier(known.name), known.type, apply("alloc", size))
        commands: list[Command] = [made]
        for index in range(size):
            cell = tree.Cell(variable(known.name), Number(index))
            commands.append(tree.Set(cell, self.expression(known.type.element, hidden, 0)))
        return commands, with_names(scope, known)

    def _variable(self, scope: Scope) -> Made:
        t = self.type()
        t = INT if isinstance(t, Arrow) and not self.has("aps1-2017") else t
        t = INT if isinstance(t, Vec) and "vector-variable" in self.lacking else t
        x = self._name(scope, t)
        value = self.expression(t, with_names(scope, Known(x, t, "unusable")), 1)
        scope = with_names(scope, Known(x, t, "variable"))
        return [tree.Var(x, t), tree.Set(variable(x), value)], scope

    def _rebound_primitive(self, scope: Scope) -> Made:
        """`add` again, with its own type, so that whatever uses it stays well typed."""
        t = Arrow((INT, INT), INT)
        return [tree.Const(Identifier("add"), t, self.expression(t, scope, 1))], scope

    def _routine(self, scope: Scope, depth: int, has_block: bool) -> Made:
        returns = not has_block or (self.has("aps3") and self.tape.chance(60))
        result = (self.type() if self.tape.chance(40) else INT) if returns else VOID
        is_recursive = self.tape.chance(25)
        may_be_var = has_block and (self.strict or not returns)
        parameters = self._parameters(scope, may_be_var, is_recursive)
        t = Arrow(tuple(map(parameter_type, parameters)), result)
        itself = Known(x := self._name(scope, t), t, "recursive" if is_recursive else "value")
        inside = with_names(scope, *map(known_parameter, parameters))
        body: tree.Expr | Block
        if is_recursive:
            inside = with_names(inside, replace(itself, role="unusable"))
            body = self._recursion(itself, inside, has_block)
        elif has_block:
            body = self._block(inside, depth - 1, result if returns else None, True)
        else:
            body = self.expression(result, inside, 2)
        kinds = _ROUTINES[has_block, returns]
        scope = with_names(scope, itself)
        is_called = self.has("aps1") and self.tape.chance(80 if has_block else 40)
        calls = [self._calling(itself, scope)] if is_called else []
        return [kinds[is_recursive](x, result, parameters, body), *calls], scope

    def _parameters(
        self, scope: Scope, may_be_var: bool, is_recursive: bool
    ) -> tuple[tree.Parameter, ...]:
        count = self.tape.weighted([(5, 1), (4, 2), (2, 3), (1, 4), (1, MAX_PARAMETERS)])
        parameters = [tree.Parameter(Identifier("n"), INT)] if is_recursive else []
        variables = [known.type for known in scope.values() if known.role == "variable"]
        vectors = [known.type for known in scope.values() if isinstance(known.type, Vec)]
        may_be_var &= self.has("aps1a") and not {"no-adr", "no-var-parameter"} & {*self.lacking}
        while len(parameters) < count:
            x = Identifier(self.tape.pick(NAMES))
            if may_be_var and variables and self.tape.chance(70):
                parameters.append(tree.VarParameter(x, self.tape.pick(variables)))
            elif vectors and self.tape.chance(20):
                parameters.append(tree.Parameter(x, self.tape.pick(vectors)))
            else:
                parameters.append(tree.Parameter(x, self.type()))
        return tuple(parameters)

    def _recursion(self, itself: Known, scope: Scope, has_block: bool) -> tree.Expr | Block:
        assert isinstance(itself.type, Arrow)
        t, is_done = itself.type.result, apply("lt", "n", 1)
        if not (arguments := self.arguments(itself, scope, 1)):
            return self._block(scope, 0, None if t == VOID else t, True)
        arguments = (apply("sub", "n", 1), *arguments[1:])
        if t == VOID:
            turn = [tree.Call(name(itself.name), arguments), self._statement(scope)]
            ordered = turn[::-1] if self.tape.chance(50) else turn
            last = self._block(scope, 0, None, False)
            return Block((tree.IfStatement(is_done, last, Block(tuple(ordered))),))
        again = tree.Application(name(itself.name), arguments)
        again = apply("sub", self.expression(INT, scope, 1), again) if t == INT else again
        if not has_block:
            return tree.If(is_done, self.expression(t, scope, 1), again)
        deeper = Block((self._statement(scope), tree.Return(again)))
        return Block((tree.IfStatement(is_done, self._block(scope, 0, t, True), deeper),))

    # Statements

    def _statement(self, scope: Scope) -> Command:
        """A SET, a CALL or an ECHO that uses some name in scope."""
        usable = [known for known in scope.values() if known.role != "unusable"]
        if not usable:
            return tree.Echo(self.expression(INT, scope, 2))
        known = self.tape.pick(usable[-2:] if self.tape.chance(50) else usable)
        t = known.type
        if isinstance(t, Vec) and self.tape.chance(80):
            t = t.element
        if self.tape.chance(65) and (place := self.place(t, scope, self.has("aps2"))):
            return tree.Set(place, self.expression(t, scope, 2))
        return self._calling(known, scope)

    def _calling(self, known: Known, scope: Scope) -> Command:
        is_procedure = isinstance(known.type, Arrow) and known.type.result == VOID
        if is_procedure and (arguments := self.arguments(known, scope, 1)):
            return tree.Call(name(known.name), arguments)
        return tree.Echo(self.use(known, scope, 1) or self.expression(INT, scope, 2))

    def _conditional(self, scope: Scope, depth: int, returns: Type | None) -> Command:
        test = self.expression(BOOL, scope, 2)
        yes, no = (self._block(scope, depth - 1, returns, False) for _ in range(2))
        return tree.IfStatement(test, yes, no)

    def _early_return(self, scope: Scope, t: Type) -> Command:
        test = self.expression(BOOL, scope, 1)
        leaves = self._block(scope, 0, t, True)
        if self.tape.chance(25):
            return tree.While(test, leaves)
        # An IF where one branch always returns and the other may needs our own rule, IF3.
        stays = self._block(scope, 0, t if self.strict else None, False)
        yes, no = (stays, leaves) if self.tape.chance(50) else (leaves, stays)
        return tree.IfStatement(test, yes, no)

    def _loop(self, scope: Scope, depth: int, returns: Type | None) -> Made:
        counter = Identifier("ijk"[depth])
        scope = with_names(scope, Known(counter, INT, "counter"))
        count_down = tree.Set(variable(counter), apply("sub", counter, 1))
        body = Block((count_down, *self._block(scope, depth - 1, returns, False).commands))
        start = tree.Set(variable(counter), Number(self.tape.pick([1, 2, 2, 3, 0])))
        return [tree.Var(counter, INT), start, tree.While(apply("lt", 0, counter), body)], scope


# Key: whether the body is a block, and whether it returns. Value: the class without and with REC.
_ROUTINES: dict[tuple[bool, bool], tuple[type[tree.Routine], type[tree.Routine]]] = {
    (False, True): (tree.Fun, tree.FunRec),
    (True, True): (tree.FunBlock, tree.FunBlockRec),
    (True, False): (tree.Proc, tree.ProcRec),
}

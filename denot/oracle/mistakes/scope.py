"""Variants that give a name the wrong binding."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from denot.semantics.domains import Env, F, Meaning, Result, Value
from denot.semantics.dynamic import forgetting
from denot.semantics.equations import ρ0
from denot.semantics.functions import Close, Enter, Part, Semantics, curried
from denot.semantics.primitives import Primitive
from denot.semantics.state import State
from denot.semantics.undefined import stuck
from denot.syntax import tree
from denot.variants import Entry, Table, around, combined

Evaluated = tuple[object, State]
ROUTINES = (tree.Fun, tree.FunRec, tree.Proc, tree.ProcRec, tree.FunBlock, tree.FunBlockRec)


def in_environment(inner: Meaning[object], changed: Callable[[Env], Env]) -> Meaning[object]:
    return lambda ρ: inner(changed(ρ))


@around(Part.BLOCK_CLOSURE)
def dynamic_procedures(equation: Entry, sem: Semantics, routine: tree.Routine) -> Close:
    close: Close = equation(sem, routine)
    return forgetting(equation, sem, routine) if isinstance(routine, tree.Proc) else close


def block_scope_leak(equations: Table) -> Table:
    """One environment for a whole body: each definition changes it, and nothing restores it."""
    bodies: list[Env] = []

    @around(tree.Const, tree.Var, *ROUTINES, *_USING_NAMES)
    def sharing(equation: Entry, sem: Semantics, phrase: tree.Phrase) -> Meaning[object]:
        inner: Meaning[object] = equation(sem, phrase)

        @curried
        def meaning(ρ: Env, σ: State) -> Evaluated:
            result, σ = inner(bodies[-1])(σ)
            bodies[-1] = result if isinstance(result, Env) else bodies[-1]
            return result, σ

        return meaning

    def as_body(inner: Meaning[Result]) -> Meaning[Result]:
        @curried
        def meaning(ρ: Env, σ: State) -> tuple[Result, State]:
            bodies.append(ρ)
            try:
                return inner(ρ)(σ)
            finally:
                bodies.pop()

        return meaning

    @around(Part.ENTER)
    def calls(equation: Entry, sem: Semantics, site: tree.CallSite) -> Enter:
        enter: Enter = equation(sem, site)
        return lambda f, vs, ρ, σ: enter(replace(f, meaning=as_body(f.meaning)), vs, bodies[-1], σ)

    program = around(tree.Program)(lambda equation, sem, p: as_body(equation(sem, p)))
    return combined(sharing, calls, program)(equations)


_USING_NAMES = (tree.Name, tree.Variable, tree.Cell, tree.Abstraction)


class _Stubborn(Env):
    """An environment that keeps a name's first binding."""

    __slots__ = ()

    def bind(self, x: str, v: Value) -> Env:
        return self if x in self else _Stubborn(self.bindings.set(x, v))

    def extend(self, xs: Sequence[str], vs: Sequence[Value]) -> Env:
        ρ: Env = self
        for x, v in zip(xs, vs, strict=True):
            ρ = ρ.bind(x, v)
        return ρ


@around(tree.Program)
def outer_name_wins(equation: Entry, sem: Semantics, p: tree.Program) -> Meaning[object]:
    return in_environment(equation(sem, p), lambda ρ: _Stubborn(ρ.bindings))


@around(tree.Fun, tree.FunBlock)
def fun_is_recursive(equation: Entry, sem: Semantics, d: tree.Routine) -> Meaning[Env]:
    recursive = tree.FunRec if isinstance(d, tree.Fun) else tree.FunBlockRec
    return sem.D(recursive(d.name, d.type, d.parameters, d.body))


@around(tree.Name)
def unshadowable_primitives(equation: Entry, sem: Semantics, e: tree.Name) -> Meaning[object]:
    return in_environment(equation(sem, e), lambda ρ: ρ0 if e.name in ρ0 else ρ)


class _Applied(tree.Identifier):
    """A name that stands first in an application."""

    __slots__ = ()


@around(tree.Application)
def _marking_functions(equation: Entry, sem: Semantics, e: tree.Application) -> object:
    if isinstance(e.function, tree.Name):
        e = replace(e, function=tree.Name(_Applied(e.function.name)))
    return equation(sem, e)


@around(tree.Name)
def _only_applied(equation: Entry, sem: Semantics, e: tree.Name) -> Meaning[Value]:
    named: Meaning[Value] = equation(sem, e)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Value, State]:
        v, σ = named(ρ)(σ)
        if isinstance(v, F) and isinstance(v.body, Primitive):
            raise stuck("ID", "a value", "a primitive", e)
        return v, σ

    return named if isinstance(e.name, _Applied) else meaning


primitives_not_values = combined(_marking_functions, _only_applied)

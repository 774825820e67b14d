"""Operators that give a body, or an argument, the wrong ρ."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from denot.kernel.variants import Entry
from denot.oracle.mistakes.effects import Evaluated
from denot.oracle.mistakes.mistake import Layer, Operator, wrapping
from denot.semantics.domains import (
    FR,
    PR,
    AnyExtension,
    Closure,
    DynamicExtension,
    Env,
    Extension,
    F,
    Meaning,
    Phi,
    RecursiveClosure,
    Value,
)
from denot.semantics.equations import ρ0
from denot.semantics.functions import Arguments, Close, Part, Semantics, curried
from denot.semantics.state import State
from denot.semantics.undefined import unbound
from denot.syntax import tree

Values = Sequence[Value]
CLOSING = (Part.CLOSURE, Part.BLOCK_CLOSURE)


@dataclass(frozen=True, slots=True)
class Rewired(DynamicExtension):
    """Any r at all."""

    make: Callable[[Values, Env], Env]

    def __call__(self, values: Values, caller: Env) -> Env:
        return self.make(values, caller)


def rewiring(
    name: str, layer: Layer = Layer.WRAPS
) -> Callable[[Callable[[AnyExtension, Env, Values, Env], Env]], Operator]:
    """Make an operator of a new r, given the old one and the ρ that the closure was made in."""

    def operator_of(change: Callable[[AnyExtension, Env, Values, Env], Env]) -> Operator:
        def wrapper(equation: Entry, sem: Semantics, routine: tree.Phrase) -> Close:
            def close(ρ: Env) -> Closure:
                f = plain(ρ)
                r = Rewired(f.r.parameters, lambda values, caller: change(f.r, ρ, values, caller))
                return replace(f, r=r)

            plain: Close = equation(sem, routine)
            return close

        return wrapping(name, *CLOSING, layer=layer)(wrapper)

    return operator_of


@rewiring("callers-environment", Layer.REPLACES)
def callers_environment(r: AnyExtension, ρ: Env, values: Values, caller: Env) -> Env:
    return DynamicExtension(r.parameters)(values, caller)


@rewiring("empty-environment", Layer.REPLACES)
def empty_environment(r: AnyExtension, ρ: Env, values: Values, caller: Env) -> Env:
    return ρ0.extend(r.parameters, values)


@rewiring("parameters-reversed", Layer.OUTERMOST)
def parameters_reversed(r: AnyExtension, ρ: Env, values: Values, caller: Env) -> Env:
    return r(values[::-1], caller)


@rewiring("first-parameter")
def first_parameter(r: AnyExtension, ρ: Env, values: Values, caller: Env) -> Env:
    return r([values[r.parameters.index(x)] for x in r.parameters], caller)


@rewiring("outer-name")
def outer_name(r: AnyExtension, ρ: Env, values: Values, caller: Env) -> Env:
    return r([ρ.bindings.get(x, v) for x, v in zip(r.parameters, values, strict=True)], caller)


@wrapping("sees-itself")
def sees_itself(equation: Entry, sem: Semantics, d: tree.Routine) -> Meaning[Env]:
    def tied(f: Value) -> Value:
        assert isinstance(f, Closure)
        return (FR if isinstance(f, F) else PR)(Phi(d.name, f))

    return _rebinding(equation(sem, d), d.name, tied)


def _rebinding(definition: Meaning[Env], x: str, change: Callable[[Value], Value]) -> Meaning[Env]:
    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
        ρ, σ = definition(ρ)(σ)
        return ρ.bind(x, change(ρ[x])), σ

    return meaning


# What the body of f takes its own name for, given f, the arguments and the caller's ρ.
OwnName = Callable[[RecursiveClosure, Values, Env], Value | None]


@dataclass(frozen=True, slots=True)
class _RewiredPhi(Phi):
    choices: tuple[OwnName, ...]

    def __call__(self, f: Value) -> Closure:
        def make(values: Values, caller: Env) -> Env:
            assert isinstance(f, RecursiveClosure)
            chosen = [v for choice in self.choices if (v := choice(f, values, caller))]
            return self.closure.r(values, caller).bind(self.x, chosen[-1] if chosen else f)

        return replace(self.closure, r=Rewired(self.closure.r.parameters, make))


def own_name(name: str, layer: Layer = Layer.REPLACES) -> Callable[[OwnName], Operator]:
    def operator_of(choice: OwnName) -> Operator:
        def changed(f: Value) -> Value:
            assert isinstance(f, RecursiveClosure)
            older = f.φ.choices if isinstance(f.φ, _RewiredPhi) else ()
            return type(f)(_RewiredPhi(f.φ.x, f.φ.closure, (*older, choice)))

        def wrapper(equation: Entry, sem: Semantics, d: tree.Routine) -> Meaning[Env]:
            return _rebinding(equation(sem, d), d.name, changed)

        return wrapping(name, layer=layer)(wrapper)

    return operator_of


@own_name("parameter-over-own-name", Layer.WRAPS)
def parameter_over_own_name(f: RecursiveClosure, values: Values, caller: Env) -> Value | None:
    return dict(zip(f.φ.closure.r.parameters, values, strict=True)).get(f.φ.x)


@own_name("own-name-looked-up")
def own_name_looked_up(f: RecursiveClosure, values: Values, caller: Env) -> Value:
    if f.φ.x not in caller:
        raise unbound("APPR", tree.Name(tree.Identifier(f.φ.x)))
    return caller[f.φ.x]


@own_name("own-name-left-to-caller")
def own_name_left_to_caller(f: RecursiveClosure, values: Values, caller: Env) -> Value:
    # Where the caller lacks the name, any use of it fails: so does calling an integer.
    return caller.extend(f.φ.closure.r.parameters, values).bindings.get(f.φ.x, ρ0["false"])


@own_name("outer-over-own-name")
def outer_over_own_name(f: RecursiveClosure, values: Values, caller: Env) -> Value | None:
    return (
        f.φ.closure.r(values, caller).bindings.get(f.φ.x)
        if f.φ.x not in f.φ.closure.r.parameters
        else None
    )


@own_name("closed-again")
def closed_again(f: RecursiveClosure, values: Values, caller: Env) -> Value:
    plain = f.φ.closure
    return type(f)(replace(f.φ, closure=replace(plain, r=Extension(plain.r.parameters, caller))))


def _arguments_in(name: str, environment: Callable[[Closure, Values, Env], Env]) -> Operator:
    """`environment` is given the callee, the values so far, and the caller's ρ."""

    def wrapper(equation: Entry, sem: Semantics, site: tree.CallSite) -> object:
        each, plain = [sem.E(e) for e in site.arguments], equation(sem, site)

        def meaning(ρ: Env, σ: State) -> Evaluated:
            f = ρ.bindings.get(site.function.name) if isinstance(site.function, tree.Name) else None
            f = f.φ.closure if isinstance(f, RecursiveClosure) else f
            values: list[Value] = []
            if not isinstance(f, Closure):
                unchanged: Arguments = plain
                return unchanged(ρ, σ)
            for argument in each:
                v, σ = argument(environment(f, values, ρ))(σ)
                values.append(v)
            return values, σ

        return meaning

    return wrapping(name, Part.ARGUMENTS, layer=Layer.REPLACES)(wrapper)


arguments_see_parameters = _arguments_in(
    "arguments-see-parameters", lambda f, values, ρ: ρ.extend(f.r.parameters[: len(values)], values)
)
arguments_in_closure = _arguments_in(
    "arguments-in-closure", lambda f, values, ρ: f.r.ρ if isinstance(f.r, Extension) else ρ
)

"""Variants that evaluate too much, in the wrong order, or lose what was done."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce

from denot.semantics.domains import Env, Meaning, Value
from denot.semantics.equations import semantics
from denot.semantics.functions import Arguments, Completion, Part, Semantics, curried, ε
from denot.semantics.state import State
from denot.syntax import tree
from denot.variants import Entry, Key, around, instead_of

Evaluated = tuple[object, State]


def amended(
    inner: Meaning[object], amend: Callable[[object, State, State], Evaluated]
) -> Meaning[object]:
    """`amend` is given the result, the state before and the state after."""

    @curried
    def meaning(ρ: Env, σ: State) -> Evaluated:
        result, after = inner(ρ)(σ)
        return amend(result, σ, after)

    return meaning


def _operands_first(
    equation: Entry, sem: Semantics, e: tree.If | tree.Connective
) -> Meaning[object]:
    """Evaluate every operand, then let the equation choose among the values."""
    names = [tree.Name(tree.Identifier(f"operand {i}")) for i, _ in enumerate(tree.children(e))]
    operands = [sem.E(operand) for operand in tree.children(e) if isinstance(operand, tree.Expr)]
    choice: Meaning[object] = equation(_PLAIN, type(e)(*names))

    @curried
    def meaning(ρ: Env, σ: State) -> Evaluated:
        values = Env()
        for name, operand in zip(names, operands, strict=True):
            v, σ = operand(ρ)(σ)
            values = values.bind(name.name, v)
        return choice(values)(σ)

    return meaning


_PLAIN = semantics()
strict_and_or = around(tree.And, tree.Or)(_operands_first)
strict_if = around(tree.If)(_operands_first)


@around(Part.ARGUMENTS)
def right_to_left(equation: Entry, sem: Semantics, site: tree.CallSite) -> Arguments:
    backwards: Arguments = equation(sem, replace(site, arguments=site.arguments[::-1]))

    def meaning(ρ: Env, σ: State) -> tuple[Sequence[Value], State]:
        values, σ = backwards(ρ, σ)
        return values[::-1], σ

    return meaning


@around(Part.ARGUMENTS)
def argument_effects_lost(equation: Entry, sem: Semantics, site: tree.CallSite) -> object:
    def undone(v: object, before: State, after: State) -> Evaluated:
        made = {a: held for a, held in after.store.items() if a >= before.size}
        return v, State(before.store.update(made), after.size, before.ω)

    return equation(_wrapping(sem, site.arguments, lambda inner: amended(inner, undone)), site)


@instead_of(tree.Set)
def place_before_value(sem: Semantics, s: tree.Set) -> Meaning[Completion]:
    place, value = sem.L(s.place), sem.E(s.value)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Completion, State]:
        a, σ = place(ρ)(σ)
        v, σ = value(ρ)(σ)
        return ε, σ.write(a, v)

    return meaning


@around(tree.Program)
def reversed_output(equation: Entry, sem: Semantics, p: tree.Program) -> Meaning[object]:
    return amended(
        equation(sem, p),
        lambda c, _, σ: (c, reduce(State.echo, σ.output[::-1], replace(σ, ω=None))),
    )


@around(Part.TURN)
def loop_output_lost(equation: Entry, sem: Semantics, s: tree.While) -> Meaning[object]:
    return amended(equation(sem, s), lambda c, before, after: (c, replace(after, ω=before.ω)))


@around(tree.Block)
def return_does_not_leave(equation: Entry, sem: Semantics, block: tree.Block) -> object:
    statements = [c for c in block.commands[:-1] if isinstance(c, tree.Statement)]
    heedless = _wrapping(sem, statements, lambda inner: amended(inner, lambda c, _, σ: (ε, σ)))
    return equation(heedless, block)


def _wrapping(
    sem: Semantics,
    phrases: Sequence[tree.Phrase],
    wrap: Callable[[Meaning[object]], Meaning[object]],
) -> Semantics:
    """`sem`, except that the meanings of these very phrases are wrapped."""
    chosen = set(map(id, phrases))

    def meaning(key: Key, phrase: tree.Phrase) -> Meaning[object]:
        inner: Meaning[object] = sem.equation(key)(phrase)
        return wrap(inner) if id(phrase) in chosen else inner

    return Semantics(lambda key: lambda phrase: meaning(key, phrase))

"""Operators that run premises out of order, or when they should not run."""

from collections.abc import Sequence
from dataclasses import replace

from denot.kernel.variants import Entry, Key
from denot.oracle.mistakes.effects import Evaluated
from denot.oracle.mistakes.mistake import Layer, wrapping
from denot.semantics.domains import Env, Meaning, Value
from denot.semantics.functions import Arguments, Part, Semantics, curried
from denot.semantics.state import State
from denot.syntax import tree


def _taking_first(
    parts: Sequence[tree.Phrase], equation: Entry, sem: Semantics, phrase: tree.Phrase
) -> Meaning[object]:
    """Evaluate `parts` in turn, then let the equation go on with their results."""
    meanings: list[Meaning[object]] = [sem.equation(type(part))(part) for part in parts]

    @curried
    def meaning(ρ: Env, σ: State) -> Evaluated:
        results = {}
        for part, inner in zip(parts, meanings, strict=True):
            results[id(part)], σ = inner(ρ)(σ)

        def known(key: Key, part: tree.Phrase) -> object:
            if id(part) in results:
                return lambda ρ: lambda σ: (results[id(part)], σ)
            return sem.equation(key)(part)

        rest: Meaning[object] = equation(Semantics(lambda k: lambda part: known(k, part)), phrase)
        return rest(ρ)(σ)

    return meaning


@wrapping("eager", layer=Layer.REPLACES)
def eager(equation: Entry, sem: Semantics, e: tree.If | tree.Connective) -> Meaning[object]:
    return _taking_first(tree.children(e), equation, sem, e)


@wrapping("place-first", layer=Layer.REPLACES)
def place_first(equation: Entry, sem: Semantics, s: tree.Set) -> Meaning[object]:
    return _taking_first([s.place], equation, sem, s)


@wrapping("function-last", layer=Layer.REPLACES)
def function_last(equation: Entry, sem: Semantics, e: tree.Application) -> Meaning[object]:
    """The arguments are evaluated ahead, so the equation is given their values as names."""
    names = [tree.Identifier(f"argument {n}") for n, _ in enumerate(e.arguments)]
    arguments = sem.arguments(e)
    rest: Meaning[object] = equation(sem, replace(e, arguments=tuple(map(tree.Name, names))))

    @curried
    def meaning(ρ: Env, σ: State) -> Evaluated:
        values, σ = arguments(ρ, σ)
        return rest(ρ.extend(names, values))(σ)

    return meaning


@wrapping("right-to-left", Part.ARGUMENTS, layer=Layer.REPLACES)
def right_to_left(equation: Entry, sem: Semantics, site: tree.CallSite) -> Arguments:
    backwards: Arguments = equation(sem, replace(site, arguments=site.arguments[::-1]))

    def meaning(ρ: Env, σ: State) -> tuple[Sequence[Value], State]:
        values, σ = backwards(ρ, σ)
        return values[::-1], σ

    return meaning

"""Fᵏ(⊥), from the equations. The φ of inFR(φ) is the functional F."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce

from denot.engine import aps
from denot.engine.settings import Settings
from denot.kernel.fixpoint import unfold
from denot.kernel.variants import Entry, around
from denot.messages.problem import Problem, Refusal, attempt, problem_of
from denot.semantics.domains import FR, Closure, Env, Meaning, Z
from denot.semantics.functions import Semantics, curried
from denot.semantics.state import State
from denot.syntax import tree

# What a function gives for some arguments. None is ⊥.
Cell = int | Problem | None


class _Bottom(Exception):
    """The call needs one more unfolding than it was given."""


class _Answered(Exception):
    """Raised to stop the run as soon as the cell's value is known."""


class NoTable(Exception):
    """The function or the inputs are not of the kind that makes a table."""


def approximation(f: FR, k: int) -> Closure:
    """φᵏ(⊥), where a call would unfold φ(inFR(φ)) without end."""

    def undefined(ρ: Env) -> Callable[[State], tuple[None, State]]:
        raise _Bottom

    return reduce(lambda below, _: f.φ(below), range(k), replace(f.φ.closure, meaning=undefined))


def applied(
    program: tree.Program, d: tree.FunRec, settings: Settings, k: int | None, inputs: Sequence[int]
) -> Cell:
    """Fᵏ(⊥)(inputs), or the function itself if k is None, in the ρ and σ of its definition."""
    answers: list[Cell] = []

    def cutting(equation: Entry, sem: Semantics, definition: tree.FunRec) -> Meaning[Env]:
        defined: Meaning[Env] = equation(sem, definition)

        @curried
        def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
            ρ, σ = defined(ρ)(σ)
            # Until it gives a value or an error, the answer is ⊥.
            answers.append(None)
            if not isinstance(f := ρ[d.name], FR):
                raise NoTable(f"an extension gives `{d.name}` a value that is not an inFR(φ)")
            closure = unfold(f) if k is None else approximation(f, k)
            v, σ = closure.meaning(closure.r([Z(n) for n in inputs], ρ))(σ)
            if not isinstance(v, Z):
                raise NoTable(f"`{d.name}` is ill typed: it does not give an integer or a boolean")
            answers.append(v.n)
            raise _Answered

        return meaning if definition is d else defined

    variant = around(tree.FunRec)(cutting)
    with suppress(_Bottom, _Answered):
        problem = problem_of(attempt(lambda: aps.evaluate(program, settings, variant)))
        if problem and (not answers or problem.kind == "extension"):
            raise Refusal(problem)
        if not answers:
            raise NoTable(f"the run never reaches the definition of `{d.name}`")
        return problem
    return answers[-1]

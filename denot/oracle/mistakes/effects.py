"""Operators that lose what a premise did: its σ, its ω, or its result."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import reduce

from denot.kernel.variants import Entry, Variant, combined
from denot.messages.digits import in_full
from denot.messages.limits import MAX_DIGITS
from denot.messages.problem import Problem, Refusal
from denot.oracle.mistakes.mistake import Marks, Operator, wrapping
from denot.semantics.domains import FALSE, TRUE, B, Env, Meaning
from denot.semantics.functions import Arguments, Part, Semantics, curried, ε
from denot.semantics.state import Output, State
from denot.syntax import tree

Evaluated = tuple[object, State]
# Given a result, the state before and the state after, it gives what is passed on.
Amend = Callable[[object, State, State], Evaluated]


def amending(name: str, amend: Amend) -> Operator:
    def variant(marks: Marks) -> Variant:
        def of_phrase(equation: Entry, sem: Semantics, phrase: tree.Phrase) -> Meaning[object]:
            inner: Meaning[object] = equation(sem, phrase)
            outcomes = [site.outcome for site in marks.sites[id(phrase)] if not is_list(site.role)]

            @curried
            def meaning(ρ: Env, σ: State) -> Evaluated:
                result, after = inner(ρ)(σ)
                applies = any(o is None or result == (TRUE if o else FALSE) for o in outcomes)
                return amend(result, σ, after) if applies else (result, after)

            return meaning

        def of_arguments(equation: Entry, sem: Semantics, site: tree.CallSite) -> object:
            inner: Arguments = equation(sem, site)

            def meaning(ρ: Env, σ: State) -> Evaluated:
                values, after = inner(ρ, σ)
                return amend(values, σ, after)

            return meaning if any(is_list(s.role) for s in marks.sites[id(site)]) else inner

        return combined(marks.around(of_phrase), marks.around(of_arguments, Part.ARGUMENTS))

    return Operator(name, variant)


def is_list(role: str) -> bool:
    """Such a site marks a call, and stands for its arguments taken together."""
    return role.endswith("-arguments")


def unpredictable(phrase: tree.Phrase = tree.VOID) -> Exception:
    """What follows depends on how an implementation lays its values out."""
    message = "the evaluator has no case for this, so what follows cannot be predicted"
    span = None if phrase is tree.VOID else phrase.span
    return Refusal(Problem("runtime-error", "stuck", message, span))


def _writes_undone(result: object, before: State, after: State) -> Evaluated:
    _cells_freed(result, before, after)
    store = before.store
    for a, held in after.store.items():
        store = store.set(a, held) if a >= before.size else store
    return result, replace(after, store=store)


def _cells_freed(result: object, before: State, after: State) -> Evaluated:
    values = result if isinstance(result, list | tuple) else [result]
    if any(isinstance(v, B) and v.a >= before.size for v in values):
        raise unpredictable()
    return result, after


store_dropped = amending("store-dropped", _writes_undone)
cells_dropped = amending("cells-dropped", _cells_freed)
output_dropped = amending("output-dropped", lambda c, before, σ: (c, replace(σ, ω=before.ω)))
result_dropped = amending("result-dropped", lambda c, before, σ: (ε, σ))
output_reversed = amending(
    "output-reversed", lambda c, _, σ: (c, reduce(State.echo, σ.output[::-1], replace(σ, ω=None)))
)
last_echo_only = amending(
    "last-echo-only", lambda c, _, σ: (c, replace(σ, ω=σ.ω and Output(σ.ω.n, None)))
)


def _run_together(result: object, before: State, after: State) -> Evaluated:
    """A minus sign still parts two numbers."""
    numbers = re.findall(r"-?\d+", "".join(map(in_full, after.output)))
    if any(len(digits) > MAX_DIGITS for digits in numbers):
        raise unpredictable()
    return result, reduce(State.echo, map(int, numbers), replace(after, ω=None))


run_together = amending("run-together", _run_together)


@wrapping("evaluated-twice")
def evaluated_twice(equation: Entry, sem: Semantics, e: tree.Expr) -> Meaning[object]:
    inner: Meaning[object] = equation(sem, e)
    return lambda ρ: lambda σ: inner(ρ)(inner(ρ)(σ)[1])

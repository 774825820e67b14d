"""Closures as the equations write them, with their λ: inF(e, λv. ρ[x = v]) and inFR(φ)."""

from collections.abc import Collection
from itertools import count

from denot.engine.outcome import Rows
from denot.semantics.domains import Closure, RecursiveClosure
from denot.teaching.notation.formulary import Notation, captured, plain_closure

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


class LambdaNotation(Notation):
    def __init__(self) -> None:
        super().__init__()
        self._functions: dict[tuple[str, int], tuple[str, str]] = {}
        self._counts = {"φ": count(1), "F": count(1)}

    def closure(self, v: Closure | RecursiveClosure) -> str:
        if isinstance(v, RecursiveClosure):
            return f"in{type(v).__name__}({self.φ(v)[0]})"
        return self.closure_with(v, self.r(v))

    def closure_with(self, v: Closure | RecursiveClosure, r: str) -> str:
        closure = plain_closure(v)
        return f"in{type(closure).__name__}({self.body(closure)}, {r})"

    def r(self, v: Closure | RecursiveClosure, itself: str = "") -> str:
        """λv. ρ[x = v], or the parameters alone in a closure that keeps no ρ."""
        xs = plain_closure(v).r.parameters
        own_name = f"[{v.φ.x} = {itself}]" if isinstance(v, RecursiveClosure) else ""
        if not (ρ := captured(v)):
            return f"({'; '.join(xs)}){own_name}"
        letter = _unused("vwu", xs)
        vs = [letter + subscript(i) for i in range(1, len(xs) + 1)] if len(xs) > 1 else [letter]
        bindings = "; ".join(map("{} = {}".format, xs, vs))
        return f"λ{''.join(vs)}. {self.environment(ρ)}[{bindings}]{own_name}"

    def φ(self, v: RecursiveClosure) -> tuple[str, str]:
        """Its name and its definition."""
        f = _unused("fgh", [v.φ.x, *v.φ.closure.r.parameters])
        return self.function("φ", v, f"λ{f}. {self.closure_with(v, self.r(v, f))}")

    def function(self, letter: str, thing: object, definition: str) -> tuple[str, str]:
        """Name a function. The first is `letter`, as in the notes, and later ones add a number."""
        if (letter, id(thing)) not in self._functions:
            number = next(self._counts[letter])
            name = letter + (subscript(number) if number > 1 else "")
            self._functions[letter, id(thing)] = name, definition
        return self._functions[letter, id(thing)]

    def legend(self) -> Rows:
        return (*super().legend(), *self._functions.values())

    def flat_legend(self, most: int | None) -> Rows:
        return (*super().flat_legend(most), *self._functions.values())


def _unused(letters: str, names: Collection[str]) -> str:
    return next((letter for letter in letters if letter not in names), f"{letters[0]}′")

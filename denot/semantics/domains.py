"""The semantic domains.

V   = Z ⊕ F ⊕ FR          values
F   = Expr × (V* → Env)   closures
FR  = V → F               recursive closures
Env = ident → V           environments (the notes' E)
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields
from types import FunctionType
from typing import TYPE_CHECKING, TypeVar

from denot.kernel.maps import Map
from denot.messages.digits import in_full
from denot.syntax.tree import Block, Expr

if TYPE_CHECKING:
    from denot.semantics.state import State

Result = TypeVar("Result")
Meaning = Callable[["Env"], Callable[["State"], tuple[Result, "State"]]]


@dataclass(frozen=True, slots=True, repr=False)
class Z:
    """inZ(n). The booleans are inZ(1) and inZ(0)."""

    n: int

    def __repr__(self) -> str:
        return f"Z(n={in_full(self.n)})"


TRUE, FALSE = Z(1), Z(0)
NOT_VALUES = {int, bool, float, str, list, tuple, dict, FunctionType}


def not_a_value(v: object) -> TypeError:
    example = f"Z({int(v)})" if isinstance(v, int) else "Z(1) or F(e, r)"
    return TypeError(f"expected a value of V, such as {example}, found a Python {type(v).__name__}")


@dataclass(frozen=True, slots=True, repr=False)
class Env:
    """ρ. `ρ[x]` is the notes' ρ(x)."""

    bindings: Map[str, "Value"] = field(default_factory=Map)

    def __getitem__(self, x: str) -> "Value":
        return self.bindings[x]

    def __contains__(self, x: str) -> bool:
        return x in self.bindings

    def __iter__(self) -> Iterator[str]:
        return iter(self.bindings)

    def bind(self, x: str, v: "Value") -> "Env":
        """ρ[x = v]"""
        if type(v) in NOT_VALUES:
            raise not_a_value(v)
        return Env(self.bindings.set(x, v))

    def extend(self, xs: Sequence[str], vs: Sequence["Value"]) -> "Env":
        """ρ[x₁ = v₁; …; xₙ = vₙ]"""
        bindings = self.bindings
        for i, x in enumerate(xs):
            bindings = bindings.set(x, vs[i])
        return Env(bindings)

    def __repr__(self) -> str:
        # Only names: each closure holds the earlier ones, so printing values is exponential.
        return f"<Env of {', '.join(sorted(self.bindings))}>"


@dataclass(frozen=True, slots=True)
class Extension:
    """r = λv₁…vₙ. ρ[x₁ = v₁; …; xₙ = vₙ]. It is offered the caller's environment and ignores it."""

    parameters: tuple[str, ...]
    ρ: Env

    def __call__(self, values: Sequence["Value"], caller: Env | None = None) -> Env:
        return self.ρ.extend(self.parameters, values)


@dataclass(frozen=True, slots=True)
class DynamicExtension:
    """The r of dynamic binding: it holds no ρ, and extends the caller's."""

    parameters: tuple[str, ...]

    def __call__(self, values: Sequence["Value"], caller: Env) -> Env:
        return caller.extend(self.parameters, values)


@dataclass(frozen=True, slots=True)
class RecursiveExtension:
    """λv₁…vₙ. r(v₁, …, vₙ)[x = f]"""

    r: "AnyExtension"
    x: str
    f: "Value"

    @property
    def parameters(self) -> tuple[str, ...]:
        return self.r.parameters

    def __call__(self, values: Sequence["Value"], caller: Env) -> Env:
        return self.r(values, caller).bind(self.x, self.f)


@dataclass(frozen=True, slots=True)
class WrittenExtension:
    """An r that is written in Python: `lambda v1, v2: …`, or a function of the list of values."""

    r: Callable[..., Env]
    parameters: tuple[str, ...] = ()

    def __call__(self, values: Sequence["Value"], caller: Env | None = None) -> Env:
        with suppress(TypeError):
            return self.r(*values)
        return self.r(values)


AnyExtension = Extension | DynamicExtension | RecursiveExtension | WrittenExtension


@dataclass(frozen=True, slots=True, init=False)
class Closure:
    """A body, and the r that makes its environment. `meaning` is the body's, worked out once."""

    body: Expr | Block
    r: AnyExtension
    meaning: "Meaning[Value | None]" = field(compare=False, repr=False)

    def __init__(
        self,
        body: Expr | Block,
        r: AnyExtension | Callable[..., Env],
        meaning: "Meaning[Value | None] | None" = None,
    ) -> None:
        """`meaning` is the meaning of the body. If it is omitted, as in inF(e, r), it is E⟦e⟧."""
        if meaning is None:
            from denot.semantics.library import standard_meaning

            meaning = standard_meaning(body)
            r = r if isinstance(r, AnyExtension) else WrittenExtension(r)
        _set(self, "body", body)
        _set(self, "r", r)
        _set(self, "meaning", meaning)


_set = object.__setattr__


@dataclass(frozen=True, slots=True)
class Phi:
    """φ = λf. inF(e, λv₁…vₙ. r(v₁, …, vₙ)[x = f]), where `closure` is inF(e, r)."""

    x: str
    closure: Closure

    def __call__(self, f: "Value") -> Closure:
        plain = self.closure
        return type(plain)(plain.body, RecursiveExtension(plain.r, self.x, f), plain.meaning)


@dataclass(frozen=True, slots=True)
class RecursiveClosure:
    """A closure that waits to be given itself."""

    φ: Phi


class F(Closure):
    """inF(e, r)"""

    __slots__ = ()


class FR(RecursiveClosure):
    """inFR(φ)"""

    __slots__ = ()


# The later levels add four summands to V.


class P(Closure):
    """inP(b, r): a closure whose body is a block."""

    __slots__ = ()


class PR(RecursiveClosure):
    """inPR(φ), where φ gives an inP."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class A:
    """inA(a): the address of a cell."""

    a: int


@dataclass(frozen=True, slots=True)
class B:
    """inB(a, n): a vector, which is the n cells from address a."""

    a: int
    n: int


@dataclass(frozen=True)
class Summand:
    """The base class of a kind of value that an extension adds. Its fields hold the parts."""

    def written(self, value: Callable[["Value"], str]) -> list[str]:
        """Each part as text. `value` writes those that are values."""
        parts = [getattr(self, each.name) for each in fields(self)]
        return [value(part) if isinstance(part, Value) else str(part) for part in parts]


Value = Z | Closure | RecursiveClosure | A | B | Summand
V = Value

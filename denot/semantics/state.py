"""σ: what a run changes. APS0 has only the output ω; the store comes with APS1."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from denot.kernel.maps import Map
from denot.messages.digits import in_full
from denot.messages.limits import MAX_CELLS
from denot.messages.problem import Refusal, limit
from denot.messages.source import Span
from denot.semantics.domains import Value


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Output:
    """n · ω: the newest integer, then the older output. None is the empty output."""

    n: int
    older: "Output | None"

    # The methods that a dataclass generates would recurse once for each integer.
    def __eq__(self, other: object) -> bool:
        ω: Output | None = self
        while ω is not other:
            if ω is None or not isinstance(other, Output) or ω.n != other.n:
                return False
            ω, other = ω.older, other.older
        return True

    def __hash__(self) -> int:
        return hash(in_order(self))

    def __repr__(self) -> str:
        return f"<Output {in_full(in_order(self))}>"


def newest_first(ω: Output | None) -> Iterator[int]:
    while ω:
        yield ω.n
        ω = ω.older


def added_since(earlier: Output | None, ω: Output | None) -> list[int]:
    """The integers that ω has and `earlier` does not, oldest first."""
    if ω is earlier or (ω and ω.older is earlier):
        return [ω.n] if ω and ω is not earlier else []
    shared, added = set(), []
    while earlier:
        shared.add(id(earlier))
        earlier = earlier.older
    while ω and id(ω) not in shared:
        added.append(ω.n)
        ω = ω.older
    return added[::-1]


def in_order(ω: Output | None) -> tuple[int, ...]:
    return tuple(newest_first(ω))[::-1]


@dataclass(frozen=True, slots=True)
class State:
    """The addresses below `size` are in use. Those that `store` lacks were never set."""

    store: Map[int, Value] = field(default_factory=Map)
    size: int = 0
    ω: Output | None = None

    @property
    def output(self) -> tuple[int, ...]:
        """ω, oldest first."""
        return in_order(self.ω)

    def echo(self, n: int) -> "State":
        """ω becomes n · ω."""
        return State(self.store, self.size, Output(n, self.ω))

    def allocate(self, n: int, span: Span | None = None) -> tuple[int, "State"]:
        """The first of n fresh addresses."""
        if self.size + n > MAX_CELLS:
            raise store_full(span)
        return self.size, State(self.store, self.size + n, self.ω)

    def write(self, a: int, v: Value) -> "State":
        """σ[a := v]"""
        return State(self.store.set(a, v), self.size, self.ω)


def store_full(span: Span | None) -> Refusal:
    hint = "a cell is never freed: reuse vectors, and move `VAR` out of loops"
    return limit("store", f"the store would hold more than {MAX_CELLS:,} cells", span, hint)


σ0 = State()

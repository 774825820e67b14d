"""Which cells of a store a run can still reach: what a garbage collector would keep."""

from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass

from denot.kernel.judgement import Judgement
from denot.kernel.maps import Map
from denot.semantics.domains import A, B, Closure, RecursiveClosure, Value
from denot.semantics.state import State
from denot.syntax import tree
from denot.teaching.notation.formulary import captured, contents
from denot.teaching.notation.history import TracedEnv


def held_around(root: Judgement, target: Judgement) -> Iterator[object]:
    """The roots held by the phrases around `target`: their ρ, and their results so far."""
    parents = {premise: judgement for judgement in root.walk() for premise in judgement.premises}
    while parent := parents.get(target):
        # A sequence has no more use for the ρ in which an earlier command ran.
        if isinstance(parent.phrase, tree.Command | tree.Expr | tree.Place):
            yield parent.context
            yield from (p.result for p in parent.premises[: parent.premises.index(target)])
        target = parent


def _reachable(σ: State, roots: list[object]) -> set[int]:
    cells: set[int] = set()
    seen, pending = set(), list(roots)
    while pending:
        if id(thing := pending.pop()) in seen:
            continue
        seen.add(id(thing))
        if isinstance(thing, A | B):
            own = range(thing.a, thing.a + (thing.n if isinstance(thing, B) else 1))
            cells.update(own)
            pending += [σ.store[a] for a in own if a in σ.store]
        elif isinstance(thing, TracedEnv):
            pending += [binding.value for binding in thing.visible()]
        elif isinstance(thing, Closure | RecursiveClosure):
            pending.append(captured(thing))
        elif isinstance(thing, tuple):
            pending += thing
        elif is_dataclass(thing):
            # A value that an extension adds, such as a pair.
            pending += [getattr(thing, field.name) for field in fields(thing)]
    return cells


def reachable_cells(
    σ: State, roots: list[object], written: Callable[[Value], str]
) -> list[tuple[str, str]]:
    """The entries of σ, as `contents` gives them, without the cells that no root leads to."""
    gone = A(-1)
    marks = dict.fromkeys(set(range(σ.size)) - _reachable(σ, roots), gone)
    marked = State(Map({**σ.store, **marks}), σ.size)
    return [cell for cell in contents(marked, lambda v: "" if v is gone else written(v)) if cell[1]]

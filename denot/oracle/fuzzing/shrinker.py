"""Make a failing case small, keeping it within bounds and failing."""

from collections.abc import Callable

from denot.oracle.fuzzing.generator import Bounds
from denot.oracle.fuzzing.reductions import Reductions
from denot.oracle.suite.case import Case
from denot.syntax import tree
from denot.syntax.printer import show


def shrink(case: Case, bounds: Bounds, still_fails: Callable[[Case], bool]) -> Case:
    """Take the first smaller program that still fails, again and again, until none does."""
    tried, is_shrinking = {case.text}, True
    while is_shrinking:
        reductions, index, is_shrinking = Reductions(case.program), 0, False
        while index < len(reductions.nodes):
            if smaller := _first(reductions, index, case, bounds, still_fails, tried):
                case, reductions, is_shrinking = smaller, Reductions(smaller.program), True
            else:
                index += 1
    return case


def _first(
    reductions: Reductions,
    index: int,
    case: Case,
    bounds: Bounds,
    still_fails: Callable[[Case], bool],
    tried: set[str],
) -> Case | None:
    size = _size(case.program)
    for program in reductions.at(reductions.nodes[index]):
        if _size(program) < size and (text := show(program)) not in tried:
            tried.add(text)
            if (smaller := bounds.case(program)) and still_fails(smaller):
                return smaller
    return None


def _size(program: tree.Program) -> tuple[int, int, int]:
    """Fewer nodes, then fewer names, then smaller numbers."""
    nodes = list(tree.walk(program))
    recursive = sum(isinstance(node, tree.Routine) and node.recursive for node in nodes)
    names = sum(isinstance(n, tree.Name) and n.name not in ("true", "false") for n in nodes)
    numbers = [node.value for node in nodes if isinstance(node, tree.Number)]
    return len(nodes) + recursive, names, sum(2 * abs(n) + (n < 0) for n in numbers)

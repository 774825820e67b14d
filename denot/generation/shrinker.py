"""Reduce a failing test case to a small one."""

from collections.abc import Callable, Iterable, Iterator
from typing import Protocol, TypeVar

from denot.generation.reductions import Reductions
from denot.syntax import tree
from denot.syntax.printer import show


class Sample(Protocol):
    @property
    def text(self) -> str: ...

    @property
    def program(self) -> tree.Program: ...


Case = TypeVar("Case", bound=Sample)


def shrink(case: Case, first_failing: Callable[[Iterable[tree.Program]], Case | None]) -> Case:
    """Take the first smaller program that still fails, again and again, until none does."""
    tried, start = {case.text}, 0

    def smaller(program: tree.Program) -> Iterator[tree.Program]:
        # Resume at the node that was last reduced: those before it have just been tried.
        nonlocal start
        reductions, size = Reductions(program), _size(program)
        count = len(reductions.nodes)
        for index in range(start, start + count):
            start = index % count
            for reduced in reductions.at(reductions.nodes[start]):
                if _size(reduced) < size and (text := show(reduced)) not in tried:
                    tried.add(text)
                    yield reduced

    while found := first_failing(smaller(case.program)):
        case = found
    return case


def _size(program: tree.Program) -> tuple[int, int, int]:
    """A program is smaller if it has fewer nodes, then fewer names, then smaller numbers."""
    nodes = list(tree.walk(program))
    recursive = sum(isinstance(node, tree.Routine) and node.recursive for node in nodes)
    names = sum(isinstance(n, tree.Name) and n.name not in ("true", "false") for n in nodes)
    numbers = [node.value for node in nodes if isinstance(node, tree.Number)]
    return len(nodes) + recursive, names, sum(2 * abs(n) + (n < 0) for n in numbers)

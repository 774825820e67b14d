"""Make a case of any program: the equations give its expectation, and say what it rests on."""

from dataclasses import dataclass

from denot.engine import aps
from denot.engine.settings import Settings
from denot.messages.problem import attempt, problem_of
from denot.oracle.implementation.behaviour import ACCEPTED, ERROR, REFUSED, Behaviour, Stage
from denot.oracle.mistakes.primitives import with_primitive
from denot.oracle.suite.case import SMALL_BUDGET, Case
from denot.semantics.primitives import binary, π2
from denot.syntax import tree
from denot.syntax.levels import constructs, level_of
from denot.syntax.printer import show
from denot.syntax.scopes import BOOLEANS, PRIMITIVES, Scopes
from denot.typecheck.rules import type_error
from denot.variants import Variant, combined

INTEGER_BOUND = 2**31
OWN_PROGRAM_STEPS = 300_000


@dataclass
class _Arithmetic:
    """Watches the operands of a run."""

    is_large: bool = False
    rounds_a_negative: bool = False

    def watcher(self) -> Variant:
        return combined(*[self._watching(name) for name in ("add", "sub", "mul", "div")])

    def _watching(self, name: str) -> Variant:
        def π(n1: int, n2: int) -> int:
            n = π2[name](n1, n2)
            self.is_large |= abs(n) >= INTEGER_BOUND
            self.rounds_a_negative |= name == "div" and min(n1, n2) < 0 and n * n2 != n1
            return n

        return with_primitive(name, binary(name, π))


def case_of(
    program: tree.Program, stage: Stage, name: str = "generated", is_small: bool = True
) -> Case | None:
    """None if there is nothing to expect: the program cannot run, or does not end soon.

    A small program also keeps its integers within 32 bits.
    """
    strict = _uses_primitives_as_names(program)
    max_steps = SMALL_BUDGET if is_small else OWN_PROGRAM_STEPS
    is_typed = not type_error(program)
    if stage == "check":
        expected = ACCEPTED if is_typed else REFUSED
    elif not is_typed:
        return None
    else:
        arithmetic, settings = _Arithmetic(), Settings(level="aps3", max_steps=max_steps)
        ran = attempt(lambda: aps.evaluate(program, settings, arithmetic.watcher()))
        error = problem_of(ran)
        if (error and error.status == "limit") or (is_small and arithmetic.is_large):
            return None
        expected = ERROR if error else Behaviour("output", ran.unwrap().output)
        strict |= arithmetic.rounds_a_negative
        strict |= bool(error and error.kind in ("uninitialised", "out-of-bounds"))
    level = level_of(program)
    if level == "aps1" and any(found.level == "aps1-2017" for found in constructs(program)):
        level = "aps1-2017"
    return Case(
        name, level, show(program), expected, (), strict, max_steps=max_steps, parsed=program
    )


def _uses_primitives_as_names(program: tree.Program) -> bool:
    """Whether a primitive is bound again, or stands anywhere but first in an application."""
    scopes, nodes = Scopes(program), list(tree.walk(program))
    applied = {id(node.function) for node in nodes if isinstance(node, tree.Application)}
    return any(
        node.name in PRIMITIVES
        if isinstance(node, tree.Definition | tree.Parameter)
        else scopes.primitive(node) not in (None, *BOOLEANS) and id(node) not in applied
        for node in nodes
    )

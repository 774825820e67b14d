"""Variants that watch a run from outside the equations: its limits, and its output."""

from collections.abc import Callable, Sequence

from denot.engine.exhaustion import out_of_memory, out_of_stack, out_of_steps, too_deep
from denot.kernel.room import has_spare_memory, on_trial
from denot.kernel.variants import Entry, Table, Variant, around, combined
from denot.messages.problem import Refusal
from denot.messages.source import Span
from denot.semantics.domains import Closure, Env, Meaning, Value
from denot.semantics.equations import EQUATIONS
from denot.semantics.functions import Completion, Enter, Part, Semantics, curried
from denot.semantics.state import Output, State, added_since
from denot.syntax import tree
from denot.syntax.printer import brief

Ended = tuple[Completion, State]
_CALLS_BETWEEN_MEMORY_CHECKS = 128


def depth_limit(max_depth: int) -> Variant:
    """Allow `max_depth` nested calls, and add the calls in progress to each error."""
    depth, next_check = 0, min(_CALLS_BETWEEN_MEMORY_CHECKS, max_depth)

    def go_deeper(site: tree.CallSite) -> None:
        nonlocal next_check
        if depth >= max_depth:
            raise too_deep(max_depth, brief(site.function), site.span)
        if not has_spare_memory(depth):
            raise out_of_memory(depth, brief(site.function), site.span)
        next_check = min(depth + _CALLS_BETWEEN_MEMORY_CHECKS, max_depth)

    @around(Part.ENTER)
    def counting(equation: Entry, sem: Semantics, site: tree.CallSite) -> Enter:
        enter: Enter = equation(sem, site)

        def run(f: Closure, values: Sequence[Value], ρ: Env, σ: State) -> Ended:
            nonlocal depth
            if depth >= next_check:
                go_deeper(site)
            depth += 1
            try:
                return enter(f, values, ρ, σ)
            except Refusal as refusal:
                refusal.calls.append(site.span)
                # A traceback would keep every frame of a deep recursion alive.
                refusal.__traceback__ = None
                raise
            except RecursionError:
                if on_trial():
                    raise
                raise out_of_stack(brief(site.function), site.span) from None
            except (KeyboardInterrupt, MemoryError, SystemError) as interruption:
                interruption.__traceback__ = None
                raise
            finally:
                depth -= 1

        return run

    return counting


def step_limit(max_steps: int | None, steps: Sequence[Part] = (Part.ENTER, Part.TURN)) -> Variant:
    """Allow `max_steps` steps in all. Make one for each run. In APS a step is a call or a turn."""
    if max_steps is None:
        return combined()
    taken = 0

    def step(span: Span) -> None:
        nonlocal taken
        if taken >= max_steps:
            raise out_of_steps(max_steps, span)
        taken += 1

    @around(Part.ENTER)
    def calls(equation: Entry, sem: Semantics, site: tree.CallSite) -> Enter:
        enter: Enter = equation(sem, site)

        def run(f: Closure, values: Sequence[Value], ρ: Env, σ: State) -> Ended:
            step(site.span)
            return enter(f, values, ρ, σ)

        return run

    @around(Part.TURN)
    def turns(equation: Entry, sem: Semantics, loop: tree.While) -> Meaning[Completion]:
        turn: Meaning[Completion] = equation(sem, loop)

        @curried
        def meaning(ρ: Env, σ: State) -> Ended:
            step(loop.span)
            return turn(ρ)(σ)

        return meaning

    return combined(*[{Part.ENTER: calls, Part.TURN: turns}[part] for part in steps])


def echoing(emit: Callable[[int], None]) -> Variant:
    """Report each integer when it is added to ω, by ECHO or by the construct of an extension."""
    heard: Output | None = None

    def watched(equation: Entry, sem: Semantics, phrase: tree.Phrase) -> Meaning[object]:
        inner: Meaning[object] = equation(sem, phrase)

        @curried
        def meaning(ρ: Env, σ: State) -> tuple[object, State]:
            nonlocal heard
            result, σ = inner(ρ)(σ)
            for n in added_since(heard, σ.ω):
                emit(n)
            heard = σ.ω
            return result, σ

        return meaning

    def variant(table: Table) -> Table:
        added = [key for key in table if isinstance(key, type) and key not in EQUATIONS]
        return around(tree.Echo, *added)(watched)(table)

    return variant

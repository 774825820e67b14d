"""An APS program under static and under dynamic binding."""

from dataclasses import replace
from functools import partial

from denot.engine import aps
from denot.engine.outcome import Rows
from denot.engine.settings import BINDINGS, Settings
from denot.messages.limits import MAX_CELLS
from denot.messages.source import Source
from denot.semantics.domains import A, B, Z
from denot.syntax.tree import Program
from denot.teaching.comparison.events import Event, Watch
from denot.teaching.comparison.page import Replay
from denot.teaching.comparison.parting import calculations
from denot.teaching.comparison.result import Comparison
from denot.teaching.comparison.sides import (
    BINDING_SIDES,
    Divergence,
    Reached,
    Side,
    first_difference,
    same_ending,
)
from denot.teaching.comparison.stepper import steps_of
from denot.teaching.notation.formulary import CELLS_SHOWN, plainly


def compare_bindings(program: Program, settings: Settings) -> Comparison:
    watches = _watches(program, settings)
    static, dynamic = (
        Side(key, title, watch.run(), _variables(watch, CELLS_SHOWN))
        for (key, title), watch in zip(BINDING_SIDES.items(), watches, strict=True)
    )
    index, divergence = first_difference(watches[0].numbers, watches[1].numbers), None
    same = same_ending(static.outcome, dynamic.outcome)
    if index is not None:
        events = [watch.replay({index})[index] for watch in watches]
        divergence = Divergence(events[0].phrase.span, *map(_reached, events))
        same = same and _variables(watches[0], MAX_CELLS) == _variables(watches[1], MAX_CELLS)
    source = program.span.source
    replay = partial(_replay, source, settings, index)
    return Comparison(same, divergence, (static, dynamic), source, replay)


def _watches(program: Program, settings: Settings) -> list[Watch]:
    return [Watch(program, replace(settings, binding=binding)) for binding in BINDINGS]


def _replay(source: Source, settings: Settings, divergence: int | None) -> Replay:
    """From the text again: a comparison keeps no tree and no run, so that it can be pickled."""
    program = aps.parse(source, settings)
    watches = _watches(program, settings)
    steps = steps_of(watches, [watch.run() for watch in watches], divergence)
    return Replay(steps, [] if divergence is None else calculations(program, settings, divergence))


def _variables(watch: Watch, cells: int) -> Rows:
    data = [binding for binding in watch.top.ρ.visible() if isinstance(binding.value, Z | A | B)]
    return tuple((str(x.name), plainly(x.value, watch.top.σ, cells)) for x in data)


def _reached(event: Event) -> Reached | None:
    binding = event.binding
    return Reached(binding.span, plainly(binding.value, event.σ)) if binding else None

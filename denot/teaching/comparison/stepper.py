"""The steps of the page: for each, what both runs are doing and what they can see."""

from collections.abc import Sequence
from itertools import islice, zip_longest
from typing import TypedDict

from denot.engine.outcome import Outcome
from denot.messages.render import TITLES
from denot.messages.source import Span
from denot.messages.words import short_number, shortened
from denot.semantics.domains import A, Closure, RecursiveClosure
from denot.semantics.primitives import Primitive
from denot.semantics.state import State, newest_first
from denot.syntax import tree
from denot.syntax.printer import brief
from denot.teaching.comparison.events import Event, Watch
from denot.teaching.notation.formulary import captured, plain_closure, plainly
from denot.teaching.notation.history import Binding, TracedEnv

# A run of more events keeps its start, and this many on each side of the divergence.
WHOLE_RUN, WINDOW = 900, 300
BINDINGS_SHOWN, CAPTURED_SHOWN, OUTPUT_SHOWN = 12, 6, 20


class Row(TypedDict):
    name: str
    value: str
    note: str
    hidden: bool
    reached: bool


class View(TypedDict):
    """One side of one step. `phrase` and `binder` are offsets in the source."""

    caption: str
    phrase: tuple[int, int] | None
    binder: tuple[int, int] | None
    rows: list[Row]
    more: bool
    output: str


class Step(TypedDict):
    views: list[View]
    diverges: bool
    after_cut: bool


def steps_of(
    watches: Sequence[Watch], outcomes: Sequence[Outcome], divergence: int | None
) -> list[Step]:
    longest = max(len(watch.numbers) for watch in watches)
    wanted = set(range(longest if longest <= WHOLE_RUN else WINDOW))
    if divergence is not None:
        wanted |= set(range(max(divergence - WINDOW, 0), divergence + WINDOW))
    # Looking up a primitive teaches nothing, unless the other run finds something else.
    runs = [
        [
            (i, event)
            for i, event in watch.replay(wanted).items()
            if watch.numbers[i] or i == divergence
        ]
        for watch in watches
    ]
    endings = [_ending(watch, outcome) for watch, outcome in zip(watches, outcomes, strict=True)]
    is_cut = [len(watch.numbers) - 1 not in wanted for watch in watches]
    steps, previous = [], -1
    for pair in zip_longest(*runs):
        if any(cut and not kept for cut, kept in zip(is_cut, pair, strict=True)):
            break
        index = next(kept[0] for kept in pair if kept)
        views = [_view(kept[1]) if kept else end for kept, end in zip(pair, endings, strict=True)]
        skips = not wanted.issuperset(range(previous + 1, index))
        steps.append(Step(views=views, diverges=index == divergence, after_cut=skips))
        previous = index
    return [*steps, Step(views=endings, diverges=False, after_cut=any(is_cut))]


def _view(event: Event) -> View:
    binding, name = event.binding, event.name
    if not name:
        caption = f"Run {brief(event.phrase, 44)}"
    elif binding:
        where = f"line {binding.span.line}" if binding.span else "a primitive"
        caption = f"Look up {name}: {shortened(plainly(binding.value, event.σ), 36)} ({where})"
    else:
        caption = f"Look up {name}: it has no binding"
    return _showing(caption, event.phrase.span, event.ρ, event.σ, binding)


def _ending(watch: Watch, outcome: Outcome) -> View:
    error = outcome.error
    caption = f"Stopped, {TITLES[error.status]}: {error.message}" if error else "Finished"
    view = _showing(caption, error.span if error else None, watch.top.ρ, watch.top.σ, None)
    view["output"] = _output(outcome.output[: -OUTPUT_SHOWN - 2 : -1])
    return view


def _showing(
    caption: str, span: Span | None, ρ: TracedEnv, σ: State, reached: Binding | None
) -> View:
    newest = list(islice(ρ.newest_first(), BINDINGS_SHOWN + 1))
    bindings = newest[:BINDINGS_SHOWN]
    if reached and reached not in bindings:
        bindings.append(reached)
    return View(
        caption=caption,
        phrase=_offsets(span),
        binder=_offsets(reached.span if reached else None),
        rows=[_row(binding, ρ, σ, binding is reached) for binding in reversed(bindings)],
        more=len(newest) > BINDINGS_SHOWN,
        output=_output(list(islice(newest_first(σ.ω), OUTPUT_SHOWN + 1))),
    )


def _row(binding: Binding, ρ: TracedEnv, σ: State, is_reached: bool) -> Row:
    v, note = binding.value, ""
    if isinstance(v, A):
        note = f"variable, at a{v.a}"
    elif isinstance(v, Closure | RecursiveClosure):
        note = _captures(v, σ)
    value = shortened(plainly(v, σ))
    return Row(
        name=binding.name, value=value, note=note, hidden=ρ.is_hidden(binding), reached=is_reached
    )


def _captures(closure: Closure | RecursiveClosure, σ: State) -> str:
    body, ρ = plain_closure(closure).body, captured(closure)
    if isinstance(body, Primitive):
        return ""
    kept = ρ.visible() if ρ else []
    used = {node.name for node in tree.walk(body) if isinstance(node, tree.Name | tree.Variable)}
    kept.sort(key=lambda binding: binding.name not in used)
    shown = [f"{x.name} = {shortened(plainly(x.value, σ), 20)}" for x in kept[:CAPTURED_SHOWN]]
    nothing = "only the primitives" if ρ else "nothing"
    return "captured " + (", ".join(shown + ["…"] * (len(kept) > len(shown))) or nothing)


def _offsets(span: Span | None) -> tuple[int, int] | None:
    return (span.start, span.end) if span else None


def _output(newest: Sequence[int]) -> str:
    shown = [short_number(n) for n in reversed(newest[:OUTPUT_SHOWN])]
    return " ".join(["…"] * (len(newest) > OUTPUT_SHOWN) + shown)

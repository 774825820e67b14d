"""The steps of the page: for each, what both runs are doing and what they can see."""

from collections.abc import Sequence
from itertools import islice, zip_longest
from typing import TypedDict

from denot.messages.render import TITLES
from denot.messages.source import Span
from denot.messages.words import short_number, shortened
from denot.semantics.call_by_name import is_delayed
from denot.semantics.domains import A, Closure, DynamicExtension, RecursiveClosure
from denot.semantics.state import State, newest_first
from denot.syntax import tree
from denot.syntax.printer import brief
from denot.teaching.comparison.aps import ApsWatch, binding_of, name_looked_up, with_history
from denot.teaching.comparison.events import Event, RuleWatch, Watch
from denot.teaching.notation.formulary import captured, plain_closure, plainly
from denot.teaching.notation.history import Binding, TracedEnv

# A longer run is cut to its start, and to a window on each side of the divergence.
WHOLE_RUN, WINDOW = 900, 300
# When every event is compared, about one in this many is shown.
EVENTS_PER_STEP = 2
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


def steps_of(watches: Sequence[Watch], divergence: int | None) -> list[Step]:
    longest = max(len(watch.marks) for watch in watches)
    scale = EVENTS_PER_STEP if isinstance(watches[0], RuleWatch) else 1
    window = WINDOW * scale
    wanted = set(range(longest if longest <= WHOLE_RUN * scale else window))
    if divergence is not None:
        wanted |= set(range(max(divergence - window, 0), divergence + window))
    events = [watch.replay(wanted) for watch in watches]
    alike = longest if divergence is None else divergence

    def is_step(index: int, event: Event) -> bool:
        return index == alike or _is_shown(events[0][index] if index < alike else event)

    runs = [[(i, e) for i, e in kept.items() if is_step(i, e)] for kept in events]
    endings = [_ending(watch) for watch in watches]
    is_cut = [len(watch.marks) - 1 not in wanted for watch in watches]
    steps, previous = [], -1
    for pair in zip_longest(*runs):
        if any(cut and not kept for cut, kept in zip(is_cut, pair, strict=True)):
            break
        index = next(kept[0] for kept in pair if kept)
        sides = zip(watches, pair, endings, strict=True)
        views = [_view(watch, kept[1]) if kept else end for watch, kept, end in sides]
        skips = not wanted.issuperset(range(previous + 1, index))
        steps.append(Step(views=views, diverges=index == divergence, after_cut=skips))
        previous = index
    return [*steps, Step(views=endings, diverges=divergence == longest, after_cut=any(is_cut))]


def _is_shown(event: Event) -> bool:
    """Numbers, primitives and the ends of commands teach nothing, unless the runs diverge there."""
    phrase, binding = event.judgement.phrase, binding_of(event.judgement)
    is_primitive = binding and not binding.serial
    if is_primitive or isinstance(phrase, tree.Number | tree.Block | tree.Program):
        return False
    if binding and event.ends:
        return is_delayed(binding.value)
    return not event.ends or isinstance(phrase, tree.Expr)


def _view(watch: Watch, event: Event) -> View:
    judgement, binding = event.judgement, binding_of(event.judgement)
    phrase, use = judgement.phrase, name_looked_up(judgement.phrase)
    if event.ends and isinstance(watch, RuleWatch):
        caption = f"{brief(phrase, 32)} {watch.result(judgement)}".replace("`", "")
    elif not use:
        caption = f"{'Evaluate' if isinstance(phrase, tree.Expr) else 'Run'} {brief(phrase, 44)}"
    elif binding:
        where = f"line {binding.span.line}" if binding.span else "a primitive"
        caption = f"Look up {use.name}: {shortened(_value(binding, event.σ), 36)} ({where})"
    else:
        caption = f"Look up {use.name}: it has no binding"
    return _showing(
        caption, (use or phrase).span, with_history(judgement.context), event.σ, binding
    )


def _ending(watch: Watch) -> View:
    assert isinstance(watch, ApsWatch)
    error = watch.outcome.error
    caption = f"Stopped, {TITLES[error.status]}: {error.message}" if error else "Finished"
    return _showing(caption, error.span if error else None, watch.top.ρ, watch.top.σ, None)


def _value(binding: Binding, σ: State) -> str:
    v = binding.value
    return brief(v.body) if isinstance(v, Closure) and is_delayed(v) else plainly(v, σ)


def _showing(
    caption: str, span: Span | None, ρ: TracedEnv, σ: State, reached: Binding | None
) -> View:
    newest = list(islice(ρ.newest_first(), BINDINGS_SHOWN + 1))
    bindings = newest[:BINDINGS_SHOWN]
    if reached and (reached := ρ.origins[reached.name]) not in bindings:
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
        note = "an expression, evaluated at each use" if is_delayed(v) else _captures(v, σ)
    value = shortened(_value(binding, σ))
    return Row(
        name=binding.name, value=value, note=note, hidden=ρ.is_hidden(binding), reached=is_reached
    )


def _captures(closure: Closure | RecursiveClosure, σ: State) -> str:
    body, ρ = plain_closure(closure).body, captured(closure)
    if not ρ:
        return "captured nothing" * (type(plain_closure(closure).r) is DynamicExtension)
    kept = ρ.visible()
    used = {node.name for node in tree.walk(body) if isinstance(node, tree.Name | tree.Variable)}
    kept.sort(key=lambda binding: binding.name not in used)
    shown = [f"{x.name} = {shortened(plainly(x.value, σ), 20)}" for x in kept[:CAPTURED_SHOWN]]
    names = ", ".join(shown + ["…"] * (len(kept) > len(shown)))
    return f"captured {names or 'only the primitives'}"


def _offsets(span: Span | None) -> tuple[int, int] | None:
    return (span.start, span.end) if span else None


def _output(newest: Sequence[int]) -> str:
    shown = [short_number(n) for n in reversed(newest[:OUTPUT_SHOWN])]
    return " ".join(["…"] * (len(newest) > OUTPUT_SHOWN) + shown)

"""The first step at which two runs differ, and what each side does there."""

from denot.messages.words import quoted, shortened
from denot.semantics.state import State
from denot.syntax import tree
from denot.teaching.comparison.aps import name_looked_up
from denot.teaching.comparison.events import BindingWatch, Event, RuleWatch, Watch
from denot.teaching.comparison.sides import Divergence, Move, RuleDivergence, first_difference
from denot.teaching.derivation.rules import Disagreement
from denot.teaching.notation.formulary import contents, flat_output, plainly
from denot.teaching.notation.legend import listing

ENTRIES_SHOWN = 8


def diverging_event(one: Watch, other: Watch) -> int | None:
    """Its index. A run that stops differs from one that goes on, or stops for another reason."""
    index = first_difference(one.marks, other.marks)
    if index is not None or isinstance(one, BindingWatch):
        return index
    ends = {(len(w.marks), w.outcome.error and w.outcome.error.kind) for w in (one, other)}
    return min(len(one.marks), len(other.marks)) if len(ends) > 1 else None


def at_a_name(one: BindingWatch, other: BindingWatch, index: int) -> Divergence:
    first, second = (watch.replay({index})[index] for watch in (one, other))
    use = name_looked_up(first.judgement.phrase)
    assert use, "static and dynamic binding first differ where a name is looked up"
    return Divergence(use.span, one.reached(first), other.reached(second))


def at_a_rule(one: RuleWatch, other: RuleWatch, index: int, reason: str) -> RuleDivergence:
    (judgement, event), (its_judgement, its_event) = (w.in_progress(index) for w in (one, other))
    steps = [_step(one, event), _step(other, its_event)]
    if event and its_event and steps[0] == steps[1]:
        steps = [
            f"{steps[0]}{_state(event.σ, its_event.σ)}",
            f"{steps[1]}{_state(its_event.σ, event.σ)}",
        ]
    rule = one.rule(judgement)
    try:
        its_rule = other.rule(its_judgement)
    except Disagreement:
        error = one.outcome.error
        changed = rule or (error and error.rule) or "?"
        its_rule = f"{changed}′"
        reason += f" {its_rule} stands for the rule {changed}, changed in that way."
    moves = (
        Move(one.key, one.title, rule, steps[0]),
        Move(other.key, other.title, its_rule, steps[1]),
    )
    return RuleDivergence(judgement.phrase.span, moves, reason)


def _step(watch: RuleWatch, event: Event | None) -> str:
    if not event:
        assert watch.outcome.error
        return f"stops: {watch.outcome.error.message}"
    if event.ends:
        return watch.result(event.judgement)
    phrase = event.judgement.phrase
    verb = "runs" if isinstance(phrase, tree.Block | tree.Command) else "evaluates"
    return f"{verb} {quoted(phrase.span.text) if phrase.span.text else 'another premise'} next"


def _state(σ: State, other: State) -> str:
    """The part of σ that the other side does not have."""
    if σ.ω != other.ω:
        return f", with the output ω = {flat_output(σ.ω, ENTRIES_SHOWN)}"
    own, others = (
        list(contents(s, lambda v, s=s: shortened(plainly(v, s), 24))) for s in (σ, other)
    )
    shared = set(others) if len(own) > ENTRIES_SHOWN else set()
    cells = listing((" = ".join(cell) for cell in own if cell not in shared), ENTRIES_SHOWN)
    return f", with {'the cells' if shared else 'the store σ ='} {cells}"

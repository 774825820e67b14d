"""The first step at which two runs differ, and what each side does there."""

from contextlib import suppress

from denot.kernel.judgement import Judgement
from denot.kernel.proof import Disagreement
from denot.messages.words import listed, shortened
from denot.syntax import tree
from denot.teaching.comparison.aps import name_looked_up
from denot.teaching.comparison.events import BindingWatch, Event, RuleWatch, Watch
from denot.teaching.comparison.sides import Divergence, Move, RuleDivergence, first_difference

FACTS_SHOWN = 4
# These rules can give two results without being changed, by reading a value that was not compared.
_READING = ("ID", "ID1", "ID2", "NTH", "LNTH2")


def diverging_event(one: Watch, other: Watch) -> int | None:
    """The index of the first event that differs. Stopping with an error counts as an event."""
    index = first_difference(one.marks, other.marks)
    if index is not None or isinstance(one, BindingWatch) or not other.marks:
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
        facts = one.facts(event), other.facts(its_event)
        spans = event.judgement.phrase.span, its_event.judgement.phrase.span
        places = [f", at line {span.line}, column {span.column}" for span in spans]
        details = places if places[0] != places[1] else [_own(*facts), _own(*facts[::-1])]
        steps = [steps[0] + details[0], steps[1] + details[1]]
    rule, its_rule = _rule(one, judgement, event), None
    with suppress(Disagreement):
        its_rule = _rule(other, its_judgement, its_event)
    is_changed = not its_rule or (its_rule == rule and rule not in _READING)
    if its_event and is_changed and (changed := rule or _failing_rule(one)):
        its_rule = f"{changed}′"
        reason += f" {its_rule} stands for the rule {changed}, changed in that way."
    moves = (
        Move(one.key, one.title, rule, steps[0]),
        Move(other.key, other.title, its_rule, steps[1]),
    )
    return RuleDivergence(judgement.phrase.span, moves, reason)


def _rule(watch: RuleWatch, judgement: Judgement, event: Event | None) -> str | None:
    """The rule that this side is applying, even if that rule fails later."""
    if not event:
        return None
    return _failing_rule(watch) if judgement.fails else watch.rule(judgement)


def _failing_rule(watch: RuleWatch) -> str | None:
    return watch.outcome.error.rule if watch.outcome.error else None


def _step(watch: RuleWatch, event: Event | None) -> str:
    if not event:
        assert watch.outcome.error
        return f"stops: {watch.outcome.error.message}"
    if event.ends:
        return watch.result(event.judgement)
    phrase = event.judgement.phrase
    text = f"`{shortened(phrase.span.text, 32)}`" if phrase.span.text else "another premise"
    verb = "runs" if isinstance(phrase, tree.Block | tree.Command) else "evaluates"
    return f"{verb} {text} next"


def _own(facts: list[str], others: list[str]) -> str:
    shared = set(others)
    own = [fact for fact in facts if fact not in shared]
    shown = own[:FACTS_SHOWN] + ["more"] * (len(own) > FACTS_SHOWN)
    return f", with {listed(shown, 'and')}" if own else ""

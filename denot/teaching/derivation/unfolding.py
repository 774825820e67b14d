"""A recording of an extension's phrase, given the shape that the extension's rules have.

The equation of a loop runs its block again and again, so the recording is flat. Its rule has one
turn, and then a premise about another phrase, such as the same loop from the next number on. No
equation ran that phrase, so its judgement is built here, from the rules and the recorded steps.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import is_

from denot.kernel.judgement import Judgement
from denot.kernel.phrase import Phrase, children
from denot.kernel.proof import Decided, Proof, RuleBook, Verdict
from denot.kernel.rule import Rule
from denot.messages.source import NOWHERE
from denot.syntax.tree import FORMS

# If the rules build this many judgements in a row with no recorded step, assume that they loop.
_MOST_WITHOUT_A_STEP = 50


def unfold_premises(whole: Judgement, book: RuleBook) -> None:
    if any(proof.fits for proof in book.proofs(whole)):
        return
    unfolding = _Unfolding(whole, book)
    derived, end = unfolding.derived(replace(whole, premises=[]), 0, 0)
    innermost = derived
    while innermost.premises and innermost.premises[-1] in unfolding.again:
        innermost = innermost.premises[-1]
    innermost.premises += unfolding.steps[end:]
    whole.premises = derived.premises


def _about_the_parts(judgement: Judgement, whole: Phrase) -> Iterator[Judgement]:
    """Its premises. One about a phrase that the equation built is replaced by its own premises."""
    pending = judgement.premises[::-1]
    while pending:
        premise = pending.pop()
        if premise.phrase is whole or premise.phrase.span is NOWHERE:
            pending += premise.premises[::-1]
        else:
            yield premise


class _Unfolding:
    def __init__(self, whole: Judgement, book: RuleBook) -> None:
        self.whole, self.book = whole, book
        self.is_new = whole.phrase.form not in FORMS
        self.steps: Sequence[Judgement] = list(_about_the_parts(whole, whole.phrase))
        self.again: set[Judgement] = set()

    def derived(self, goal: Judgement, start: int, idle: int) -> tuple[Judgement, int]:
        """`goal` with its premises and its result, and the first step that it leaves unused."""
        refused = []
        for rule in self.book.rules_for(goal.phrase) if idle < _MOST_WITHOUT_A_STEP else ():
            replay = _Replay(rule, goal, self, start, idle)
            try:
                replay.follow()
            except Decided as decided:
                if decided.verdict is not Verdict.REFUSED:
                    return replace(goal, proved=False, premises=replay.given), replay.position
                refused.append(replay)
            else:
                ending = replay.result, replay.state, True, replay.given
                return Judgement(goal.phrase, goal.context, goal.before, *ending), replay.position
        # No rule fits. The judgement claims what the equation gave, and the check will refuse it.
        best = max(refused, key=lambda replay: (replay.position, replay.passed), default=None)
        premises = [*best.given, *self.steps[best.position :]] if best else [*self.steps[start:]]
        return replace(goal, premises=premises, disputed=True), len(self.steps)


class _Replay(Proof):
    def __init__(self, rule: Rule, goal: Judgement, of: _Unfolding, start: int, idle: int) -> None:
        super().__init__(rule, goal)
        self._of, self._start, self._idle = of, start, idle
        self.position = start
        self.given: list[Judgement] = []

    def next_premise(self, phrase: Phrase, context: object) -> Judgement | None:
        whole, steps = self._of.whole, self._of.steps
        step = steps[self.position] if self.position < len(steps) else None
        if phrase.span is NOWHERE and not (step and step.phrase == phrase):
            is_itself = phrase == whole.phrase and all(
                map(is_, children(phrase), children(whole.phrase))
            )
            phrase = whole.phrase if is_itself else replace(phrase, span=whole.phrase.span)
            goal = replace(whole, phrase=phrase, context=context, before=self.state, premises=[])
            idle = self._idle + 1 if self.position == self._start else 0
            step, self.position = self._of.derived(goal, self.position, idle)
            if step.disputed and step.proved and not step.premises:
                # The equation ended before this phrase, so the fault is in the rule that needs it.
                return None
            step.disputed |= self._of.is_new
            self._of.again |= {step} if type(phrase) is type(whole.phrase) else set()
        elif step:
            self.position += 1
        self.given += [step] if step else []
        return step

"""Choosing the hint for a type error: each correction is applied, and the result is checked."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from denot.kernel.variants import Variant
from denot.messages.hint import Edit, Hint, with_first_that_helps
from denot.messages.problem import Problem, Refusal, attempt, problem_of
from denot.messages.source import NOWHERE, Source, Span
from denot.syntax import tree
from denot.typecheck.context import Context
from denot.typecheck.judgements import Checker


@dataclass(frozen=True)
class Refused:
    """A program, or an entry at the prompt, whose type check in Γ has failed at `blamed`."""

    root: tree.Phrase
    Γ: Context
    blamed: Span
    checker: Callable[..., Checker]
    parse: Callable[[Source], tree.Phrase]

    def problem_in(self, phrase: tree.Phrase, *variants: Variant) -> Problem | None:
        check = self.checker(*variants)
        if isinstance(phrase, tree.Expr):
            return problem_of(attempt(lambda: check.expression(phrase, self.Γ)))
        block = phrase.block if isinstance(phrase, tree.Program) else phrase
        assert isinstance(block, tree.Block)
        if isinstance(block.commands[-1], tree.Definition):
            block = tree.Block((*block.commands, tree.Echo(tree.Number(0))))
        return problem_of(attempt(lambda: check.command(block, self.Γ)))

    def is_mended_by(self, edit: Edit) -> bool:
        """Whether the edit removes the error at `blamed`, and causes none in the new text."""
        if edit.span is NOWHERE or edit.span.source is not self.root.span.source:
            return True
        if (edited := attempt(lambda: self.parse(edit.applied())).value_or(None)) is None:
            return False
        if not (problem := self.problem_in(edited)) or not problem.span:
            return True
        _, start, end = problem.span
        watched = [self.blamed]
        # If the edit replaces the function of a call, the new one must fit that call too.
        if edit.span == self.blamed and (site := self.site_of(self.blamed)):
            arguments = site.arguments if problem.kind != "unbound" else ()
            watched += [phrase.span for phrase in (site, *arguments)]
        is_in_new_text = edit.span.start <= start and end <= edit.span.start + len(edit.text)
        return not is_in_new_text and (start, end) not in map(edit.moved, watched)

    def site_of(self, function: Span) -> tree.CallSite | None:
        sites = (phrase for phrase in tree.walk(self.root) if isinstance(phrase, tree.CallSite))
        return next((site for site in sites if site.function.span == function), None)

    def start_of_command(self, inside: Span) -> Span | None:
        """Where a definition would go, just before the innermost command around `inside`."""
        spans = [phrase.span for phrase in tree.walk(self.root) if isinstance(phrase, tree.Command)]
        starts = [span.start for span in spans if span.start <= inside.start < span.end]
        return Span(inside.source, starts[-1], starts[-1]) if starts else None


Guesses = Callable[[Refused], Iterable[Hint]]


class Guessable(Refusal):
    """A type error whose hint needs more of the program than the failing rule can see."""

    def __init__(self, problem: Problem, guesses: Guesses) -> None:
        super().__init__(problem)
        self.guesses = guesses


@contextmanager
def advising(
    root: tree.Phrase,
    Γ: Context,
    checker: Callable[..., Checker],
    parse: Callable[[Source], tree.Phrase],
) -> Iterator[None]:
    try:
        yield
    except Guessable as refusal:
        problem = refusal.problem
        refused = Refused(root, Γ, problem.span or NOWHERE, checker, parse)
        hinted = with_first_that_helps(problem, refusal.guesses(refused), refused.is_mended_by)
        raise Refusal(hinted or problem) from None

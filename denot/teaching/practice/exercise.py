"""What `explain --practice` gives: a page, and the data with which it checks each answer."""

import re
from dataclasses import dataclass, field, replace
from typing import TypedDict

from denot.engine.outcome import Rows
from denot.kernel.judgement import Judgement
from denot.syntax.printer import show
from denot.syntax.tree import Phrase, walk
from denot.teaching.derivation.explanation import Page
from denot.teaching.derivation.inference import Inference, sheet_of
from denot.teaching.derivation.trace import Trace
from denot.teaching.practice.reasons import objection

MAX_JUDGEMENTS = 300
_RESULT = re.compile(r"(?s)(.*?[⇝:] )(.*)")


class Statement(TypedDict):
    name: str
    about: str
    premises: tuple[str, ...]
    conclusion: str


class Task(TypedDict):
    """One judgement. `candidates` has each rule for its kind of phrase, and why it fails."""

    before: str
    phrase: str
    arrow: str
    result: str | None
    rival: str | None
    kind: str
    rule: str | None
    clue: str | None
    candidates: list[tuple[int, str | None]]
    premises: list[int]
    mark: str | None


class Rival(TypedDict):
    """The run under the other binding, whose results are the likeliest wrong answers."""

    binding: str
    legend: Rows


class Questions(TypedDict):
    """`bodies` has each function's body in full, as a closure shows only the start of it."""

    tasks: list[Task]
    rules: list[Statement]
    legend: Rows
    bodies: list[str]
    rival: Rival | None
    why_it_stops: str | None


@dataclass(frozen=True)
class Exercise(Page):
    _questions: Questions | None = field(default=None, repr=False)

    def html(self) -> str:
        return self._page("teaching/practice/templates/practice.html", questions=self._questions)


def twins(one: Judgement, other: Judgement) -> dict[Judgement, Judgement]:
    """Pairs each judgement of one run with that at the same place in the other, if there is one."""
    found, pending = {}, [(one, other)]
    while pending:
        one, other = pending.pop()
        if type(one.phrase) is type(other.phrase) and one.phrase.span == other.phrase.span:
            found[one] = other
            pending += zip(one.premises, other.premises, strict=False)
    return found


@dataclass(frozen=True)
class OtherRun:
    binding: str
    trace: Trace
    twins: dict[Judgement, Judgement]

    def rival(self) -> Rival:
        return Rival(binding=self.binding, legend=self.trace.blackboard.flat_legend())

    def result(self, judgement: Judgement) -> str | None:
        twin = self.twins.get(judgement)
        return _arrow_and_result(self.trace, twin)[1] if twin else None


def exercise(program: Phrase, trace: Trace, other: OtherRun | None, depth: int | None) -> Exercise:
    sheet, rules = sheet_of(trace, depth, MAX_JUDGEMENTS), trace.book.rules
    assert sheet.root
    pairs: list[tuple[Inference, Judgement]] = [(sheet.root, trace.root)]
    tasks = []
    for node, judgement in pairs:
        arrow, result = _arrow_and_result(trace, judgement)
        right = trace.book.rule_of(judgement)
        tasks.append(
            Task(
                before=node.before,
                phrase=node.phrase,
                arrow=arrow,
                result=result if judgement.proved else None,
                rival=other.result(judgement) if other else None,
                kind=judgement.phrase.form.name,
                rule=node.rule,
                clue=right.when if right else None,
                candidates=[
                    (rules.index(proof.rule), objection(trace, proof))
                    for proof in trace.book.proofs(judgement)
                ],
                premises=list(range(len(pairs), len(pairs) + len(node.premises))),
                mark=node.mark,
            )
        )
        pairs += zip(node.premises, judgement.premises, strict=False)
    questions = Questions(
        tasks=tasks,
        rules=[
            Statement(name=rule.name, about=rule.phrase.form.name, premises=above, conclusion=below)
            for rule in rules
            for above, below in [rule.stated(trace.book.level)]
        ],
        legend=trace.blackboard.flat_legend(),
        bodies=[show(body) for p in walk(program) if (body := getattr(p, "body", None))],
        rival=other.rival() if other else None,
        why_it_stops=trace.error.message if trace.error else None,
    )
    return Exercise(replace(sheet, title=f"Practice: {sheet.title}", root=None), questions)


def _arrow_and_result(trace: Trace, judgement: Judgement) -> tuple[str, str]:
    found = _RESULT.fullmatch(trace.blackboard.after(judgement))
    assert found
    return found[1], found[2]

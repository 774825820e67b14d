"""From a plan and its programs to each group's sheet, as questions and as answers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import Any, NamedTuple

from denot.engine.settings import BINDINGS, Settings
from denot.messages.pages import page
from denot.messages.source import Source
from denot.syntax.tree import Phrase
from denot.teaching.calculation.working import Calculable
from denot.teaching.derivation import latex
from denot.teaching.derivation.excerpt import NothingThere
from denot.teaching.derivation.inference import MARK_TEXTS
from denot.teaching.derivation.subderivations import Subderivations
from denot.teaching.notation.latex import document
from denot.teaching.sheets.plan import Exercise, Plan
from denot.teaching.sheets.solver import Answer, CannotAsk, Solver
from denot.teaching.sheets.typesetting import prose, verbatim, visible
from denot.teaching.sheets.variation import Variation, Work
from denot.teaching.sheets.words import WORDS

_TEMPLATES = "teaching/sheets/templates/"
# How much of a tree fits on a page: inference bars down, and characters across.
_TREE_HEIGHT, _TREE_WIDTH = 16, 135
_MOST_ROOM = 20


class Program(NamedTuple):
    language: Calculable[Any]
    phrase: Phrase
    settings: Settings


@dataclass(frozen=True)
class Item:
    """A question as it is printed. `text` is the teacher's wording, which replaces ours."""

    wording: str
    text: str | None
    room: int
    answer: Answer | None


@dataclass(frozen=True)
class Section:
    """An exercise as it is printed. `repeats` is true if the search found no other numbers."""

    exercise: Exercise
    listing: list[str]
    items: list[Item]
    repeats: bool


def sections_of(plan: Plan, programs: Sequence[Program]) -> dict[str, list[Section]]:
    """The sheet of each group. With no groups there is one, named "". Raises CannotAsk."""
    sheets: dict[str, list[Section]] = {group: [] for group in plan.groups or [""]}
    for exercise, program in zip(plan.exercises, programs, strict=True):
        solver = Solver(*program, exercise, WORDS[plan.lang])
        # A question that does not fit is reported before any search for numbers.
        original = _section(solver, repeats=exercise.vary)
        variation = _variation(solver) if exercise.vary else None
        for group, sections in sheets.items():
            text = variation and variation.another(Random(f"{plan.seed} {exercise.key} {group}"))
            sections.append(_section(_on(solver, text)) if text else original)
    return sheets


def _on(solver: Solver, text: str) -> Solver:
    """The same exercise, on its program with other numbers."""
    return replace(solver, program=solver.language.parse(Source("", text), solver.settings))


def _variation(solver: Solver) -> Variation:
    # Other numbers may make a loop endless. A run has fewer steps than its derivation has nodes.
    traces = _work(solver, solver.program.span.source.text)
    ended = [trace for trace in traces if not (trace.error and trace.error.status == "limit")]
    steps = max((len(list(t.root.walk())) for t in ended), default=solver.settings.max_steps)
    bounded = replace(solver, settings=replace(solver.settings, max_steps=steps))
    return Variation(solver.program, partial(_work, bounded))


def _work(original: Solver, text: str) -> Work:
    solver, kinds = _on(original, text), {question.ask for question in original.exercise.questions}
    if kinds == {"typing"}:
        return [solver.typing]
    bindings = BINDINGS if "binding" in kinds else [solver.settings.binding]
    return [solver.run(binding) for binding in bindings]


def _section(solver: Solver, repeats: bool = False) -> Section:
    asked = []
    for question in solver.exercise.questions:
        try:
            asked.append((question, *solver.ask(question)))
        except (CannotAsk, NothingThere) as error:
            raise CannotAsk(f"`{question.key}`: {error}") from None
    items = []
    for question, wording, solve in asked:
        answer = solve()
        room = _room(answer) if question.lines is None else question.lines
        items.append(Item(wording, question.text, room, answer))
    listing = solver.program.span.source.text.rstrip().expandtabs(4).split("\n")
    return Section(solver.exercise, listing, items, repeats)


def _room(answer: Answer) -> int:
    """How many lines a student needs for the answer, at 70 characters a line."""
    texts = [*answer.texts(), *(definition for _, definition in answer.legend)]
    # Each number counts as one character, so that all groups get the same room.
    lengths = [len(re.sub(r"-?\d+", "0", text)) for text in texts]
    return min(1 + sum(1 + length // 70 for length in lengths), _MOST_ROOM)


def documents(
    plan: Plan, group: str, sections: list[Section], is_fragment: bool
) -> Iterator[tuple[str, str]]:
    """The name and the text of each file of one group."""
    words = WORDS[plan.lang]
    marks = {mark: words(mark) for mark in MARK_TEXTS}
    values = {"plan": plan, "group": group, "words": words, "marks": marks}
    # The templates of the questions are never given an answer.
    blank = [
        replace(section, items=[replace(item, answer=None) for item in section.items])
        for section in sections
    ]
    for name, shown in (("questions", blank), ("answers", sections)):
        own = {**values, "sections": shown, "has_answers": shown is sections}
        trees = partial(latex.trees, height=_TREE_HEIGHT, width=_TREE_WIDTH, marks=marks)
        tex = _TEMPLATES + ("body.tex" if is_fragment else "handout.tex")
        yield f"{name}.tex", document(tex, **own, trees_of=trees, verbatim=verbatim, prose=prose)
        cut = partial(Subderivations, max_height=_TREE_HEIGHT, max_width=_TREE_WIDTH)
        yield f"{name}.html", page(_TEMPLATES + "handout.html", **own, cut_of=cut, visible=visible)
    if is_fragment:
        yield "preamble.tex", document(_TEMPLATES + "preamble.tex")

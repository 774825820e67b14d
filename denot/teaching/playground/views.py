"""What the page shows of a program. The worker calls `respond`, under Pyodide."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple, TypedDict

from denot.engine import phases
from denot.engine.settings import COMPARE_STEPS, EXPLAIN_STEPS, Settings
from denot.kernel.room import headroom
from denot.messages.advice import naming_controls
from denot.messages.limits import MAX_DIGITS
from denot.messages.problem import Problem
from denot.messages.render import TITLES, render
from denot.messages.source import Span
from denot.messages.words import printable, shortened
from denot.teaching.calculation.calculating import calculate
from denot.teaching.calculation.working import Calculable
from denot.teaching.comparison import comparing
from denot.teaching.comparison.alternatives import DYNAMIC, Alternative
from denot.teaching.comparison.result import Comparison
from denot.teaching.comparison.summary import rows, verdict
from denot.teaching.derivation.deriving import derive
from denot.teaching.derivation.explanation import Page, is_blank
from denot.teaching.languages.language import language_of
from denot.teaching.playground.work import Work
from denot.teaching.practice.practising import practise

RUN_STEPS = 1_000_000
Echo = Callable[[str], None]


class Mark(TypedDict):
    """A range of text to underline. Its offsets are in UTF-16 units, as in JavaScript."""

    start: int
    end: int
    message: str


class Complaint(TypedDict):
    """`text` is the full message, and `brief` goes under the editor.

    The first mark is the error itself, and the others are its notes.
    """

    text: str
    brief: str
    marks: list[Mark]


class Answer(NamedTuple):
    """A view is a `page` of HTML or a `text`. `contrast` is how two compared runs differ."""

    summary: str = ""
    contrast: tuple[tuple[str, str], ...] = ()
    page: str = ""
    text: str = ""
    problem: Complaint | None = None


class Request(NamedTuple):
    """What a view is made from."""

    work: Work
    settings: Settings
    echo: Echo
    against: Alternative

    @property
    def subject(self) -> tuple[Calculable[Any], str, str, Settings]:
        """The first arguments of every tool."""
        return language_of(self.work.file), self.work.program, self.work.file, self.settings


def _output(request: Request) -> Answer:
    outcome = phases.run(*request.subject, lambda n: request.echo(str(n)))
    text = "\n".join(str(part) for part in (outcome.value, outcome.state) if part is not None)
    if outcome.error:
        return _refused(request.work, outcome.error)._replace(text=text)
    is_silent = not outcome.output and outcome.value is None
    return Answer("The run ended with no output." if is_silent else "The run ended.", text=text)


def _compare(request: Request) -> Answer:
    comparison = comparing.compare(*request.subject, request.against)
    if comparison.source is None and comparison.static.error:
        return _refused(request.work, comparison.static.error)
    answer = Answer(verdict(comparison), _contrast(comparison))
    if comparison.replay:
        return answer._replace(page=comparison.html())
    return answer._replace(text=str(comparison))


def _contrast(comparison: Comparison) -> tuple[tuple[str, str], ...]:
    """The first row that differs, without the lines that both sides have."""
    for _, *cells in rows(comparison):
        one, other = (cell.splitlines() for cell in cells)
        if one != other:
            own = [[line for line in a if line not in b] for a, b in [(one, other), (other, one)]]
            return tuple(
                (side.title, shortened(", ".join(lines)) or "(none)")
                for side, lines in zip(comparison.sides, own, strict=True)
            )
    return ()


def _derivation(request: Request) -> Answer:
    return _explained(request.work, derive(*request.subject, request.work.typing))


def _calculation(request: Request) -> Answer:
    return _explained(request.work, calculate(*request.subject))


def _practice(request: Request) -> Answer:
    return _explained(request.work, practise(*request.subject, request.work.typing))


def _explained(work: Work, page: Page) -> Answer:
    answer = _refused(work, page.error) if page.error else Answer()
    return answer if is_blank(page) else answer._replace(page=page.html())


class View(NamedTuple):
    title: str
    show: Callable[[Request], Answer]
    steps: int
    choices: str


VIEWS = {
    "output": View("Output", _output, RUN_STEPS, "binding order state"),
    "compare": View("Compare", _compare, COMPARE_STEPS, "against"),
    "derivation": View("Derivation", _derivation, EXPLAIN_STEPS, "binding order typing"),
    "calculation": View("Calculation", _calculation, EXPLAIN_STEPS, "binding order"),
    "practice": View("Practice", _practice, EXPLAIN_STEPS, "binding order typing"),
}
_CHOICES_OF_EVERY_VIEW = "level variables check steps"
LANGUAGES = {
    "aps": "level binding check typing state steps against",
    "let": "binding check typing steps",
    "expr": "order variables typing",
}


def choices(view: str, language: str) -> list[str]:
    """The fields of a Work that apply to this view and language. The page hides the others."""
    offered = f"{_CHOICES_OF_EVERY_VIEW} {VIEWS[view].choices}".split()
    return [choice for choice in LANGUAGES[language].split() if choice in offered]


def show(work: Work, echo: Echo = lambda line: None, against: Alternative = DYNAMIC) -> Answer:
    work = _without_hidden_choices(work)
    words = re.findall(r"[^\s,;]+", re.sub(r"\s*=\s*", "=", work.variables))
    for word in words:
        if not re.fullmatch(rf"[A-Za-z]\w*=-?[0-9]{{1,{MAX_DIGITS}}}", word):
            found = printable(shortened(word))
            return Answer(f"In Variables: expected NAME=INTEGER, as in x=3, found {found}")
    view = VIEWS[work.view]
    with headroom(), naming_controls():
        settings = Settings(
            binding=work.binding,
            level=work.level,
            check=work.check,
            max_steps=view.steps if work.steps is None else work.steps,
            state=work.state,
            order=work.order,
            allow_comments=True,
            variables=tuple((x, int(n)) for x, n in (word.split("=") for word in words)),
        )
        return view.show(Request(work, settings, echo, against))


def check(work: Work) -> Answer:
    work = _without_hidden_choices(work)
    settings = Settings(level=work.level, check=work.check, allow_comments=True)
    with naming_controls():
        error = phases.check(language_of(work.file), work.program, work.file, settings).error
    if error:
        return _refused(work, error)
    return Answer("Well typed." if work.check else "No syntax error. The types are not checked.")


def respond(task: str, work: str, echo: Echo, named: Callable[[str], Alternative]) -> str:
    """`show` or `check`, from JSON to JSON. `named` finds the semantics that Compare is against."""
    given = _without_hidden_choices(Work(**json.loads(work)))
    answer = show(given, echo, named(given.against)) if task == "show" else check(given)
    return json.dumps(answer._asdict())


def _without_hidden_choices(work: Work) -> Work:
    every = {choice for names in LANGUAGES.values() for choice in names.split()}
    hidden = every.difference(choices(work.view, work.language))
    return replace(work, **{choice: getattr(Work, choice) for choice in hidden})


def _refused(work: Work, problem: Problem) -> Answer:
    def offset(index: int) -> int:
        # The decoder drops a byte-order mark, which the editor keeps.
        before = work.program[: index + work.program.startswith("\ufeff")]
        return len(before.encode("utf-16-le", "surrogatepass")) // 2

    def mark(span: Span, message: str) -> Mark:
        return Mark(start=offset(span.start), end=offset(span.end), message=message)

    title = TITLES[problem.status]
    lines = [f"{title}: {problem.message}", *([f"hint: {problem.hint}"] if problem.hint else [])]
    message = "\n".join(map(printable, lines))
    places = [(problem.span, message), *problem.notes] if problem.span else []
    complaint = Complaint(
        text=render(problem, work.file),
        brief=f"line {problem.line}: {message}" if problem.line else message,
        marks=[mark(*place) for place in places],
    )
    return Answer(f"{title.capitalize()}.", problem=complaint)

"""Words each question of an exercise, and finds its answer.

All the questions read the same recorded run, and share one set of short names. So ρ1 and σ2 mean
the same in each of them.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from denot.engine.outcome import Rows
from denot.engine.settings import BINDINGS, Binding, Settings
from denot.kernel.judgement import Judgement
from denot.messages.source import Span
from denot.messages.words import short_number, shortened
from denot.semantics.domains import A, B, Env, Z
from denot.semantics.state import State
from denot.syntax import tree
from denot.syntax.printer import brief
from denot.teaching.calculation.lines import Line, lines_of
from denot.teaching.calculation.working import Calculable, Working
from denot.teaching.derivation.evaluation import EvaluationBlackboard
from denot.teaching.derivation.excerpt import excerpt, visits_to
from denot.teaching.derivation.inference import Inference, sheet_of
from denot.teaching.derivation.trace import Trace
from denot.teaching.notation.formulary import plainly
from denot.teaching.notation.history import traced
from denot.teaching.sheets.plan import Exercise, Question
from denot.teaching.sheets.reachable import held_around, reachable_cells
from denot.teaching.sheets.words import Words

# An answer with more judgements or equations than this has its deepest levels folded.
MAX_STEPS_SHOWN = 120
_SHORT_NAME = re.compile(r"[ρσωΓ]\d+|(?<![A-Za-z])[φF][₀-₉]*(?![A-Za-z])")


class CannotAsk(Exception):
    """The question does not fit the program. The text says why."""


@dataclass(frozen=True)
class Answer:
    """Sentences or formulas, then a derivation or a calculation. `legend` defines their names."""

    sentences: Sequence[str] = ()
    root: Inference | None = None
    lines: Sequence[Line] = ()
    legend: Rows = ()

    def texts(self) -> Iterator[str]:
        yield from self.sentences
        yield from (f"{line.term} {line.note}" for line in self.lines)
        nodes = [self.root] if self.root else []
        for node in nodes:
            yield node.before + node.after
            nodes += node.premises


# A question's wording, and how to find its answer. The answers are found once all the questions
# are worded, so that the questions have the first names: ρ1, ρ2, and so on.
Asked = tuple[str, Callable[[], Answer]]


@dataclass
class Solver:
    language: Calculable[Any]
    program: tree.Phrase
    settings: Settings
    exercise: Exercise
    words: Words
    _defined: set[tuple[str, str]] = field(default_factory=set, init=False)

    def run(self, binding: Binding) -> Trace:
        return self.language.trace_evaluation(self.program, replace(self.settings, binding=binding))

    @cached_property
    def typing(self) -> Trace:
        return self.language.trace_typing(self.program, self.settings)

    @cached_property
    def _run(self) -> Trace:
        return replace(self.run(self.settings.binding), is_excerpt=True)

    @cached_property
    def _working(self) -> Working:
        return self.language.working(self._run)

    @cached_property
    def _trace(self) -> Trace:
        """The recorded run. If any question asks for a calculation, all closures show their λ."""
        calculates = any(question.ask == "calculation" for question in self.exercise.questions)
        return replace(self._run, blackboard=self._working.blackboard) if calculates else self._run

    @property
    def _blackboard(self) -> EvaluationBlackboard:
        if not isinstance(self._trace.blackboard, EvaluationBlackboard):
            raise CannotAsk('a "state" question, or a `name`, needs a program in APS')
        return self._trace.blackboard

    def ask(self, question: Question) -> Asked:
        """Raises CannotAsk, or NothingThere."""
        wording, solve = getattr(self, f"_ask_{question.ask}")(question)
        trace = self.typing if question.ask == "typing" else self._trace
        return wording, lambda: self._with_legend(solve(), trace)

    def _ask_output(self, question: Question) -> Asked:
        if self.language.has_value:
            raise CannotAsk('this language prints nothing: ask for "value" instead')
        part = self._part(self._trace, question)
        return self._worded("ask-output", part, question), lambda: Answer(self._printed(part))

    def _ask_state(self, question: Question) -> Asked:
        notation = self._blackboard.notation
        judgement, is_after, moment = self._moment(question)
        σ = judgement.after if is_after else judgement.before
        defines = is_after and isinstance(judgement.result, Env)
        ρ = traced(judgement.result if defines else judgement.context)
        both = ["environment"] if self._blackboard.level == "aps0" else ["environment", "store"]
        sorts = [question.only] if question.only else both
        names = [notation.store(σ) if x == "store" else notation.environment(ρ) for x in sorts]
        things = [self.words(sort, name=name) for sort, name in zip(sorts, names, strict=True)]
        wording = self.words("ask-state", things=self.words("and").join(things), moment=moment)

        def written(sort: str, name: str) -> str:
            if sort == "environment":
                return f"{name} = {notation.flat_environment(ρ, None)}"
            if not question.reachable:
                return f"{name} = {notation.flat_store(σ, None)}"
            held = [ρ, is_after and judgement.result, *held_around(self._trace.root, judgement)]
            cells = map(" = ".join, reachable_cells(σ, held, notation.value))
            return self.words("reachable", name=name, cells="; ".join(cells))

        wording += self.words("ask-reachable") if question.reachable and "store" in sorts else ""
        return wording, lambda: Answer(list(map(written, sorts, names)))

    def _ask_value(self, question: Question) -> Asked:
        if (name := question.name) is not None:
            notation = self._blackboard.notation
            judgement, _, moment = self._moment(question)
            if name not in judgement.context:
                raise CannotAsk(f"`{shortened(name)}` is not bound there")
            ρ = notation.environment(judgement.context)
            environment = self.words("environment", name=ρ)
            wording = self.words("ask-name", environment=environment, name=name, moment=moment)
            v = judgement.context[name]
            return wording, lambda: Answer([f"{ρ}({name}) = {notation.value(v)}"])
        part = self._part(self._trace, question)
        if not isinstance(part.root.phrase, tree.Expr):
            raise CannotAsk(
                f"`{brief(part.root.phrase, 30)}` is not an expression, so it has no value: "
                "give `at` the line and the column of an expression, or give a `name`"
            )
        board, root = part.blackboard, part.root
        return self._worded("ask-value", part, question), lambda: Answer(
            [f"{board.before(root)}`{brief(root.phrase)}`{board.after(root)}", *self._stop(part)]
        )

    def _ask_typing(self, question: Question) -> Asked:
        part = self._part(self.typing, question)
        where = self._place(part.error.span) if part.error and part.error.span else ""
        verdict = self.words("well-typed" if part.root.proved else "ill-typed", subject=where)
        wording = self._worded("ask-typing", part, question)
        return wording, lambda: self._derivation(part, question, [verdict])

    def _ask_derivation(self, question: Question) -> Asked:
        part = self._part(self._trace, question)
        wording = self._worded("ask-derivation", part, question)
        return wording, lambda: self._derivation(part, question, self._stop(part))

    def _ask_calculation(self, question: Question) -> Asked:
        part = self._part(self._trace, question)

        def answer() -> Answer:
            lines, notice = lines_of(part, self._working, question.depth, MAX_STEPS_SHOWN)
            stop, translated = self.words("no-equation"), self.words.translated
            lines = tuple(replace(x, note=stop if x.stops else translated(x.note)) for x in lines)
            return Answer([*self._stop(part), *self._abridged(notice, question)], lines=lines)

        return self._worded("ask-calculation", part, question), answer

    def _ask_binding(self, question: Question) -> Asked:
        runs = map(self.run, BINDINGS)
        parts = [excerpt(run, question.at) if question.at else run for run in runs]
        phrase = parts[0].root.phrase
        if isinstance(phrase, tree.Expr):
            key, result = "ask-both-values", self._value
        elif question.at or any(isinstance(inner, tree.Echo) for inner in tree.walk(phrase)):
            key, result = "ask-both-outputs", self._printed
        else:
            key, result = "ask-both-variables", self._variables
        sentences = [
            f"{self.words(binding)} {text[0].lower()}{text[1:]}"
            for binding, part in zip(BINDINGS, parts, strict=True)
            for text in [" ".join(result(part))]
        ]
        return self.words(key, subject=self._subject(parts[0], question)), lambda: Answer(sentences)

    def _part(self, trace: Trace, question: Question) -> Trace:
        part = excerpt(trace, question.at) if question.at else trace
        if part.error and _is_endless(part):
            raise CannotAsk(f"it has no answer, as the run hits a limit: {part.error.message}")
        return part

    def _moment(self, question: Question) -> tuple[Judgement, bool, str]:
        """The judgement asked about, whether its final state is meant, and that moment in words."""
        if question.at:
            part = excerpt(self._trace, question.at)
            key = "after" if question.after else "before"
            judgement, moment = part.root, self.words(key, subject=self._subject(part, question))
        else:
            judgement, moment = _last_command(self._part(self._trace, question)), self.words("end")
        is_after = question.after or not question.at
        if is_after and not judgement.proved and self._trace.error:
            raise CannotAsk(f"the run stops before that point: {self._trace.error.message}")
        return judgement, is_after, moment

    def _subject(self, part: Trace, question: Question) -> str:
        if not question.at:
            return self.words("program")
        phrase, visit = part.root.phrase, question.at.visit
        is_repeated = question.ask != "typing" and len(visits_to(self._run, phrase)) > 1
        key = "visit" if visit > 1 else "first-visit"
        return self._place(phrase.span, *[self.words(key, visit=visit)] * is_repeated)

    def _place(self, span: Span, *details: str) -> str:
        """A phrase and its line, with its column if that line has the same text twice."""
        copies = re.findall(rf"(?<!\w){re.escape(span.text)}(?!\w)", span.source.line(span.line))
        column = [self.words("column", column=span.column)] if len(copies) > 1 else []
        where = ", ".join([self.words("line", line=span.line), *column, *details])
        text = shortened(re.sub(r"(?s)\(\*.*?\*\)", " ", span.text), 44)
        return f"`{text}` ({where})"

    def _worded(self, key: str, part: Trace, question: Question) -> str:
        # Only the names are given: what they hold may be the answer to another question.
        names = re.findall(r"[ρσΓ]\d+", part.blackboard.before(part.root)) if question.at else []
        start = self.words("context" if key == "ask-typing" else "from", names=", ".join(names))
        wording = self.words(key, subject=self._subject(part, question), start=start * bool(names))
        return wording + (self.words("ask-depth", depth=question.depth) if question.depth else "")

    def _derivation(self, part: Trace, question: Question, sentences: list[str]) -> Answer:
        drawing = sheet_of(part, question.depth, MAX_STEPS_SHOWN)
        return Answer([*sentences, *self._abridged(drawing.notice, question)], root=drawing.root)

    def _abridged(self, notice: str | None, question: Question) -> list[str]:
        return [self.words("folded")] if "--depth" in (notice or "") and not question.depth else []

    def _printed(self, part: Trace) -> list[str]:
        numbers = _last_state(part.root).output[len(part.root.before.output) :]
        text = self.words("then").join(map(short_number, numbers))
        printed = self.words("prints" if numbers else "prints-nothing", numbers=text)
        return self._stop(part) if _is_endless(part) else [printed, *self._stop(part)]

    def _value(self, part: Trace) -> list[str]:
        """The value of `part`, in words. It uses no short name, as those belong to another run."""
        root = part.root
        if self.language.has_value:
            value = part.blackboard.after(root).rpartition("⇝ ")[2]
        else:
            value = self.words.translated(plainly(root.result, root.after))
        return self._stop(part) or [self.words("value-is", value=value)]

    def _variables(self, part: Trace) -> list[str]:
        last = _last_command(part)
        data = [x for x in traced(last.context).visible() if isinstance(x.value, Z | A | B)]
        text = ", ".join(f"`{x.name}` = {plainly(x.value, last.after)}" for x in data)
        holds = self.words("holds" if data else "holds-nothing", values=self.words.translated(text))
        return self._stop(part) or [holds]

    def _stop(self, part: Trace) -> list[str]:
        if not (error := part.error) or part.root.proved:
            return []
        if _is_endless(part):
            return [self.words("endless", steps=self.settings.max_steps)]
        why = self.words(error.kind if error.kind in self.words.table else "stuck")
        subject = self._place(error.span or part.root.phrase.span)
        return [self.words("stops", subject=subject, why=why)]

    def _with_legend(self, answer: Answer, trace: Trace) -> Answer:
        """Define each name that the answer uses and does not itself define, once in an exercise."""
        known, text = dict(trace.blackboard.flat_legend()), " ".join(["", *answer.texts()])
        used = _SHORT_NAME.findall(text)
        for name in used:
            used += [x for x in _SHORT_NAME.findall(known.get(name, "")) if x not in used]
        # In .let, the typing and the run each have a Γ1.
        new = [row for row in known.items() if row[0] in used and row not in self._defined]
        self._defined.update(new)
        rows = [(x, self.words.translated(value)) for x, value in new if f" {x} = " not in text]
        return replace(answer, legend=tuple(rows))


def _is_endless(part: Trace) -> bool:
    return not part.root.proved and bool(part.error and part.error.status == "limit")


def _last_command(trace: Trace) -> Judgement:
    """The judgement of the program's last command, or the root if the run does not get there."""
    program = trace.root.phrase
    assert isinstance(program, tree.Program)
    last = program.block.commands[-1]
    return next((j for j in trace.root.walk() if j.phrase is last), trace.root)


def _last_state(judgement: Judgement) -> State:
    """The state in which a judgement ends, or in which an error cuts it short."""
    while not judgement.proved and judgement.premises:
        judgement = judgement.premises[-1]
    σ: State = judgement.after if judgement.proved else judgement.before
    return σ

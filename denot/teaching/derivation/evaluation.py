"""The derivation of a run of APS, from watching the equations."""

from collections.abc import Sequence
from dataclasses import dataclass

from denot.engine import aps
from denot.engine.outcome import Rows
from denot.engine.settings import Binding, Settings
from denot.kernel.judgement import Judgement
from denot.messages.problem import Problem
from denot.rules.books import evaluation_rules
from denot.rules.evaluation import shape
from denot.semantics.domains import PR, Env, P
from denot.semantics.state import State
from denot.syntax import tree
from denot.syntax.levels import Level, level_of, rung
from denot.teaching.derivation import premises
from denot.teaching.derivation.disputes import undisputed
from denot.teaching.derivation.trace import Trace, record
from denot.teaching.derivation.unfolding import unfold_premises
from denot.teaching.notation.formulary import Notation
from denot.teaching.notation.history import TracedState, first_binding, traced_ρ0


def trace_evaluation(program: tree.Program, settings: Settings) -> Trace:
    root, error = recorded_run(program, settings)
    return evaluation_trace(root, error, settings.level or level_of(program), settings)


def recorded_run(program: tree.Program, settings: Settings) -> tuple[Judgement, Problem | None]:
    """Record a run. Its judgements follow the calls of the equations, not yet the rules."""
    return record(
        lambda recorder: aps.evaluate(
            program, settings, recorder.meanings, ρ=traced_ρ0(), σ=TracedState()
        )
    )


def evaluation_trace(
    root: Judgement, error: Problem | None, level: Level, settings: Settings
) -> Trace:
    """Raises Dispute if the rules of an extension do not allow it."""
    binding, language = settings.binding, settings.language
    book = evaluation_rules(binding, language).at(level)
    unfolded = {form.node for layer in language.extensions for form in layer.forms}
    # A long `WHILE` is common, so `nest_turns` handles it instead, which is faster.
    unfolded |= {rule.phrase for rule in book.rules if rule.is_recursive} - {tree.While}
    # Start from the leaves: a program takes the premise of its block, which must be ready first.
    for judgement in reversed(list(root.walk())):
        fit_to_rules(judgement, level)
        if type(judgement.phrase) in unfolded:
            unfold_premises(judgement, book)
    title = f"Evaluation in {level}, with {binding} binding"
    trace = Trace(title, root, error, book, EvaluationBlackboard(level, binding, Notation()))
    return undisputed(trace, language, is_typing=False)


def fit_to_rules(judgement: Judgement, level: Level) -> None:
    premises.drop_conditions(judgement, level)
    match judgement.phrase:
        case tree.Block():
            premises.nest_commands(judgement)
        case tree.While():
            premises.nest_turns(judgement)
        case tree.Call():
            del judgement.premises[0]
            if rung(level) >= rung("aps1a"):
                premises.mark_arguments(judgement, 0)
        case tree.Application(function):
            if first_binding(function, judgement.context) not in (None, "true", "false"):
                del judgement.premises[0]
            elif isinstance(judgement.premises[0].result, P | PR):
                if level == "aps3":
                    premises.mark_arguments(judgement, 1)
                else:
                    # An unchecked program applies a procedure: no rule of its level goes further.
                    del judgement.premises[1:]


@dataclass(frozen=True)
class EvaluationBlackboard:
    """Shows σ and ω where the level's judgements have them."""

    level: Level
    binding: Binding
    notation: Notation

    def before(self, judgement: Judgement) -> str:
        return f"{', '.join(self.given(judgement))} ⊢ ".lstrip()

    def after(self, judgement: Judgement) -> str:
        return f" ⇝ {', '.join(self.results(judgement)) if judgement.proved else '?'}"

    def given(self, judgement: Judgement) -> list[str]:
        if isinstance(judgement.phrase, tree.Program):
            return []
        ρ = self.notation.environment(judgement.context)
        takes = shape(type(judgement.phrase), self.level).takes
        return [ρ, *self._state(judgement.before, takes)]

    def results(self, judgement: Judgement) -> list[str]:
        shown, result = shape(type(judgement.phrase), self.level), judgement.result
        if result is None:
            results = ["ε"] * shown.has_result
        elif isinstance(result, Env):
            results = [self.notation.environment(result)]
        else:
            results = [f"a{result}" if isinstance(result, int) else self.notation.value(result)]
        return results + self._state(judgement.after, shown.gives)

    def legend(self) -> Rows:
        return self.notation.legend()

    def flat_legend(self, most: int | None = None) -> Rows:
        return self.notation.flat_legend(most)

    def _state(self, σ: State, parts: Sequence[str]) -> list[str]:
        return [self.notation.store(σ) if x == "σ" else self.notation.output(σ.ω) for x in parts]

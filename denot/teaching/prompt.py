"""Γ, ρ and σ between entries. All three change at once, and only when an entry has succeeded."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from denot.engine import aps
from denot.engine.guards import echoing
from denot.engine.settings import EXPLAIN_STEPS, Binding, Settings
from denot.kernel.language import Language
from denot.kernel.room import collector_paused
from denot.kernel.variants import Entry, Variant, around
from denot.semantics import domains
from denot.semantics.domains import A, Closure, Env, Meaning, Summand, Value
from denot.semantics.functions import Enter, Part, Semantics
from denot.semantics.state import State
from denot.syntax import tree
from denot.syntax.levels import Level, level_of, rung
from denot.syntax.printer import show
from denot.teaching.derivation.evaluation import evaluation_trace
from denot.teaching.derivation.inference import sheet_of
from denot.teaching.derivation.recorder import Recorder
from denot.teaching.derivation.result import Derivation
from denot.teaching.derivation.trace import record
from denot.teaching.notation.formulary import plainly
from denot.teaching.notation.history import TracedEnv, TracedState, traced, traced_ρ0
from denot.typecheck import commands
from denot.typecheck.context import Γ0, Context
from denot.typecheck.types import Ref, solved

Phrases = tree.Expr | tree.Block


@dataclass(frozen=True)
class Session:
    Γ: Context
    ρ: TracedEnv
    σ: State
    binding: Binding
    language: Language
    level: Level = "aps0"

    def enter(self, entry: Phrases, echo: Callable[[int], None]) -> tuple["Session", list[str]]:
        """The session after `entry`, and the lines that say what it gave or defined."""
        level = self._level_with(entry)
        Γ, t = self._checked(entry, level)
        sem = aps.guarded(Settings(language=self.language), _rebinding(self.binding), echoing(echo))
        ρ, σ, result = self.ρ, replace(self.σ, ω=None), None
        with aps.rules_named_for(entry, level), collector_paused():
            for phrase in _phrases(entry):
                result, σ = _meaning(sem, phrase)(ρ)(σ)
                ρ = traced(result) if isinstance(result, Env) else ρ
        after = replace(self, Γ=Γ, ρ=ρ, σ=σ, level=level)
        if t:
            assert isinstance(result, Value)
            return after, [f"{_value(result, t, σ)} : {show(t)}"]
        defined = [d.name for d in _phrases(entry) if isinstance(d, tree.Definition)]
        return after, [after._described(name) for name in dict.fromkeys(defined)]

    def type_of(self, e: tree.Expr) -> str:
        _, t = self._checked(e, self._level_with(e))
        assert t
        return show(t)

    def environment(self) -> list[str]:
        return [self._described(binding.name) for binding in self.ρ.visible()]

    def explain(self, entry: Phrases) -> list[Derivation]:
        """One derivation for each phrase of `entry`. The session stays as it is."""
        level = self._level_with(entry)
        self._checked(entry, level)
        settings = Settings(self.binding, max_steps=EXPLAIN_STEPS, language=self.language)
        derivations = []
        ρ, σ = self.ρ, _with_history(self.σ)

        def run(phrase: tree.Phrase, recorder: Recorder) -> None:
            sem = aps.guarded(settings, _rebinding(self.binding), recorder.meanings)
            _meaning(sem, phrase)(ρ)(σ)

        for phrase in _phrases(entry):
            root, error = record(partial(run, phrase))
            trace = evaluation_trace(root, error, level, settings)
            derivations.append(Derivation(sheet_of(trace)))
            if error:
                break
            ρ, σ = traced(root.result) if isinstance(root.result, Env) else ρ, root.after
        return derivations

    def _checked(self, entry: Phrases, level: Level) -> tuple[Context, tree.Type | None]:
        Γ, settings = self.Γ, Settings(language=self.language)
        with aps.checking(entry, Γ, settings, named_for=level) as check:
            if isinstance(entry, tree.Expr):
                return Γ, check.expression(entry, Γ)
            for command in entry.commands:
                if isinstance(command, tree.Definition):
                    Γ = check.definition(command, Γ)
                else:
                    commands.program(check, tree.Program(tree.Block((command,))), Γ)
        return Γ, None

    def _level_with(self, entry: Phrases) -> Level:
        return max(self.level, level_of(entry), key=rung)

    def _described(self, name: str) -> str:
        t = self.Γ.assumptions[name].type
        return f"{name} : {show(t)} = {_value(self.ρ[name], t, self.σ)}"


def new_session(binding: Binding, language: Language) -> Session:
    return Session(Γ0, traced_ρ0(), State(), binding, language)


def _rebinding(binding: Binding) -> Variant:
    """Run a closure from an earlier entry with this entry's equations and the current binding."""

    @around(Part.ENTER)
    def variant(equation: Entry, sem: Semantics, site: tree.CallSite) -> Enter:
        enter: Enter = equation(sem, site)

        def current(f: Closure) -> Closure:
            if id(f.body) not in meanings:
                meanings[id(f.body)] = (
                    sem.C(f.body) if isinstance(f.body, tree.Block) else sem.E(f.body)
                )
            r = _without_ρ(f.r) if binding == "dynamic" else f.r
            return type(f)(f.body, r, meanings[id(f.body)])

        return lambda f, values, ρ, σ: enter(current(f), values, ρ, σ)

    meanings: dict[int, Meaning[Value | None]] = {}
    return variant


def _without_ρ(r: domains.AnyExtension) -> domains.AnyExtension:
    dynamic = domains.DynamicExtension(r.parameters)
    return replace(r, r=dynamic) if isinstance(r, domains.RecursiveExtension) else dynamic


def _phrases(entry: Phrases) -> Sequence[tree.Phrase]:
    return entry.commands if isinstance(entry, tree.Block) else [entry]


def _meaning(sem: Semantics, phrase: tree.Phrase) -> Meaning[object]:
    meaning: Meaning[object] = sem.equation(type(phrase))(phrase)
    return meaning


def _with_history(σ: State) -> State:
    told: State = TracedState().allocate(σ.size)[1] if σ.size else TracedState()
    for a in sorted(σ.store):
        told = told.write(a, σ.store[a])
    return told


def _value(v: Value, t: tree.Type, σ: State) -> str:
    """A value as text. If its type is bool, it is shown as true or false."""
    t = solved(t.content if isinstance(t, Ref) else t)
    v = σ.store.get(v.a, v) if isinstance(v, A) else v
    types = [part for part in tree.children(t) if isinstance(part, tree.Type)]
    if isinstance(v, Summand) and len(types) == len(v.written(str)):
        each = iter(types)
        return f"({', '.join(v.written(lambda part: _value(part, next(each), σ)))})"
    while isinstance(t, tree.Vec):
        t = solved(t.element)
    text = plainly(v, σ)
    return text.replace("0", "false").replace("1", "true") if t == tree.BOOL else text

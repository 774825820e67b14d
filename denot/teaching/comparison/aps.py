"""Watching a run of APS."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from itertools import islice

from denot.engine import aps
from denot.engine.outcome import Outcome, Rows
from denot.engine.settings import Settings
from denot.engine.transcript import Transcript
from denot.kernel.judgement import Judgement
from denot.kernel.variants import Entry
from denot.messages.problem import attempt
from denot.messages.words import shortened
from denot.rules.books import evaluation_rules
from denot.semantics.domains import A, B, Closure, Env, Meaning, RecursiveClosure, Summand, Value, Z
from denot.semantics.equations import EQUATIONS, ρ0
from denot.semantics.functions import Semantics, curried
from denot.semantics.state import State, newest_first, σ0
from denot.syntax import tree
from denot.syntax.levels import level_of
from denot.syntax.scopes import Scopes
from denot.teaching.comparison.alternatives import Alternative
from denot.teaching.comparison.events import BindingWatch, Event, RuleWatch, Watch
from denot.teaching.comparison.sides import Reached
from denot.teaching.derivation.evaluation import fit_to_rules
from denot.teaching.derivation.unfolding import unfold_premises
from denot.teaching.notation.final_state import TopLevel
from denot.teaching.notation.formulary import contents, flat_output, plain_closure, plainly
from denot.teaching.notation.history import Binding, TracedEnv, names_itself, traced_ρ0

NO_BINDING = -1
# Each step compares this many cells and echoes. The end of the program compares them all.
STATE_COMPARED = 32
ECHOES_SHOWN = 8


class ApsWatch(Watch):
    against: Alternative | None = None

    def evaluate(self, is_watched: bool = True) -> Outcome:
        program, self.top = self.phrase, TopLevel(self.phrase)
        changes = [self.against.variant(program)] if self.against and self.against.variant else []
        watchers = *changes, *[self.meanings] * is_watched, self.top.watcher

        def evaluate() -> State:
            # An extension may change the typing rules too.
            if self.against and self.against.language and self.settings.check:
                aps.check(program, self.settings)
            return aps.evaluate(program, self.settings, *watchers, ρ=self.top.ρ)

        ending = attempt(evaluate)
        self.top.σ = ending.value_or(self.top.σ)
        return Transcript(output=list(self.top.σ.output)).outcome(program.span.source.name, ending)

    def variables(self, cells: int) -> Rows:
        data = [x for x in self.top.ρ.visible() if not isinstance(x.value, _FUNCTIONS)]
        return tuple((str(x.name), plainly(x.value, self.top.σ, cells)) for x in data)


class ApsBindings(ApsWatch, BindingWatch):
    """Both runs give their bindings the same numbers, until they diverge."""

    def evaluate(self, is_watched: bool = True) -> Outcome:
        self._recursive: dict[int, tuple[Value, int]] = {}
        return super().evaluate(is_watched)

    def _meaning(self, equation: Entry, sem: Semantics, phrase: tree.Phrase) -> Meaning[object]:
        """Record only the starts of commands and of names. This halves the time."""
        inner: Meaning[object] = equation(sem, phrase)
        name = use.name if (use := name_looked_up(phrase)) else ""

        @curried
        def meaning(ρ: Env, σ: State) -> tuple[object, State]:
            if len(self.marks) in self._wanted:
                self._note(Event(Judgement(phrase, ρ, σ)))
            else:
                self.marks.append(self._number(with_history(ρ).origins.get(name)))
            return inner(ρ)(σ)

        return meaning if is_binding_event(phrase) else inner

    def mark(self, event: Event) -> int:
        return self._number(binding_of(event.judgement))

    def _number(self, binding: Binding | None) -> int:
        if not binding:
            return NO_BINDING
        if names_itself(binding):
            closure = binding.value
            return self._recursive.setdefault(id(closure), (closure, binding.serial))[1]
        return binding.serial

    def reached(self, event: Event) -> Reached | None:
        binding = binding_of(event.judgement)
        return Reached(binding.span, plainly(binding.value, event.σ)) if binding else None


class ApsRules(ApsWatch, RuleWatch):
    _state: tuple[State, int] = σ0, hash(((), ()))

    def __init__(self, program: tree.Program, settings: Settings, against: Alternative | None):
        names = ("variant", against.name) if against else ("standard", "standard")
        language = (against.language if against else None) or settings.language
        super().__init__(*names, program, replace(settings, language=language))
        self.against, self._top_level = against, set(map(id, program.block.commands))

    @cached_property
    def _free_names(self) -> dict[int, list[str] | None]:
        """The free names of each body and each argument.

        Each entry is filled in at its first use.
        """
        parts: list[tree.Phrase] = []
        for node in tree.walk(self.phrase):
            if isinstance(node, tree.Routine | tree.Abstraction):
                parts.append(node.body)
            elif isinstance(node, tree.CallSite) and getattr(node.function, "name", "") not in ρ0:
                parts += node.arguments
        return dict.fromkeys(map(id, parts))

    def _needed(self, event: Event) -> list[tuple[str, Value | None]]:
        """The bindings that are compared: a call may give a phrase the wrong environment."""
        phrase = event.judgement.phrase
        if event.ends and isinstance(phrase, tree.Definition) and id(phrase) in self._top_level:
            return [(x.name, x.value) for x in with_history(event.judgement.result).visible()]
        if event.ends or id(phrase) not in self._free_names:
            return []
        if (names := self._free_names[id(phrase)]) is None:
            scopes, uses = Scopes(phrase), filter(None, map(name_looked_up, tree.walk(phrase)))
            names = sorted({use.name for use in uses if not scopes.binder(use)})
            self._free_names[id(phrase)] = names
        return [(x, event.judgement.context.bindings.get(x)) for x in names]

    def mark(self, event: Event) -> int:
        phrase, σ = event.judgement.phrase, event.σ
        is_whole = isinstance(phrase, tree.Program)
        if σ is not self._state[0] or is_whole:
            # A variant may discard a state, so the newest one is not always the current one.
            self.top.σ = σ
            addresses = sorted(σ.store) if is_whole else range(min(σ.size, STATE_COMPARED))
            cells = tuple([_identity(σ.store.get(a)) for a in addresses])
            echoes = islice(newest_first(σ.ω), None if is_whole else STATE_COMPARED)
            self._state = σ, hash((cells, tuple(map(hex, echoes))))
        needed = self._needed(event)
        names = frozenset([(x, _identity(v)) for x, v in needed]) if needed else None
        result = _identity(_result(event.judgement)) if event.ends else "starts"
        return hash((phrase.span[1:], names, result, σ.size, self._state[1]))

    def rule(self, judgement: Judgement) -> str | None:
        level = self.settings.level or level_of(self.phrase)
        # The first levels have no rule of their own for these two.
        level = "aps3" if isinstance(judgement.phrase, tree.Place | tree.Block) else level
        for block in judgement.premises if isinstance(judgement.phrase, tree.Program) else ():
            fit_to_rules(block, level)
        fit_to_rules(judgement, level)
        book = evaluation_rules("static", self.settings.language).at(level)
        if not book.rules_for(judgement.phrase):
            return None
        if type(judgement.phrase) not in EQUATIONS:
            unfold_premises(judgement, book)
        rule = book.rule_of(judgement)
        return rule.name if rule else None

    def result(self, judgement: Judgement) -> str:
        phrase, v = judgement.phrase, _result(judgement)
        if isinstance(phrase, tree.Definition):
            return f"binds `{phrase.name}` to {_written(v, judgement.after)}"
        return "ends" if v is None else f"gives {_written(v, judgement.after)}"

    def facts(self, event: Event) -> list[str]:
        σ = event.σ
        names = [f"{x} = {_written(v, σ)}" if v else f"no {x}" for x, v in self._needed(event)]
        cells = [f"σ({a}) = {text}" for a, text in contents(σ, lambda v: _written(v, σ))]
        return [*names, f"ω = {flat_output(σ.ω, ECHOES_SHOWN)}", *cells]


def _written(v: Value | None, σ: State) -> str:
    if isinstance(v, A):
        return f"the address a{v.a}"
    return f"the vector at a{v.a}" if isinstance(v, B) else shortened(plainly(v, σ))


_FUNCTIONS = Closure | RecursiveClosure


def name_looked_up(phrase: tree.Phrase) -> tree.Name | tree.Variable | None:
    # LNTH1 looks its vector up by itself, with no premise for the name.
    use = phrase.vector if isinstance(phrase, tree.Cell) else phrase
    return use if isinstance(use, (tree.Name, tree.Variable)) else None


def is_binding_event(phrase: tree.Phrase) -> bool:
    return isinstance(phrase, tree.Command) or name_looked_up(phrase) is not None


def binding_of(judgement: Judgement) -> Binding | None:
    use = name_looked_up(judgement.phrase)
    return with_history(judgement.context).origins.get(use.name) if use else None


def with_history(ρ: Env) -> TracedEnv:
    """ρ as a TracedEnv. If a variant built it from nothing, its bindings count as one extension."""
    if isinstance(ρ, TracedEnv):
        return ρ
    own = [x for x in ρ.bindings if ρ[x] is not ρ0.bindings.get(x)]
    return traced_ρ0().extend(own, [ρ[x] for x in own])


def _result(judgement: Judgement) -> Value | None:
    """The result as a value: a place gives an address, and a definition what it binds."""
    result = judgement.result
    if isinstance(judgement.phrase, tree.Definition):
        result = result.bindings.get(judgement.phrase.name)
    value: Value | None = A(result) if isinstance(result, int) else result
    return value


def _identity(v: Value | None) -> Hashable:
    """Closures are compared by their bodies. Integers become text, as hash(-1) is hash(-2)."""
    if isinstance(v, Z):
        return hex(v.n)
    if isinstance(v, _FUNCTIONS):
        body = plain_closure(v).body
        return body.span.start, body.span.end, getattr(body, "name", "")
    return tuple(v.written(lambda part: repr(_identity(part)))) if isinstance(v, Summand) else v

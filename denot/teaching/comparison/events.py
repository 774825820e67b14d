"""A run of APS as a series of events: a command starts, or a name is looked up.

The two runs go through the same events, and number their bindings alike, until a name reaches
different bindings. So the first event whose binding's number differs is the divergence.
"""

from array import array
from collections.abc import Container
from contextlib import suppress
from typing import NamedTuple

from denot.engine import aps
from denot.engine.guards import echoing
from denot.engine.outcome import Outcome
from denot.engine.phases import Transcript
from denot.engine.settings import Settings
from denot.kernel.variants import Entry, around
from denot.messages.problem import attempt
from denot.semantics.domains import Env, Meaning, Value
from denot.semantics.equations import EQUATIONS
from denot.semantics.functions import Semantics, curried
from denot.semantics.state import State
from denot.syntax import tree
from denot.teaching.notation.final_state import TopLevel
from denot.teaching.notation.history import Binding, TracedEnv, names_itself, traced

NO_BINDING = -1
_COMMANDS = [key for key in EQUATIONS if isinstance(key, type) and issubclass(key, tree.Command)]


class Event(NamedTuple):
    phrase: tree.Phrase
    ρ: TracedEnv
    σ: State

    @property
    def name(self) -> str | None:
        return self.phrase.name if isinstance(self.phrase, tree.Name | tree.Variable) else None

    @property
    def binding(self) -> Binding | None:
        return self.ρ.origins.get(self.name or "")


def event_at(phrase: tree.Phrase) -> tree.Phrase | None:
    """The phrase of the event that there is each time `phrase` is reached, if there is one."""
    # LNTH1 looks its vector up by itself, so a cell's event is that of the name in it.
    if isinstance(phrase, tree.Cell):
        return phrase.vector if isinstance(phrase.vector, tree.Variable) else None
    return phrase if isinstance(phrase, tree.Command | tree.Name | tree.Variable) else None


class _Enough(Exception):
    pass


class Watch:
    """One run. It has a number for every event, and keeps whole only the `wanted` ones."""

    def __init__(self, program: tree.Program, settings: Settings) -> None:
        self.program, self.settings = program, settings
        self.top, self.numbers = TopLevel(program), array("q")
        self._recursive: dict[int, tuple[Value, int]] = {}
        self._wanted: Container[int] = ()
        self._last = -1
        self._kept: dict[int, Event] = {}

    def run(self) -> Outcome:
        transcript = Transcript()
        watching = around(*_COMMANDS, tree.Name, tree.Variable, tree.Cell)(self._watched)
        watchers = echoing(transcript.echo), watching, self.top.watcher
        ending = attempt(lambda: aps.evaluate(self.program, self.settings, *watchers, ρ=self.top.ρ))
        return transcript.outcome(self.program.span.source.name, ending)

    def replay(self, wanted: set[int]) -> dict[int, Event]:
        """Run again as far as the last wanted event: keeping them all would take much memory."""
        again = Watch(self.program, self.settings)
        again._wanted, again._last = wanted, max(wanted)
        with suppress(_Enough):
            again.run()
        return again._kept

    def _watched(self, equation: Entry, sem: Semantics, phrase: tree.Phrase) -> Meaning[object]:
        inner: Meaning[object] = equation(sem, phrase)
        if not (phrase_of_event := event_at(phrase)):
            return inner
        phrase = phrase_of_event
        name = phrase.name if isinstance(phrase, tree.Name | tree.Variable) else ""

        @curried
        def meaning(ρ: Env, σ: State) -> tuple[object, State]:
            index, watched = len(self.numbers), traced(ρ)
            self.numbers.append(self._number(watched.origins.get(name)))
            if index in self._wanted:
                self._kept[index] = Event(phrase, watched, σ)
                if index == self._last:
                    raise _Enough
            return inner(ρ)(σ)

        return meaning

    def _number(self, binding: Binding | None) -> int:
        if binding is None:
            return NO_BINDING
        if names_itself(binding):
            closure = binding.value
            return self._recursive.setdefault(id(closure), (closure, binding.serial))[1]
        return binding.serial

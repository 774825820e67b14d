"""The variants that record judgements while the equations or the checker work."""

from denot.kernel.judgement import Judgement
from denot.kernel.variants import Entry, Key, Table, around
from denot.semantics.domains import Env, Meaning
from denot.semantics.functions import Part, Semantics, curried
from denot.semantics.state import State, σ0
from denot.syntax.tree import Phrase


def _phrases(table: Table) -> list[Key]:
    return [key for key in table if not isinstance(key, Part)]


class Recorder:
    """Each judgement becomes a premise of the one that is open when it starts."""

    def __init__(self) -> None:
        self._open = [Judgement(Phrase(), None)]

    @property
    def root(self) -> Judgement:
        return self._open[0].premises[0]

    def meanings(self, equations: Table) -> Table:
        """The variant for the equations of APS."""
        return around(*_phrases(equations))(self._meaning)(equations)

    def rules(self, rules: Table) -> Table:
        """The variant for a table whose entries take a phrase and a context, and give a result."""
        return around(*_phrases(rules))(self._rule)(rules)

    def _meaning(self, equation: Entry, sem: Semantics, phrase: Phrase) -> Meaning[object]:
        inner: Meaning[object] = equation(sem, phrase)

        @curried
        def meaning(ρ: Env, σ: State) -> tuple[object, State]:
            self._start(Judgement(phrase, ρ, σ, after=σ0))
            result, σ = inner(ρ)(σ)
            self._finish(result, σ)
            return result, σ

        return meaning

    def _rule(self, rule: Entry, whole: object, phrase: Phrase, context: object) -> object:
        self._start(Judgement(phrase, context, σ0, after=σ0))
        result: object = rule(whole, phrase, context)
        self._finish(result, σ0)
        return result

    def _start(self, judgement: Judgement) -> None:
        self._open[-1].premises.append(judgement)
        self._open.append(judgement)

    def _finish(self, result: object, σ: State) -> None:
        judgement = self._open.pop()
        judgement.result, judgement.after, judgement.proved = result, σ, True

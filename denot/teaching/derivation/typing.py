"""The typing derivation of an APS program, from watching the checker."""

from dataclasses import replace
from functools import partial

from denot.engine import aps
from denot.engine.outcome import Rows
from denot.engine.settings import Settings
from denot.kernel.judgement import Judgement
from denot.messages.problem import attempt
from denot.rules.books import typing_rules
from denot.rules.phrases import Commands
from denot.syntax import tree
from denot.syntax.levels import Level, level_of, rung
from denot.syntax.printer import brief
from denot.teaching.derivation import premises
from denot.teaching.derivation.disputes import undisputed
from denot.teaching.derivation.trace import Trace, record
from denot.teaching.notation.legend import Legend, Written, bracketed, listing
from denot.typecheck.commands import may_return_then
from denot.typecheck.context import Assumption, Context
from denot.typecheck.types import NEVER, Ending


def trace_typing(program: tree.Program, settings: Settings) -> Trace:
    level = settings.level or _level_shown(program)
    at_level = replace(settings, level=level)
    root, error = record(lambda recorder: aps.check(program, at_level, recorder.rules))
    for judgement in reversed(list(root.walk())):
        _fit_to_rules(judgement, level)
    book = typing_rules(settings.language).at(level)
    trace = Trace(f"Typing in {level}", root, error, book, TypingBlackboard())
    return undisputed(trace, settings.language, is_typing=True)


def _level_shown(program: tree.Program) -> Level:
    """With no level asked for, `VAR` and `SET` are typed with `ref`, which APS1a brings."""
    has_ref = any(isinstance(phrase, tree.Var | tree.Set) for phrase in tree.walk(program))
    return max(level_of(program), "aps1a" if has_ref else "aps0", key=rung)


def _fit_to_rules(judgement: Judgement, level: Level) -> None:
    premises.drop_conditions(judgement, level)
    if isinstance(judgement.phrase, tree.Block):
        premises.nest_commands(judgement)
        _type_suffixes(judgement)
    elif isinstance(judgement.phrase, tree.Call) and rung(level) >= rung("aps1a"):
        premises.mark_arguments(judgement, 1)


def _type_suffixes(block: Judgement) -> None:
    """The checker types a block from the left, so the type of each cs is found here."""
    suffixes, rest = [], block.premises
    while rest and isinstance(rest[0].phrase, Commands):
        suffixes.append(rest[0])
        rest = rest[0].premises[1:]
    for suffix in reversed(suffixes):
        assert isinstance(suffix.phrase, Commands)
        first, *rest = suffix.premises
        is_whole = all(premise.proved for premise in suffix.premises)
        suffix.proved = is_whole and (suffix.phrase.is_last or bool(rest))
        if suffix.proved:
            ending = first.result if isinstance(first.result, Ending) else NEVER
            later = rest[0].result if rest else NEVER
            joined = partial(may_return_then, ending, later, first.context)
            suffix.result = attempt(joined).value_or(None)
            suffix.proved = suffix.result is not None


class TypingBlackboard:
    def __init__(
        self, origin: str = "the types of the primitives", written: Written = bracketed
    ) -> None:
        self._contexts = Legend[Context](
            "Γ",
            origin,
            lambda Γ: Γ.parent,
            lambda Γ: list(map(_assumption, Γ.added)),
            lambda Γ, most: listing(map(_assumption, _declared(Γ)), most),
            written,
        )

    def before(self, judgement: Judgement) -> str:
        if isinstance(judgement.phrase, tree.Program):
            return "⊢ "
        return f"{self._contexts.name(judgement.context)} ⊢ "

    def after(self, judgement: Judgement) -> str:
        result = judgement.result
        if not judgement.proved:
            return " : ?"
        if isinstance(result, Context):
            return f" : {self._contexts.name(result)}"
        return f" : {result if isinstance(result, Ending) else brief(result)}"

    def legend(self) -> Rows:
        return self._contexts.rows()

    def flat_legend(self, most: int | None = None) -> Rows:
        return self._contexts.flat_rows(most)


def _assumption(x: Assumption) -> str:
    return f"{x.name} : {brief(x.type)}"


def _declared(Γ: Context) -> list[Assumption]:
    """The program's own assumptions that are not hidden, in the order of the text."""
    places = {x: x.binder.name.span.start for x in Γ.assumptions.values() if x.binder}
    return sorted(places, key=places.__getitem__)

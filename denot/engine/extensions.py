"""Runs the functions of an extension, and checks what they return and what they raise.

Each function also receives a few helpers, with which it reports an error in the user's program.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, NoReturn, TypeVar, cast

from denot.kernel.blame import blamed, error_at, line_of
from denot.kernel.language import Language, Layer
from denot.kernel.room import on_trial
from denot.kernel.variants import Entry, Key, Table, Variant, adding
from denot.messages.problem import Refusal, limit
from denot.semantics import undefined
from denot.semantics.aps0 import is_true
from denot.semantics.domains import Env, Extension, F, Meaning, Value
from denot.semantics.functions import Completion, Semantics, curried
from denot.semantics.state import State
from denot.syntax import tree
from denot.typecheck import complaints
from denot.typecheck.context import Context
from denot.typecheck.judgements import Checker
from denot.typecheck.premises import demand
from denot.typecheck.types import NEVER, Ending, Unknown, solved, unknown

Wanted = TypeVar("Wanted", bound=Value)

# Python's message for each common mistake, and the hint to give.
_SLIPS = {
    "missing 1 required positional": "put `@curried` above `def meaning(ρ, σ)`",
    "unpack non-iterable (method|function)": "give a meaning ρ first, then σ, as in `body(ρ)(σ)`",
}
# For each category of phrase: what its typing function gives, and what its meaning gives.
_RESULTS: dict[type, tuple[tuple[type, str], tuple[Callable[[object], bool], str]]] = {
    tree.Expr: ((tree.Type, "a type"), (lambda v: isinstance(v, Value), "Z(1), σ")),
    tree.Place: ((tree.Type, "a type"), (lambda a: type(a) is int, "a, σ")),
    tree.Definition: ((Context, "Γ.bind(…)"), (lambda ρ: isinstance(ρ, Env), "ρ.bind(x, v), σ")),
    tree.Phrase: (
        (Ending, "tree.VOID, or what `check.command` gives"),
        (lambda c: isinstance(c, Value | None), "ε, σ"),
    ),
}


@dataclass(frozen=True)
class ExtensionChecker(Checker):
    """What the typing function of an extension receives as `check`."""

    phrase: tree.Phrase

    def expect(self, e: tree.Expr, Γ: Context, t: tree.Type) -> None:
        """Γ ⊢ e : t, or else a type error at e."""
        if not isinstance(t, tree.Type):
            raise TypeError(f"expected a type, such as tree.INT or tree.BOOL, found {t!r}")
        demand(self, e, Γ, t, _rule_name(self.phrase), f"this part of {self.phrase.form.name}")

    def unknown(self) -> Unknown:
        """An unknown type, which `expect` then solves by unification."""
        return unknown()

    def error(self, message: str) -> Refusal:
        return complaints.refusal("mismatch", _rule_name(self.phrase), message, self.phrase.span)


@dataclass(frozen=True, eq=False, repr=False)
class ExtensionSemantics(Semantics):
    """What the equation of an extension receives as `sem`."""

    phrase: tree.Phrase
    is_new: bool

    def C(self, cs: tree.Block | tree.Program) -> Meaning[Completion]:
        """A new construct may be a loop, so the limit on steps counts each run of its blocks."""
        if self.is_new and isinstance(cs, tree.Block):
            return self.turn(tree.While(tree.Expr(), cs, span=self.phrase.span))
        return super().C(cs)

    def expect(self, v: Value, summand: type[Wanted]) -> Wanted:
        """v, or else a run-time error if it is another kind of value."""
        if not isinstance(v, summand):
            raise undefined.stuck(
                _rule_name(self.phrase), undefined.kind_of(summand), v, self.phrase
            )
        return v

    def is_true(self, v: Value) -> bool:
        """Whether v is inZ(1). A run-time error if it is not a boolean."""
        return is_true(v, _rule_name(self.phrase), self.phrase)

    def error(self, message: str) -> Refusal:
        return undefined.no_rule("stuck", _rule_name(self.phrase), message, self.phrase)


def _rule_name(phrase: tree.Phrase) -> str:
    keyword = re.search(r"`(\w+)", phrase.form.name)
    return (keyword[1] if keyword else type(phrase).__name__).upper()


class _Watched:
    """One function of an extension."""

    def __init__(self, entry: Entry, key: Key, layer: Layer, files: set[str]) -> None:
        self._entry, self._files = entry, files
        self._in_progress: dict[int, list[Meaning[object]]] = {}
        self._is_new = any(form.node is key for form in layer.forms)
        code = getattr(entry, "__code__", None)
        is_own = code is not None and code.co_filename in files
        self._place = (code.co_filename, code.co_firstlineno) if code and is_own else layer.place
        kind = (
            key if isinstance(key, type) else tree.Application if isinstance(key, str) else object
        )
        self._results = next((r for c, r in _RESULTS.items() if issubclass(kind, c)), None)

    # A bound method would be called through C, which cannot nest as deep as phrases can.
    def typing(self) -> Entry:
        return lambda check, phrase, Γ: self._typing(check, phrase, Γ)

    def equation(self) -> Entry:
        return lambda sem, phrase: self._equation(sem, phrase)

    def _typing(self, check: Checker, phrase: tree.Phrase, Γ: Context) -> object:
        try:
            result = self._entry(ExtensionChecker(check.rule, phrase), phrase, Γ)
        except Exception as error:
            self._blame(error)
        assert self._results
        (kind, wanted), _ = self._results
        result = NEVER if kind is Ending and result == tree.VOID else result
        if not isinstance(result, kind):
            raise self._wrong(f"the typing function of {phrase.form.name}", wanted, result)
        return solved(result) if isinstance(result, tree.Type) else result

    def _equation(self, sem: Semantics, phrase: tree.Phrase) -> object:
        # An equation may ask for the meaning of its own phrase, which is not ready yet.
        if (ready := self._in_progress.get(id(phrase))) is not None:
            return _as_a_call(sem, phrase, lambda ρ: ready[0](ρ))
        self._in_progress[id(phrase)] = result = []
        try:
            meaning = self._entry(ExtensionSemantics(sem.equation, phrase, self._is_new), phrase)
        except Exception as error:
            self._blame(error)
        finally:
            del self._in_progress[id(phrase)]
        if not callable(meaning):
            raise self._wrong(f"the equation of {phrase.form.name}", "its `meaning`", meaning)
        if not self._results:
            return meaning
        _, (is_right, wanted) = self._results

        @curried
        def checked(ρ: Env, σ: State) -> tuple[object, State]:
            try:
                outcome = meaning(ρ)(σ)
            except Exception as error:
                self._blame(error)
            match outcome:
                case given, State() as after if is_right(given):
                    return given, after
            raise self._wrong(
                f"the meaning of {phrase.form.name}",
                f"a result and the next σ, as in `return {wanted}`",
                outcome,
            )

        result.append(checked)
        return checked

    def _wrong(self, what: str, wanted: str, found: object) -> Refusal:
        parts = found if isinstance(found, tuple) else [found]
        shown = ", ".join(
            "σ" if isinstance(p, State) else "ε" if p is None and parts is found else repr(p)[:40]
            for p in parts
        )
        return error_at(
            f"{what} must return {wanted}, but it returned {shown}", line_of(*self._place)
        )

    def _blame(self, error: Exception) -> NoReturn:
        if isinstance(error, RecursionError) and not on_trial():
            message = "a construct of the extension is nested, or repeats itself, too many times"
            raise limit("depth", message, None) from None
        if _is_denots(error):
            raise error
        hint = next((fix for said, fix in _SLIPS.items() if re.search(said, str(error))), None)
        raise blamed(error, self._files, line_of(*self._place), hint) from None


def _as_a_call(sem: Semantics, phrase: tree.Phrase, again: Meaning[Any]) -> Meaning[Completion]:
    """Treat each repetition of the phrase as a call, for the limits on steps and on depth."""
    name = tree.Name(tree.Identifier(_rule_name(phrase)))
    enter, body = sem.enter(tree.Call(name, (), span=phrase.span)), cast(tree.Expr, phrase)
    return curried(lambda ρ, σ: enter(F(body, Extension((), ρ), again), (), ρ, σ))


def _is_denots(error: Exception) -> bool:
    """Whether denot handles this exception itself, so that it is not the extension's fault."""
    is_a_limit = isinstance(error, RecursionError | MemoryError | SystemError | BrokenPipeError)
    will_be_retried = isinstance(error, ValueError) and on_trial()
    return is_a_limit or will_be_retried or type(error).__module__.startswith("denot.")


@cache
def changes_of(language: Language) -> tuple[Variant, Variant]:
    """What its extensions change in the typing functions of APS, and in its equations."""
    files, base = {layer.file for layer in language.extensions}, language.layers[0]
    typing, equations = dict(base.typing({})), dict(base.equations({}))

    def changed(table: Table, variant: Variant, layer: Layer) -> dict[Key, _Watched]:
        new = {key: entry for key, entry in variant(table).items() if entry is not table.get(key)}
        return {key: _Watched(entry, key, layer, files) for key, entry in new.items()}

    for layer in language.extensions:
        typing |= {key: w.typing() for key, w in changed(typing, layer.typing, layer).items()}
        equations |= {
            key: w.equation() for key, w in changed(equations, layer.equations, layer).items()
        }
    return adding(typing), adding(equations)

"""E, D, S and C for calls from Python. A wrong argument gets a clear error message."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from returns.result import Result

from denot.messages.source import UNNAMED, Source
from denot.semantics.domains import Env, Meaning, Value
from denot.semantics.equations import semantics
from denot.semantics.functions import Completion, Semantics
from denot.semantics.state import State
from denot.syntax import tree
from denot.syntax.parser import Parser

Given = TypeVar("Given")

_FUNCTIONS = {tree.Expr: "E", tree.Definition: "D", tree.Command: "S", tree.Block: "C"}


@dataclass(frozen=True, eq=False, repr=False)
class SemanticFunctions:
    """Each takes a phrase or its text, then ρ, then σ, and gives a result with the next σ."""

    _sem: Semantics
    _parser: Parser

    def E(self, e: tree.Expr | str) -> Meaning[Value]:
        """E⟦e⟧ρσ = v, σ′"""
        phrase = self._parser.expression(Source(UNNAMED, e)) if isinstance(e, str) else e
        if not isinstance(phrase, tree.Expr):
            raise _wrong("E takes an expression", phrase)
        return _checked(self._sem.E(phrase))

    def D(self, d: tree.Definition | str) -> Meaning[Env]:
        """D⟦d⟧ρσ = ρ′, σ′"""
        if not isinstance(phrase := self._read(d), tree.Definition):
            raise _wrong("D takes a definition", phrase)
        return _checked(self._sem.D(phrase))

    def S(self, s: tree.Command | str) -> Meaning[Completion]:
        """S⟦s⟧ρσ = c, σ′, where c is ε (None) or a returned value"""
        return self._commands(self._read(s), "S takes a statement")

    def C(self, cs: tree.Block | tree.Program | str) -> Meaning[Completion]:
        """C⟦cs⟧ρσ = c, σ′, where c is ε (None) or a returned value"""
        return self._commands(self._read(cs), "C takes a program or a block")

    def _commands(self, phrase: object, expected: str) -> Meaning[Completion]:
        if isinstance(phrase, tree.Block | tree.Program):
            return _checked(self._sem.C(phrase))
        if not isinstance(phrase, tree.Command) or isinstance(phrase, tree.Definition):
            raise _wrong(expected, phrase)
        return _checked(self._sem.S(phrase))

    def _read(self, given: object) -> object:
        if not isinstance(given, str):
            return given
        entry = self._parser.entry(Source(UNNAMED, given))
        is_one = isinstance(entry, tree.Block) and len(entry.commands) == 1
        return entry.commands[0] if isinstance(entry, tree.Block) and is_one else entry


def standard_meaning(body: object) -> Meaning[Completion]:
    if not isinstance(body, tree.Expr | tree.Block):
        raise _wrong("the body of a closure is a parsed expression or block", body)
    return semantics().C(body) if isinstance(body, tree.Block) else semantics().E(body)


def what_is(found: object) -> str:
    if isinstance(found, Result):
        return "the Result of `parse` or `check`: call `.unwrap()` on it"
    if not isinstance(found, tree.Phrase):
        return f"a Python {type(found).__name__}"
    uses = (name for kind, name in _FUNCTIONS.items() if isinstance(found, kind))
    function = "C" if isinstance(found, tree.Program) else next(uses, None)
    return found.form.name + (f": use {function}" if function else "")


def _wrong(expected: str, found: object) -> TypeError:
    return TypeError(f"{expected}, but it was given {what_is(found)}")


def _checked(meaning: Meaning[Given]) -> Meaning[Given]:
    def in_environment(ρ: Env) -> Callable[[State], tuple[Given, State]]:
        if not isinstance(ρ, Env):
            raise _wrong("after the phrase comes an environment, such as ρ0", ρ)

        def in_state(σ: State) -> tuple[Given, State]:
            if not isinstance(σ, State):
                raise _wrong("after the environment comes a state, such as σ0", σ)
            return meaning(ρ)(σ)

        return in_state

    return in_environment

"""Operators that keep a binding too long, or let the wrong one win."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from denot.kernel.variants import Entry, Table, Variant, around, combined
from denot.oracle.mistakes.closures import CLOSING, Rewired
from denot.oracle.mistakes.effects import Evaluated
from denot.oracle.mistakes.mistake import Layer, Marks, operator, wrapping
from denot.semantics.domains import Closure, Env, Meaning
from denot.semantics.functions import Close, Part, Semantics, curried
from denot.semantics.state import State
from denot.semantics.undefined import unbound
from denot.syntax import tree


@wrapping("older-definition", layer=Layer.OUTERMOST)
def older_definition(equation: Entry, sem: Semantics, d: tree.Definition) -> Meaning[Env]:
    inner: Meaning[Env] = equation(sem, d)

    @curried
    def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
        extended, σ = inner(ρ)(σ)
        return ρ if d.name in ρ else extended, σ

    return meaning


@dataclass
class _Names:
    """The mutable table of a body that is running: the newest ρ that it has made."""

    ρ: Env


def _keeping_tables(running: list[_Names], leave: Callable[[tree.Phrase, Env], None]) -> Variant:
    """Keep a table for each body in progress. `leave` is told what each holds at its end."""

    def as_body(inner: Meaning[object], phrase: tree.Phrase) -> Meaning[object]:
        @curried
        def meaning(ρ: Env, σ: State) -> Evaluated:
            running.append(_Names(ρ))
            evaluated = inner(ρ)(σ)
            leave(phrase, running.pop().ρ)
            return evaluated

        return meaning

    def closing(equation: Entry, sem: Semantics, routine: tree.Routine) -> Callable[[Env], object]:
        close = equation(sem, routine)
        return lambda ρ: replace(f := close(ρ), meaning=as_body(f.meaning, routine.body))

    def defining(equation: Entry, sem: Semantics, d: tree.Definition) -> Meaning[Env]:
        inner: Meaning[Env] = equation(sem, d)

        @curried
        def meaning(ρ: Env, σ: State) -> tuple[Env, State]:
            ρ, σ = inner(ρ)(σ)
            running[-1].ρ = running[-1].ρ.bind(d.name, ρ[d.name])
            return ρ, σ

        return meaning

    def variant(table: Table) -> Table:
        return combined(
            around(*CLOSING)(closing),
            around(*_keys(table, tree.Definition))(defining),
            around(tree.Program)(lambda equation, sem, p: as_body(equation(sem, p), p)),
        )(table)

    return variant


def _keys(table: Table, *kinds: type[tree.Phrase]) -> list[type]:
    return [key for key in table if isinstance(key, type) and issubclass(key, kinds)]


@operator("live-environment", Layer.REPLACES)
def live_environment(marks: Marks) -> Variant:
    """A closure keeps the table itself, so it sees what is defined after it."""
    running: list[_Names] = []

    def keeping(equation: Entry, sem: Semantics, routine: tree.Phrase) -> Close:
        def close(ρ: Env) -> Closure:
            f, names = plain(ρ), running[-1]
            xs = f.r.parameters
            return replace(f, r=Rewired(xs, lambda values, _: names.ρ.extend(xs, values)))

        plain: Close = equation(sem, routine)
        return close

    return combined(marks.around(keeping, *CLOSING), _keeping_tables(running, lambda *_: None))


@operator("leak", Layer.OUTERMOST)
def leak(marks: Marks) -> Variant:
    """Every name is looked up in the table, and a marked block or body does not restore it."""
    running: list[_Names] = []

    def leave(body: tree.Phrase, ρ: Env) -> None:
        for x in ρ.bindings if body in marks else ():
            running[-1].ρ = running[-1].ρ.bind(x, ρ[x])

    def reading(equation: Entry, sem: Semantics, phrase: tree.Phrase) -> Meaning[object]:
        inner: Meaning[object] = equation(sem, phrase)
        return lambda ρ: lambda σ: inner(running[-1].ρ)(σ)

    def restoring(equation: Entry, sem: Semantics, s: tree.Statement) -> object:
        def block(b: tree.Block) -> Meaning[object]:
            inner = sem.C(b)

            @curried
            def meaning(ρ: Env, σ: State) -> Evaluated:
                before, evaluated = running[-1].ρ, inner(ρ)(σ)
                running[-1].ρ = running[-1].ρ if b in marks else before
                return evaluated

            return meaning

        blocks = Semantics(lambda key: block if key is tree.Block else sem.equation(key))
        return equation(blocks, s)

    def variant(table: Table) -> Table:
        readers = _keys(table, tree.Definition, tree.Name, tree.Place, tree.Abstraction)
        return combined(
            _keeping_tables(running, leave),
            around(*readers)(reading),
            around(tree.IfStatement, Part.TURN)(restoring),
        )(table)

    return variant


@wrapping("undefined", layer=Layer.OUTERMOST)
def undefined(equation: Entry, sem: Semantics, e: tree.Name) -> Meaning[object]:
    def meaning(ρ: Env, σ: State) -> tuple[object, State]:
        raise unbound("ID", e)

    return curried(meaning)

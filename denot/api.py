"""The names that `denot` exports. No function here raises on a bad program, or prints."""

from os import PathLike
from typing import TYPE_CHECKING, Literal, TypedDict, Unpack, overload

from returns.result import Result

from denot.engine import aps, phases
from denot.engine.choice import Aps
from denot.engine.loading import load
from denot.engine.outcome import Outcome
from denot.engine.settings import (
    COMPARE_STEPS,
    EXPLAIN_STEPS,
    Binding,
    Engine,
    Settings,
    one_engine,
)
from denot.kernel.fixpoint import fix, unfold
from denot.kernel.form import form
from denot.kernel.language import Language
from denot.kernel.room import with_room
from denot.kernel.variants import around
from denot.messages.limits import MAX_DEPTH
from denot.messages.problem import Problem, Refusal, attempt
from denot.messages.source import UNNAMED
from denot.rules.language import APS
from denot.semantics.domains import FR, PR, A, B, Env, F, P, Summand, V, Z
from denot.semantics.equations import semantics, ρ0
from denot.semantics.functions import curried, ε
from denot.semantics.library import SemanticFunctions, what_is
from denot.semantics.state import State, σ0
from denot.syntax import printer, tree
from denot.syntax.decoding import decode
from denot.syntax.levels import Level
from denot.syntax.parser import parser_of
from denot.syntax.tree import Expr, Phrase, Program

if TYPE_CHECKING:
    from denot.teaching.calculation.result import Calculation
    from denot.teaching.comparison.result import Comparison
    from denot.teaching.derivation.result import Derivation
    from denot.teaching.practice.exercise import Exercise

__all__ = [
    "APS",
    "FR",
    "PR",
    "A",
    "B",
    "C",
    "D",
    "E",
    "Env",
    "F",
    "Outcome",
    "P",
    "Problem",
    "Refusal",
    "S",
    "State",
    "Summand",
    "V",
    "Z",
    "around",
    "check",
    "compare",
    "curried",
    "explain",
    "fix",
    "form",
    "load",
    "parse",
    "parse_expression",
    "run",
    "semantic_functions",
    "show",
    "tree",
    "unfold",
    "ε",
    "ρ0",
    "σ0",
]

Text = str | bytes | Program


def _text(source: object) -> str | bytes:
    """The text of a source. For a tree, it is the original text unless the tree was changed."""
    if isinstance(source, str | bytes | bytearray):
        return source if isinstance(source, str) else bytes(source)
    if not isinstance(source, Program):
        found = "a path: read it first" if isinstance(source, PathLike) else what_is(source)
        raise TypeError(f"expected the text of a program, or its tree, but was given {found}")
    original = source.span.source.text
    return original if parse(original).value_or(None) == source else show(source)


def show(phrase: Phrase) -> str:
    """A phrase as text, on one line. Parsing that text gives the phrase again."""
    if not isinstance(phrase, Phrase):
        raise TypeError(f"show takes a phrase, but it was given {what_is(phrase)}")
    return with_room(lambda: printer.show(phrase))


def semantic_functions(language: Language = APS) -> SemanticFunctions:
    """The E, D, S and C of a language."""
    _, equations = aps.extensions_of(Settings(language=language).language)
    return SemanticFunctions(semantics(equations), parser_of(language.forms))


_STANDARD = semantic_functions()
E, D, S, C = _STANDARD.E, _STANDARD.D, _STANDARD.S, _STANDARD.C


def run(
    source: Text,
    *,
    binding: Binding = "static",
    level: Level | None = None,
    check: bool = True,
    max_steps: int | None = None,
    max_depth: int = MAX_DEPTH,
    engine: Engine | None = None,
    fast: bool = False,
    language: Language = APS,
) -> Outcome:
    """Check a program, then run it. The engine is "auto", unless `engine` or `fast` names one."""
    chosen = one_engine([] if engine is None else [engine], fast)
    settings = Settings(binding, level, check, max_steps, max_depth, chosen, language=language)
    return phases.run(Aps(), _text(source), UNNAMED, settings)


def parse(
    source: Text, *, level: Level | None = None, language: Language = APS
) -> Result[Program, Problem]:
    """The syntax tree of a program."""
    return phases.accept(
        Aps(), _text(source), UNNAMED, Settings(level=level, check=False, language=language)
    )


def check(
    source: Text, *, level: Level | None = None, language: Language = APS
) -> Result[Program, Problem]:
    """The syntax tree of a well-typed program."""
    return phases.accept(Aps(), _text(source), UNNAMED, Settings(level=level, language=language))


def parse_expression(source: str | bytes, *, language: Language = APS) -> Result[Expr, Problem]:
    """The syntax tree of one expression, to give to `E`."""
    parse, text = parser_of(Settings(language=language).language.forms).expression, _text(source)
    return with_room(lambda: attempt(lambda: parse(decode(text, UNNAMED))))


def compare(
    source: Text,
    *,
    level: Level | None = None,
    check: bool = True,
    max_steps: int = COMPARE_STEPS,
    against: str | Language = "dynamic",
    language: Language = APS,
) -> "Comparison":
    """Run a program under the standard semantics and under another, by default dynamic binding."""
    from denot.oracle.alternatives import named
    from denot.teaching.comparison import alternatives, comparing

    settings = Settings(level=level, check=check, max_steps=max_steps, language=language)
    if isinstance(against, Language):
        more = [layer for layer in against.extensions if layer not in language.layers]
        other = alternatives.extension("the variant", language.with_layers(more))
    else:
        other = named(against)
    return comparing.compare(Aps(), _text(source), UNNAMED, settings, other)


class _Options(TypedDict, total=False):
    typing: bool
    binding: Binding
    level: Level | None
    check: bool
    max_steps: int
    depth: int | None
    at: int | tuple[int, int] | None
    visit: int
    language: Language


@overload
def explain(source: Text, **options: Unpack[_Options]) -> "Derivation": ...
@overload
def explain(
    source: Text, *, equations: Literal[True], **options: Unpack[_Options]
) -> "Calculation": ...
@overload
def explain(
    source: Text, *, practice: Literal[True], **options: Unpack[_Options]
) -> "Exercise": ...
@overload
def explain(
    source: Text, *, equations: bool = ..., practice: bool = ..., **options: Unpack[_Options]
) -> "Derivation | Calculation | Exercise": ...
def explain(
    source: Text,
    *,
    typing: bool = False,
    binding: Binding = "static",
    level: Level | None = None,
    check: bool = True,
    max_steps: int = EXPLAIN_STEPS,
    depth: int | None = None,
    equations: bool = False,
    practice: bool = False,
    at: int | tuple[int, int] | None = None,
    visit: int = 1,
    language: Language = APS,
) -> "Derivation | Calculation | Exercise":
    """The derivation of a program's run or typing, its calculation, or an exercise on it."""
    from denot.teaching.calculation.calculating import calculate
    from denot.teaching.derivation.deriving import derive
    from denot.teaching.derivation.excerpt import NothingThere, Position
    from denot.teaching.languages.language import APS as TAUGHT_APS
    from denot.teaching.practice.practising import practise

    if equations and (typing or practice):
        raise ValueError("equations=True goes with neither typing=True nor practice=True")
    if not isinstance(at, int | tuple | None):
        raise ValueError(f"at must be a line, or a line and a column, not {at!r}")
    if visit != 1 and (at is None or not isinstance(visit, int)):
        raise ValueError("visit must be a whole number, and needs at to name the phrase")
    settings = Settings(binding, level, check, max_steps, language=language)
    position = None if at is None else Position(at) if isinstance(at, int) else Position(*at)
    position = position and position._replace(visit=visit)
    try:
        if equations:
            return calculate(TAUGHT_APS, _text(source), UNNAMED, settings, depth, position)
        make = practise if practice else derive
        return make(TAUGHT_APS, _text(source), UNNAMED, settings, typing, depth, position)
    except NothingThere as error:
        raise ValueError(str(error)) from None

"""The functions that `denot` exports. None raises on a bad program, and none prints."""

from typing import TYPE_CHECKING, Literal, TypedDict, Unpack, overload

from returns.result import Result

from denot.engine import phases
from denot.engine.choice import Aps
from denot.engine.outcome import Outcome
from denot.engine.settings import (
    COMPARE_STEPS,
    EXPLAIN_STEPS,
    Binding,
    Engine,
    Settings,
    one_engine,
)
from denot.kernel.room import with_room
from denot.messages.limits import MAX_DEPTH
from denot.messages.problem import Problem, attempt
from denot.syntax import parser
from denot.syntax.decoding import decode
from denot.syntax.levels import Level
from denot.syntax.tree import Expr, Program

if TYPE_CHECKING:
    from denot.teaching.calculation.result import Calculation
    from denot.teaching.comparison.result import Comparison
    from denot.teaching.derivation.result import Derivation
    from denot.teaching.practice.exercise import Exercise

_FILE = "<string>"


def run(
    source: str | bytes,
    *,
    binding: Binding = "static",
    level: Level | None = None,
    check: bool = True,
    max_steps: int | None = None,
    max_depth: int = MAX_DEPTH,
    engine: Engine | None = None,
    fast: bool = False,
) -> Outcome:
    """Check a program, then run it. The engine is "auto", unless `engine` or `fast` names one."""
    chosen = one_engine([] if engine is None else [engine], fast)
    settings = Settings(binding, level, check, max_steps, max_depth, chosen)
    return phases.run(Aps(), source, _FILE, settings)


def parse(source: str | bytes, *, level: Level | None = None) -> Result[Program, Problem]:
    """The syntax tree of a program."""
    return phases.accept(Aps(), source, _FILE, Settings(level=level, check=False))


def check(source: str | bytes, *, level: Level | None = None) -> Result[Program, Problem]:
    """The syntax tree of a well-typed program."""
    return phases.accept(Aps(), source, _FILE, Settings(level=level))


def parse_expression(source: str | bytes) -> Result[Expr, Problem]:
    """The syntax tree of one expression, to give to `E`."""
    return with_room(lambda: attempt(lambda: parser.parse_expression(decode(source, _FILE))))


def compare(
    source: str | bytes,
    *,
    level: Level | None = None,
    check: bool = True,
    max_steps: int = COMPARE_STEPS,
    against: str = "dynamic",
) -> "Comparison":
    """Run a program under the standard semantics and under another, by default dynamic binding."""
    from denot.oracle.alternatives import named
    from denot.teaching.comparison import comparing

    settings = Settings(level=level, check=check, max_steps=max_steps)
    return comparing.compare(Aps(), source, _FILE, settings, named(against))


class _Options(TypedDict, total=False):
    typing: bool
    binding: Binding
    level: Level | None
    check: bool
    max_steps: int
    depth: int | None
    at: int | tuple[int, int] | None
    visit: int


@overload
def explain(source: str | bytes, **options: Unpack[_Options]) -> "Derivation": ...
@overload
def explain(
    source: str | bytes, *, equations: Literal[True], **options: Unpack[_Options]
) -> "Calculation": ...
@overload
def explain(
    source: str | bytes, *, practice: Literal[True], **options: Unpack[_Options]
) -> "Exercise": ...
@overload
def explain(
    source: str | bytes, *, equations: bool = ..., practice: bool = ..., **options: Unpack[_Options]
) -> "Derivation | Calculation | Exercise": ...
def explain(
    source: str | bytes,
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
) -> "Derivation | Calculation | Exercise":
    """The derivation of a program's run or typing, its calculation, or an exercise on it."""
    from denot.teaching.calculation.calculating import calculate
    from denot.teaching.derivation.deriving import derive
    from denot.teaching.derivation.excerpt import NothingThere, Position
    from denot.teaching.languages.language import APS
    from denot.teaching.practice.practising import practise

    if equations and (typing or practice):
        raise ValueError("equations=True goes with neither typing=True nor practice=True")
    if not isinstance(at, int | tuple | None):
        raise ValueError(f"at must be a line, or a line and a column, not {at!r}")
    if visit != 1 and (at is None or not isinstance(visit, int)):
        raise ValueError("visit must be a whole number, and needs at to name the phrase")
    settings = Settings(binding, level, check, max_steps)
    position = None if at is None else Position(at) if isinstance(at, int) else Position(*at)
    position = position and position._replace(visit=visit)
    try:
        if equations:
            return calculate(APS, source, _FILE, settings, depth, position)
        make = practise if practice else derive
        return make(APS, source, _FILE, settings, typing, depth, position)
    except NothingThere as error:
        raise ValueError(str(error)) from None

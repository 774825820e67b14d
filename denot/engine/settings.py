"""The choices that a user makes for one run."""

import copyreg
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from denot.kernel.language import Language
from denot.messages.limits import MAX_DEPTH
from denot.rules.language import APS
from denot.syntax.levels import LEVELS, Level

Binding = Literal["static", "dynamic"]
Order = Literal["left", "right"]
Engine = Literal["auto", "equations", "fast"]
BINDINGS: tuple[Binding, ...] = get_args(Binding)
ORDERS: tuple[Order, ...] = get_args(Order)
ENGINES: tuple[Engine, ...] = get_args(Engine)

COMPARE_STEPS = 50_000
EXPLAIN_STEPS = 10_000


@dataclass(frozen=True)
class Settings:
    """The options of a run. An invalid one raises ValueError."""

    binding: Binding = "static"
    level: Level | None = None
    check: bool = True
    max_steps: int | None = None
    max_depth: int = MAX_DEPTH
    engine: Engine = "auto"
    state: bool = False
    order: Order = "left"
    variables: tuple[tuple[str, int], ...] = ()
    language: Language = APS
    allow_comments: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.language, Language):
            raise ValueError('language must be a Language: for a file, use denot.load("FILE.py")')
        if self.binding not in BINDINGS:
            raise ValueError(f"binding must be static or dynamic, not {self.binding!r}")
        if self.level not in (None, *LEVELS):
            raise ValueError(f"level must be one of {', '.join(LEVELS)}, not {self.level!r}")
        if self.max_depth < 0 or (self.max_steps or 0) < 0:
            raise ValueError("a limit on steps or on depth cannot be negative")
        if self.engine not in ENGINES:
            raise ValueError(f"engine must be one of {', '.join(ENGINES)}, not {self.engine!r}")
        if self.engine == "fast" and self.beyond_the_translator:
            raise ValueError(f"the fast engine {self.beyond_the_translator}")

    @property
    def beyond_the_translator(self) -> str | None:
        """The reason why the translator cannot do this run, or None if it can."""
        if self.binding == "dynamic":
            return "has static binding only: leave out --binding dynamic"
        if self.language.extensions and self.language.changes_the_base:
            return "knows only the standard APS, which this extension changes: leave out --fast"
        if not self.check:
            return "relies on the type check: leave out --no-check"
        return "has no ρ and no σ to show: leave out --state" if self.state else None


def _loaded(*files: str) -> Language:
    from denot.engine.loading import load

    return load(*files)


def _pickled(language: Language) -> tuple[Callable[..., Language], tuple[str, ...]]:
    """Functions cannot be pickled, so a language is pickled as the names of its files."""
    if language.extensions and not language.files:
        raise TypeError("only a language that `load` has made can be pickled")
    return _loaded, tuple(language.files)


copyreg.pickle(Language, _pickled)


def one_engine(named: Iterable[Engine], fast: bool) -> Engine:
    """The engine that the options name. Raises ValueError if they name two different ones."""
    chosen = list(dict.fromkeys(named))
    if fast and "fast" not in chosen:
        chosen.append("fast")
    if len(chosen) > 1:
        raise ValueError(f"the engine cannot be both {chosen[0]} and {chosen[1]}: choose one")
    return chosen[0] if chosen else "auto"

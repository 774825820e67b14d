"""Sites, operators, faults and mistakes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

from denot.kernel.rule import Premise
from denot.kernel.variants import Entry, Key, Table, Variant, around
from denot.oracle.implementation.behaviour import Stage
from denot.syntax import tree


@dataclass(frozen=True, eq=False)
class RuleSite:
    """Where a rule can go wrong: the phrases with this `role`, and some premises of the rule.

    `about` names those premises by what they are about, such as `e₂`. With none, the site is
    the conclusion.
    `outcome` narrows it to the times that a test gives that boolean. `family` is the word for
    several sites at once.
    """

    role: str
    words: str
    rule: str
    about: str = ""
    outcome: bool | None = None
    family: str = ""
    caveat: str = ""

    def has(self, premise: Premise) -> bool:
        return premise.about in self.about.split(", ")

    @property
    def key(self) -> str:
        return self.role if self.outcome is None else f"{self.role}-{str(self.outcome).lower()}"


@dataclass(frozen=True)
class Marks:
    """The phrases of one program at which an operator applies, each with its sites."""

    phrases: Sequence[tree.Phrase]
    sites: Mapping[int, Sequence[RuleSite]]

    def __contains__(self, phrase: object) -> bool:
        return id(phrase) in self.sites

    def around(self, wrapper: Entry, *keys: Key) -> Variant:
        """`wrapper`, for these phrases only. The keys are by default those of their own entries."""

        def chosen(entry: Entry, whole: object, phrase: tree.Phrase, *Γ: object) -> object:
            return wrapper(entry, whole, phrase, *Γ) if phrase in self else entry(whole, phrase, *Γ)

        def variant(table: Table) -> Table:
            own: set[Key] = {type(phrase) for phrase in self.phrases}
            if tree.Application in own:
                own |= {key for key in table if isinstance(key, str)}
            return around(*(keys or own))(chosen)(table)

        return variant


class Layer(IntEnum):
    """A variant that sets its entry aside must go inside those that wrap it."""

    REPLACES = 0
    WRAPS = 1
    OUTERMOST = 2


@dataclass(frozen=True, eq=False)
class Operator:
    name: str
    variant: Callable[[Marks], Variant] = field(repr=False)
    layer: Layer = Layer.WRAPS

    def at(self, *sites: RuleSite) -> tuple["Fault", ...]:
        return tuple(Fault(self, site) for site in sites)


def operator(
    name: str, layer: Layer = Layer.WRAPS
) -> Callable[[Callable[[Marks], Variant]], Operator]:
    return lambda variant: Operator(name, variant, layer)


def wrapping(name: str, *keys: Key, layer: Layer = Layer.WRAPS) -> Callable[[Entry], Operator]:
    """Make an operator of a function that takes the entry it wraps, then that entry's arguments."""
    return lambda wrapper: Operator(name, lambda marks: marks.around(wrapper, *keys), layer)


@dataclass(frozen=True, eq=False)
class Fault:
    operator: Operator
    site: RuleSite

    @cached_property
    def name(self) -> str:
        return f"{self.operator.name}-{self.site.key}"

    def __repr__(self) -> str:
        return self.name


@dataclass(frozen=True, eq=False)
class Mistake:
    """A cause with a name. `what` addresses the author. `is_corner`: ordinary programs miss it.

    `rule` is the one that it breaks, where that is not the rule of its first site.
    To allow a mistake of `part_of` allows this one too. So does one of `beside`, in its rules.
    It is only a `case_of` some wider mistakes, and is reported under one that is made too.
    """

    id: str
    title: str
    what: str
    look_for: str
    faults: tuple[Fault, ...] = field(default=(), repr=False)
    stage: Stage = "run"
    is_corner: bool = False
    rule: str | None = None
    part_of: tuple[str, ...] = ()
    beside: tuple[str, ...] = ()
    case_of: tuple[str, ...] = ()

"""A language is a value: its forms, its typing functions, its equations and its rules."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from denot.kernel.form import Form
from denot.kernel.ladder import Level
from denot.kernel.phrase import Phrase
from denot.kernel.variants import Table, Variant, adding, combined


class RuleText(NamedTuple):
    """Rules that are read only when a command needs them."""

    file: str
    text: Callable[[], str]
    since: Level = "aps0"


@dataclass(frozen=True, eq=False)
class Layer:
    """What one definition adds. `file` and `line` say where an extension makes it."""

    forms: Sequence[Form]
    typing: Variant
    equations: Variant
    rules: Sequence[RuleText]
    summands: Sequence[type] = ()
    notation: Mapping[str, Callable[..., object]] = field(default_factory=dict)
    file: str = ""
    line: int = 0

    @property
    def place(self) -> tuple[str, int]:
        return self.file, self.line


@dataclass(frozen=True, eq=False, repr=False)
class Language:
    """A base layer, and the extensions added to it. `check` refuses an incomplete language.

    `files` names the files that it was loaded from, if any.
    """

    layers: Sequence[Layer]
    check: Callable[["Language"], None]
    files: Sequence[str] = ()

    @property
    def extensions(self) -> Sequence[Layer]:
        return self.layers[1:]

    @cached_property
    def forms(self) -> tuple[Form, ...]:
        return tuple(form for layer in self.layers for form in layer.forms)

    @cached_property
    def typing(self) -> Table:
        return combined(*[layer.typing for layer in self.layers])({})

    @cached_property
    def equations(self) -> Table:
        return combined(*[layer.equations for layer in self.layers])({})

    @cached_property
    def changes_the_base(self) -> bool:
        """Whether an extension changes a construct of the first layer, besides adding its own."""
        base = self.layers[0]
        tables = (base.typing({}), self.typing), (base.equations({}), self.equations)
        return any(now.get(key) is not old[key] for old, now in tables for key in old)

    def extended(
        self,
        *constructs: type[Phrase],
        typing: Table | Variant | None = None,
        equations: Table | Variant | None = None,
        rules: str = "",
        summands: Sequence[type] = (),
        notation: Mapping[str, Callable[..., object]] | None = None,
    ) -> "Language":
        """Another language, with these constructs too. This one does not change.

        typing, equations: a function for each construct, or a variant such as `around` makes
        rules: inference rules, written as in the notes
        summands: the new kinds of value
        notation: the functions and side conditions that `rules` use, such as `{n} is even`
        """
        for construct in constructs:
            if not (isinstance(construct, type) and "form" in vars(construct)):
                name = getattr(construct, "__name__", repr(construct))
                raise TypeError(f"expected a class with @form(…) above it, found {name}")
        if not isinstance(rules, str):
            raise TypeError("`rules` is one text, with an empty line between two rules")
        file, line = (caller := sys._getframe(1)).f_code.co_filename, caller.f_lineno
        forms, texts = [each.form for each in constructs], [RuleText(file, lambda: rules)]
        variants = _variant(typing, "typing"), _variant(equations, "equations")
        return self.with_layers(
            [Layer(forms, *variants, texts, summands, notation or {}, file, line)]
        )

    def with_layers(self, layers: Sequence[Layer], files: Sequence[str] = ()) -> "Language":
        language = Language([*self.layers, *layers], self.check, files)
        self.check(language)
        return language

    def __repr__(self) -> str:
        names = [form.name for layer in self.extensions for form in layer.forms]
        return f"<Language: APS{' with ' * bool(self.extensions)}{', '.join(names)}>"


def _variant(changes: Table | Variant | None, what: str) -> Variant:
    if isinstance(changes, Mapping | None):
        return adding(changes or {})
    if not callable(changes):
        raise TypeError(f"`{what}` is a dict from each construct to its function, or a variant")
    return changes

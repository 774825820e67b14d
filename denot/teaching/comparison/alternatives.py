"""The semantics that can be compared with the standard one."""

from collections.abc import Callable
from dataclasses import dataclass

from denot.kernel.language import Language
from denot.kernel.variants import Variant
from denot.semantics.call_by_name import call_by_name
from denot.syntax.tree import Program


@dataclass(frozen=True)
class Alternative:
    """`name` is what `--against` takes. `variant` is called before each run of a program."""

    name: str
    summary: str
    variant: Callable[[Program], Variant] | None = None
    language: Language | None = None


def extension(name: str, language: Language) -> Alternative:
    """`language` must have the constructs of the language that it is compared with."""
    return Alternative(name, "some equations are not the standard ones", language=language)


def _by_name(program: Program) -> Variant:
    return call_by_name


DYNAMIC = Alternative("dynamic", "a name means what it means where the function is called")
CALL_BY_NAME = Alternative(
    "call-by-name", "an argument is evaluated at each use, in the caller's environment", _by_name
)

"""The built-in semantics that `compare --against` takes, the evaluators' mistakes among them."""

from functools import partial

from denot.kernel.variants import Variant
from denot.messages.words import listed, near_misses, quoted
from denot.syntax.tree import Program
from denot.teaching.comparison.alternatives import CALL_BY_NAME, DYNAMIC, Alternative

_NO_MISTAKES = {alternative.name: alternative for alternative in (DYNAMIC, CALL_BY_NAME)}


def names() -> dict[str, str]:
    """Each name with its summary."""
    from denot.oracle.mistakes.catalogue import MISTAKES

    mistakes = {m.id: m.title for m in MISTAKES.values() if m.stage == "run" and m.faults}
    return {name: alternative.summary for name, alternative in _NO_MISTAKES.items()} | mistakes


def named(name: str) -> Alternative:
    """Raises ValueError for a name that `names` does not have."""
    if name in _NO_MISTAKES:
        return _NO_MISTAKES[name]
    if name in (known := names()):
        return Alternative(name, known[name], partial(_making, name))
    close = [quoted(each) for each in near_misses(name, known)]
    hint = f"Did you mean {listed(close)}?" if close else f"The choices are {', '.join(known)}."
    raise ValueError(f"{quoted(name)} is not a semantics that denot can run. {hint}")


def _making(mistake: str, program: Program) -> Variant:
    from denot.oracle.mistakes.catalogue import MISTAKES
    from denot.oracle.mistakes.model import variant_of
    from denot.oracle.mistakes.roles import roles

    return variant_of(roles(program), MISTAKES[mistake].faults)

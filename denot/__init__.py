"""An executable denotational semantics of APS.

The code keeps the letters of the course's notes:

ρ  an environment: the value of each name (`Env`; ρ0 binds the primitives)
σ  the state: the store of variables and vectors, carried with ω (`State`; σ0 is empty)
ω  the output so far, newest integer first
Γ  a typing context: the type of each name (Γ0 types the primitives)
φ  the function in a recursive closure inFR(φ); φ(inFR(φ)) is the closure that a call runs

E, D, S and C give the meanings of expressions, definitions, statements and sequences:

>>> E("(add 40 2)")(ρ0)(σ0)[0]
Z(n=42)

The names in `__all__` are public. Every module below this one is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from denot.api import (
        C,
        D,
        E,
        S,
        check,
        compare,
        explain,
        parse,
        parse_expression,
        run,
        semantic_functions,
        show,
    )
    from denot.engine.loading import load
    from denot.engine.outcome import Outcome
    from denot.kernel.fixpoint import fix, unfold
    from denot.kernel.form import form
    from denot.kernel.variants import around
    from denot.messages.problem import Problem, Refusal
    from denot.rules.language import APS
    from denot.semantics.domains import FR, PR, A, B, Env, F, P, Summand, V, Z
    from denot.semantics.equations import ρ0
    from denot.semantics.functions import curried, ε
    from denot.semantics.state import State, σ0
    from denot.syntax import tree

__version__ = "0.1.0"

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

_HOMES = {
    "api": "C D E S check compare explain parse parse_expression run semantic_functions show",
    "engine.loading": "load",
    "kernel.form": "form",
    "kernel.variants": "around",
    "rules.language": "APS",
    "semantics.functions": "curried ε",
    "kernel.fixpoint": "fix unfold",
    "messages.problem": "Problem Refusal",
    "engine.outcome": "Outcome",
    "semantics.domains": "A B Env F FR P PR Summand V Z",
    "semantics.equations": "ρ0",
    "semantics.state": "State σ0",
}


def __getattr__(name: str) -> object:
    """A name is imported at its first use, so that the command line starts with nothing loaded."""
    if name == "tree":
        return import_module("denot.syntax.tree")
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"denot.{home}"), name)
    raise AttributeError(f"module 'denot' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

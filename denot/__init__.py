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
    from denot.api import *  # noqa: F403

__version__ = "0.1.0"


def __getattr__(name: str) -> object:
    """The names are imported at first use, so that the command line starts with nothing loaded."""
    api = import_module("denot.api")
    if name == "__all__" or name in api.__all__:
        return getattr(api, name)
    raise AttributeError(f"module 'denot' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*import_module("denot.api").__all__, "__version__"]

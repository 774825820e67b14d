"""What the generator knows of the names in scope."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from denot.syntax import tree

Role = Literal["value", "variable", "counter", "recursive", "unusable"]


@dataclass(frozen=True, eq=False)
class Known:
    """A name in scope. A counter is never set. A recursive routine is only called, on a small n."""

    name: str
    type: tree.Type
    role: Role = "value"


Scope = Mapping[str, Known]


def with_names(scope: Scope, *names: Known) -> Scope:
    """The newest names come last."""
    added = {known.name: known for known in names}
    return {x: known for x, known in scope.items() if x not in added} | added


def known_parameter(parameter: tree.Parameter) -> Known:
    is_variable = isinstance(parameter, tree.VarParameter)
    return Known(parameter.name, parameter.type, "variable" if is_variable else "value")

"""Frozen dataclasses that are quick to define and quick to make.

The standard decorator compiles six methods for each class, which was a fifth of the start-up, and
its constructor goes through `object.__setattr__`, which was a fifth of a run.
"""

from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

Record = TypeVar("Record")


class Sealed:
    """Refuses every change, so that no subclass needs methods of its own compiled to do so."""

    __slots__ = ()

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError(f"cannot delete field {name!r}")

    def __setstate__(self, state: tuple[object, dict[str, object]]) -> None:
        """`copy` and `pickle` would fill the slots by assignment."""
        for name, value in state[1].items():
            object.__setattr__(self, name, value)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[Record]) -> type[Record]:
    """As `dataclass(frozen=True, slots=True)`, without `default_factory` or `__post_init__`.

    An `__eq__` or a `__repr__` that the class has, or inherits, is kept: so a subclass that adds
    fields to a class other than `Phrase` should be a standard dataclass.
    """
    cls.__doc__ = cls.__doc__ or cls.__name__
    unsealed = not issubclass(cls, Sealed)
    record: Any = dataclass(frozen=unsealed, slots=True, init=False, eq=False, repr=False)(cls)
    record.__init__ = _initialise_later(record)
    if record.__eq__ is object.__eq__:
        key = attrgetter("__class__", *[each.name for each in fields(record) if each.compare])
        record.__eq__ = lambda self, other: type(self) is type(other) and key(self) == key(other)
        record.__hash__ = lambda self: hash(key(self))
    if record.__repr__ is object.__repr__:
        record.__repr__ = _represent
    made: type[Record] = record
    return made


def _initialise_later(record: Any) -> object:
    """A constructor that compiles the real one at its first call: most runs need few of them."""

    def first_call(self: object, *values: object, **named: object) -> None:
        scope: dict[str, Any] = {}
        positional, keywords, body = ["self"], ["*"], []
        for each in fields(record):
            name = each.name
            scope |= {f"set_{name}": getattr(record, name).__set__, f"default_{name}": each.default}
            parameter = name if each.default is MISSING else f"{name}=default_{name}"
            (keywords if each.kw_only else positional).append(parameter)
            body.append(f"set_{name}(self, {name})")
        parameters = ", ".join(positional + keywords * (len(keywords) > 1))
        exec(f"def __init__({parameters}): {'; '.join(body)}", scope)
        record.__init__ = scope["__init__"]
        record.__init__(self, *values, **named)

    return first_call


def _represent(self: Any) -> str:
    shown = [f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr]
    return f"{type(self).__name__}({', '.join(shown)})"

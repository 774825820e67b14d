"""Advice to change a setting, in the words of the place where the user is: a terminal or a page."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_in_the_playground = ContextVar("in_the_playground", default=False)


def advice(*, flag: str, control: str) -> str:
    """The wording that names a flag, or in the playground the one that names a control."""
    return control if _in_the_playground.get() else flag


@contextmanager
def naming_controls() -> Iterator[None]:
    before = _in_the_playground.set(True)
    try:
        yield
    finally:
        _in_the_playground.reset(before)

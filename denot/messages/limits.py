"""How far denot goes, and the room that Python must give it to go that far."""

import gc
import sys
from _thread import allocate_lock
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

Answer = TypeVar("Answer")

MAX_SOURCE = 1_000_000
MAX_NESTING = 1_000
MAX_DEPTH = 200_000
MAX_CELLS = 10_000_000
MAX_DIGITS = 100_000

# A call takes 4 to 8 Python frames. A body that takes more than this stops below MAX_DEPTH.
FRAMES_PER_CALL = 10
_LARGEST_RECURSION_LIMIT = 2**31 - 1

_lock = allocate_lock()
_requests: list[int] = []
_originals: list[tuple[int, int]] = []


def has_too_many_digits(n: int) -> bool:
    # A digit is more than 3 bits, so the first test spares almost every run the power of ten.
    return n.bit_length() > 3 * MAX_DIGITS and abs(n) >= 10**MAX_DIGITS


@contextmanager
def headroom(max_depth: int = MAX_DEPTH) -> Iterator[None]:
    """Lift Python's limits on recursion and on digits, until the last thread inside leaves."""
    frames = min(max(max_depth, MAX_DEPTH) * FRAMES_PER_CALL, _LARGEST_RECURSION_LIMIT)
    with _lock:
        if not _requests:
            _originals.append((sys.getrecursionlimit(), sys.get_int_max_str_digits()))
        _requests.append(frames)
        sys.setrecursionlimit(max(_requests))
        sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        with _lock:
            _requests.remove(frames)
            if _requests:
                sys.setrecursionlimit(max(_requests))
            else:
                recursion, digits = _originals.pop()
                sys.setrecursionlimit(recursion)
                sys.set_int_max_str_digits(digits)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Trees and domains have no cycles, so the cycle collector could only waste time on them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()

"""Raise Python's limits on recursion and on digits, so that denot reaches its own limits first."""

import gc
import mmap
import sys
from _thread import allocate_lock
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from contextvars import ContextVar
from typing import TypeVar

from denot.messages.limits import MAX_DEPTH

Answer = TypeVar("Answer")

# A call takes 4 to 8 Python frames. A body that takes more than this stops below MAX_DEPTH.
FRAMES_PER_CALL = 10
_LARGEST_RECURSION_LIMIT = 2**31 - 1
# On Python 3.11 the recursion limit also protects every thread's C stack. This value is still safe.
_MODEST_FRAMES = 10_000
_SPARE_BYTES, _TRACEBACK_BYTES_PER_CALL = 8 * 2**20, 250

_lock = allocate_lock()
_visitors = 0
_originals: list[tuple[int, int]] = []
_on_trial: ContextVar[bool | None] = ContextVar("on_trial", default=None)


def with_room(work: Callable[[], Answer], max_depth: int = MAX_DEPTH) -> Answer:
    """Threads share Python's limits, so try `work` within them. Only then lift them and redo it."""
    if on_trial():
        return work()
    if _on_trial.get() is None:
        for frames in (0, _MODEST_FRAMES):
            # An integer that is too long to read or to write gives a ValueError.
            with _room(frames, is_trial=True), suppress(RecursionError, ValueError):
                return work()
    with headroom(max_depth):
        return work()


def on_trial() -> bool:
    """Whether to let a RecursionError through, so that `with_room` retries with higher limits."""
    return bool(_on_trial.get())


def headroom(max_depth: int = MAX_DEPTH) -> AbstractContextManager[None]:
    """Lift Python's limits on recursion and on digits at once, as far as denot's own require."""
    frames = min(max(max_depth, MAX_DEPTH) * FRAMES_PER_CALL, _LARGEST_RECURSION_LIMIT)
    return _room(frames, is_trial=False)


@contextmanager
def _room(frames: int, is_trial: bool) -> Iterator[None]:
    """Raise the limits. The last thread to leave restores them, or a deep one would crash."""
    global _visitors
    with _lock:
        _visitors += 1
        if frames:
            if not _originals:
                _originals.append((sys.getrecursionlimit(), sys.get_int_max_str_digits()))
            sys.setrecursionlimit(max(frames, sys.getrecursionlimit()))
            sys.set_int_max_str_digits(0)
    before = _on_trial.set(is_trial)
    try:
        yield
    finally:
        _on_trial.reset(before)
        with _lock:
            _visitors -= 1
            if _originals and not _visitors:
                recursion, digits = _originals.pop()
                sys.setrecursionlimit(recursion)
                sys.set_int_max_str_digits(digits)


def has_spare_memory(depth: int) -> bool:
    """Whether the system would still give the memory to report an error `depth` calls deep.

    Python needs memory to raise an error, and crashes if it has none. So a deep recursion asks this
    as it goes down, and stops while it still can.
    """
    try:
        # In a browser, mapping memory really fills it, which is slow.
        if sys.platform != "emscripten":
            size = _SPARE_BYTES + depth * _TRACEBACK_BYTES_PER_CALL
            mmap.mmap(-1, size, access=mmap.ACCESS_COPY).close()
    except (OSError, MemoryError):
        return False
    return True


@contextmanager
def collector_paused() -> Iterator[None]:
    """Trees and domains have no cycles, so the cycle collector could only waste time on them."""
    pauses = gc.isenabled() and not on_trial()
    if pauses:
        gc.disable()
    try:
        yield
    finally:
        if pauses:
            gc.enable()

"""The scratch folder of one run. A run that was killed leaves its own, and the next removes it."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

_PREFIX, _LOCK = "denot-grade-", ".in-use"


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with TemporaryDirectory(prefix=_PREFIX, ignore_cleanup_errors=True) as name:
        folder = Path(name).resolve()
        # The system releases the lock when the last process of this run ends, however it ends.
        with open(folder / "lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            (folder / "lock").rename(folder / _LOCK)
            _remove_abandoned(folder)
            yield folder
            _remove_abandoned(folder)


def _remove_abandoned(own: Path) -> None:
    for folder in Path(gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if folder.is_symlink() or folder.stat().st_uid != os.getuid():
                continue
            with open(folder / _LOCK, "r+") as lock:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                # Unlike rmtree, this also removes the read-only folders that a build may leave.
                with TemporaryDirectory(dir=own, ignore_cleanup_errors=True) as bin:
                    folder.rename(Path(bin, "abandoned"))

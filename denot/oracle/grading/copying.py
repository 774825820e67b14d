"""A submission's files: their fingerprint, and the copy that is built and tested."""

import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import suppress
from hashlib import file_digest, sha256
from pathlib import Path

CLUTTER = (".git", "__MACOSX", ".DS_Store")
_LARGEST_READ = 64_000_000
_STARTS_OF_PROGRAMS = (b"#!", b"\x7fELF")


def _entries(folder: Path) -> Iterator[Path]:
    """A folder comes before what it holds. No link is followed."""
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if name not in CLUTTER)
        yield from (Path(parent, name) for name in sorted(folders + files) if name not in CLUTTER)


def fingerprint(folder: Path) -> str:
    """Of names and contents. A download of the same files has other dates, and is no change."""
    facts: list[object] = []
    for path in _entries(folder):
        facts.append(str(path.relative_to(folder)))
        with suppress(OSError):
            status = path.lstat()
            if stat.S_ISLNK(status.st_mode):
                facts.append(os.readlink(path))
            elif stat.S_ISREG(status.st_mode) and status.st_size > _LARGEST_READ:
                facts.append((status.st_size, status.st_mtime_ns))
            elif stat.S_ISREG(status.st_mode):
                with path.open("rb") as file:
                    digest = file_digest(file, "sha256").hexdigest()
                facts.append((digest, status.st_mode & stat.S_IXUSR))
    return sha256(ascii(facts).encode()).hexdigest()


def copy_submission(folder: Path, copy: Path) -> list[str]:
    """Gives the paths that were left out."""
    copy.mkdir()
    left_out = []
    for path in _entries(folder):
        inner = path.relative_to(folder)
        try:
            if path.is_symlink():
                (copy / inner).symlink_to(_target(path, folder))
            elif path.is_dir():
                (copy / inner).mkdir()
                os.listdir(path)
            elif path.is_file():
                _copy_file(path, copy / inner)
            else:
                left_out.append(str(inner))
        except OSError:
            left_out.append(str(inner))
    return left_out


def _target(link: Path, folder: Path) -> str:
    """Through the link's copy, a build must not reach the original, nor the rest of the class."""
    target = Path(os.path.realpath(link))
    if target.is_relative_to(folder.resolve()):
        return os.path.relpath(target, link.parent.resolve())
    whole_class = folder.parent.resolve()
    if target.is_relative_to(whole_class) or whole_class.is_relative_to(target):
        raise PermissionError
    return str(target)


def _copy_file(path: Path, copy: Path) -> None:
    """An archive often loses the right to execute, so a script or a binary gets it back."""
    status = path.stat()
    shutil.copyfile(path, copy)
    with copy.open("rb") as file:
        is_program = status.st_mode & stat.S_IXUSR or file.read(4).startswith(_STARTS_OF_PROGRAMS)
    copy.chmod(0o755 if is_program else 0o644)
    os.utime(copy, ns=(status.st_atime_ns, status.st_mtime_ns))

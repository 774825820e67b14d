"""A submission's files: their fingerprint, and the copy that is built and tested."""

import errno
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import suppress
from hashlib import file_digest, sha256
from itertools import count as naturals
from pathlib import Path
from tempfile import TemporaryDirectory

from denot.messages.words import count, quoted
from denot.oracle.grading.archives import ARCHIVE, CLUTTER, BadArchive, Budget, unpack
from denot.oracle.project import level_named

_MEGABYTES, _FILES, _NESTING = 500, 20_000, 3
_LARGEST_READ = 64_000_000
_STARTS_OF_PROGRAMS = (b"#!", b"\x7fELF")
_DOCUMENTS = {".pdf", ".md", ".txt", ".odt", ".docx", ".aps", ".toml"}
_SOURCES = {
    *(".ml", ".mli", ".mll", ".mly", ".pl", ".pro", ".c", ".h", ".cc", ".cpp", ".l", ".lex", ".y"),
    *(".java", ".scala", ".kt", ".py", ".hs", ".rs", ".go", ".js", ".ts", ".rkt", ".scm", ".rb"),
}


def _entries(path: Path) -> Iterator[Path]:
    """A file alone, or what a folder holds, each folder before its content. No link is followed."""
    yield from [path] * path.is_file()
    for parent, folders, files in os.walk(path):
        folders[:] = sorted(name for name in folders if name not in CLUTTER)
        yield from (Path(parent, name) for name in sorted(folders + files) if name not in CLUTTER)


def _files(path: Path) -> list[Path]:
    return [each for each in _entries(path) if not each.is_symlink() and each.is_file()]


def _digest(path: Path) -> str:
    if (size := path.stat().st_size) > _LARGEST_READ and not ARCHIVE.fullmatch(path.name):
        return str(size)
    with path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()


def fingerprint(original: Path) -> str:
    """Of names and contents. A download of the same files has other dates, and is no change."""
    facts: list[object] = []
    for path in _entries(original):
        facts.append(str(path.relative_to(original)))
        with suppress(OSError):
            if path.is_symlink() and path != original:
                facts.append(os.readlink(path))
            elif path.is_file():
                facts.append((_digest(path), path.stat().st_mode & stat.S_IXUSR))
    return sha256(ascii(facts).encode()).hexdigest()


def has_sources(path: Path) -> bool:
    return any(file.suffix.lower() in _SOURCES for file in _files(path))


def archives_in(copy: Path) -> list[Path]:
    return [file for file in _files(copy) if ARCHIVE.fullmatch(file.name)]


def submodules_in(clone: Path) -> list[Path]:
    """Declared or not, they are the only empty folders that git checks out."""
    folders = [path for path in _entries(clone) if not path.is_symlink() and path.is_dir()]
    return [folder for folder in folders if not os.listdir(folder)]


def has_only_documents(copy: Path) -> bool:
    return all(file.suffix.lower() in _DOCUMENTS for file in _files(copy))


def digest_of_sources(copy: Path) -> str | None:
    """Of the code alone, whatever its files are named and however their lines end.

    Scripts count only where there is no other code, since they often just list the samples.
    """
    files = [file for file in _files(copy) if "_build" not in file.relative_to(copy).parts]
    code = [file for file in files if file.suffix.lower() in _SOURCES] or [
        file for file in files if os.access(file, os.X_OK) and not ARCHIVE.fullmatch(file.name)
    ]
    texts = {file.read_bytes().replace(b"\r\n", b"\n") for file in code if _is_small(file)}
    digests = sorted(sha256(text).digest() for text in texts if text.strip())
    return sha256(b"".join(digests)).hexdigest() if digests else None


def samples(copy: Path) -> set[bytes]:
    """The student's own test programs."""
    files = [file for file in _files(copy) if file.suffix.lower() == ".aps" and _is_small(file)]
    return {file.read_bytes() for file in files}


def _is_small(file: Path) -> bool:
    return file.stat().st_size < _LARGEST_READ


def copy_submission(original: Path, copy: Path) -> list[str]:
    """Gives notes on what was left out. Raises BadArchive, or OSError if the disk fails."""
    copy.mkdir()
    if original.is_file():
        shutil.copyfile(original, copy / original.name)
    left_out = _copy_folder(original.resolve(), copy) if original.is_dir() else []
    budget = Budget(_MEGABYTES, _FILES)
    for depth in naturals():
        archives = archives_in(copy)
        # Beside code, an archive is most often an old version or the teachers' samples.
        if not archives or has_sources(copy):
            break
        for archive in archives:
            try:
                if depth == _NESTING:
                    raise BadArchive(f"it is inside {_NESTING} other archives")
                left_out += _unpack_in_place(archive, copy.parent, budget)
            except BadArchive as error:
                raise BadArchive(f"{quoted(archive.name)} cannot be unpacked: {error}") from None
    _copy_linked_levels(copy)
    notes = {
        "Not copied: {}, such as {}. A link is followed only if it stays inside the submission, "
        "and a file must be a regular file that denot can read.": left_out,
        "Not unpacked, because the submission has source files too: {}, such as {}.": [
            archive.name for archive in archives
        ],
    }
    return [n.format(count(len(its), "file"), quoted(its[0])) for n, its in notes.items() if its]


def _unpack_in_place(archive: Path, scratch: Path, budget: Budget) -> list[str]:
    """APS1.zip becomes the folder APS1."""
    names = (ARCHIVE.sub(rf"\1{'_' * n}", archive.name) for n in naturals())
    target = next(path for path in map(archive.with_name, names) if not os.path.lexists(path))
    with TemporaryDirectory(dir=scratch) as folder:
        content = Path(folder, "content").resolve()
        left_out = unpack(archive, content, budget)
        archive.unlink()
        target.mkdir()
        # An archive often holds one folder of its own name, which need not be there twice.
        inner = content / target.name
        is_doubled = os.listdir(content) == [inner.name] and not inner.is_symlink()
        return left_out + _copy_folder(inner if is_doubled and inner.is_dir() else content, target)


def _copy_folder(folder: Path, copy: Path) -> list[str]:
    """Gives the paths that were left out. No link in the copy leads out of it."""
    left_out = []
    for path in _entries(folder):
        inner, target = path.relative_to(folder), Path(os.path.realpath(path))
        try:
            if path.is_symlink() and target.is_relative_to(folder):
                (copy / inner).symlink_to(os.path.relpath(target, path.parent))
            elif path.is_symlink() or not (path.is_dir() or path.is_file()):
                left_out.append(str(inner))
            elif path.is_dir():
                (copy / inner).mkdir()
                os.listdir(path)
            else:
                _copy_file(path, copy / inner)
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.ENOENT):
                raise
            left_out.append(str(inner))
    return left_out


def _copy_file(path: Path, copy: Path) -> None:
    """An archive often loses the right to execute, so a script or a binary gets it back."""
    status = path.stat()
    shutil.copyfile(path, copy)
    with copy.open("rb") as file:
        is_program = status.st_mode & stat.S_IXUSR or file.read(4).startswith(_STARTS_OF_PROGRAMS)
    copy.chmod(0o755 if is_program else 0o644)
    os.utime(copy, ns=(status.st_atime_ns, status.st_mtime_ns))


def _copy_linked_levels(copy: Path) -> None:
    """With `APS1 -> APS0`, APS1 becomes a folder of its own, since the search follows no link."""
    links = {level_named(path.name): path for path in _entries(copy) if path.is_symlink()}
    for level, link in links.items():
        if level and link.is_dir() and not link.is_relative_to(target := link.resolve()):
            link.unlink()
            shutil.copytree(target, link, symlinks=True)
            # A relative link must still lead to the same file from its new place.
            for inner in [path for path in _entries(link) if path.is_symlink()]:
                leads_to = Path(os.path.realpath(target / inner.relative_to(link)))
                if not leads_to.is_relative_to(target):
                    inner.unlink()
                    inner.symlink_to(os.path.relpath(leads_to, inner.parent))

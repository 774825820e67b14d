"""Unpacking a zip or tar archive, within limits and inside one folder."""

import lzma
import os
import re
import stat
import tarfile
import time
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

CLUTTER = (".git", "__MACOSX", ".DS_Store")
ARCHIVE = re.compile(r"(?is)([^.].*?)(\.tar)?\.(zip|tar|tgz|gz|bz2|xz|rar|7z)")
_DAMAGED = (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError, ValueError)


class BadArchive(Exception):
    """The text says why it cannot be unpacked."""


class Budget:
    """What may still be unpacked. Archives inside an archive share its budget."""

    def __init__(self, megabytes: int, files: int) -> None:
        self._limits = f"{megabytes:,} MB or {files:,} files"
        self._octets, self._files = megabytes * 10**6, files

    def spend(self, octets: int = 0, files: int = 0) -> None:
        self._octets, self._files = self._octets - octets, self._files - files
        if min(self._octets, self._files) < 0:
            raise BadArchive(f"it holds more than {self._limits}")


class _Member(NamedTuple):
    """A folder has neither content nor link."""

    name: str
    date: float
    mode: int
    content: Callable[[], IO[bytes] | None] | None
    link: str | None


def unpack(archive: Path, target: Path, budget: Budget) -> list[str]:
    """Gives the names left out. Links are made last, so that nothing is written through one."""
    left_out, links = [], []
    target.mkdir()
    try:
        for member in _members(archive):
            budget.spend(files=1)
            parts = member.name.replace("\\", "/").split("/")
            if ".." in parts or (not parts[0] and any(parts)):
                left_out.append(member.name)
            elif member.link is not None:
                links.append((target.joinpath(*parts), member.link))
            elif not any(part in CLUTTER or part.startswith("._") for part in parts):
                _write(member, target.joinpath(*parts), budget)
        for path, link in links:
            if os.path.lexists(path) or Path(os.path.realpath(path)) != path:
                left_out.append(str(path.relative_to(target)))
            else:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.symlink_to(link)
    except (*_DAMAGED, KeyError, OverflowError):
        raise BadArchive("it is damaged, or it is neither a zip nor a tar archive") from None
    except RuntimeError:
        raise BadArchive("it has a password, or an unusual kind of compression") from None
    except OSError as error:
        raise BadArchive(str(error.strerror or error).lower()) from None
    return left_out


def _write(member: _Member, path: Path, budget: Budget) -> None:
    source = member.content() if member.content else None
    (path.parent if source else path).mkdir(parents=True, exist_ok=True)
    if source:
        with source, path.open("wb") as file:
            while chunk := source.read(2**20):
                budget.spend(octets=len(chunk))
                file.write(chunk)
        path.chmod(0o755 if member.mode & stat.S_IXUSR else 0o644)
        os.utime(path, (member.date, member.date))


def _members(archive: Path) -> Iterator[_Member]:
    """The content decides: a `.zip` is often a tar archive that was renamed."""
    if tarfile.is_tarfile(archive):
        with tarfile.open(archive) as tar:
            for entry in tar:
                content = (
                    partial(tar.extractfile, entry) if entry.isreg() or entry.islnk() else None
                )
                link = entry.linkname if entry.issym() else None
                yield _Member(entry.name, entry.mtime, entry.mode, content, link)
        return
    with zipfile.ZipFile(archive) as zip:
        for info in zip.infolist():
            name, mode = info.filename, info.external_attr >> 16
            # macOS writes names in UTF-8 without saying so.
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
            link = os.fsdecode(zip.open(info).read(4096)) if stat.S_ISLNK(mode) else None
            opened = None if name.endswith(("/", "\\")) else partial(zip.open, info)
            yield _Member(name, time.mktime((*info.date_time, 0, 0, -1)), mode, opened, link)

"""The npm packages that the page loads. packages.json pins them, their dependencies included."""

import json
import shutil
import subprocess
import tarfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from denot.messages.problem import UsageError

CDN = "https://cdn.jsdelivr.net/npm/"
_NOTICES = ("LICENSE", "README.md", "package.json")


class Package(NamedTuple):
    """The page imports `module`, which may fetch `loads`. `megabytes` scales the progress bar."""

    name: str
    version: str
    module: str
    loads: Sequence[str] = ()
    megabytes: float = 0

    @property
    def pinned(self) -> str:
        """How npm names this version, and its folder on the CDN."""
        return f"{self.name}@{self.version}"


PACKAGES = {
    name: Package(name, **pin)
    for name, pin in json.loads(Path(__file__).with_name("packages.json").read_bytes()).items()
}


def download() -> dict[str, bytes]:
    """What the page needs of each package, and its licence, by its path on the CDN."""
    npm = shutil.which("npm")
    if not npm:
        raise UsageError(
            "--offline gets Pyodide and CodeMirror through npm, and there is no `npm` on the PATH\n"
            "Install Node.js, which has it, or leave out --offline to load them from a CDN."
        )
    with TemporaryDirectory() as folder:
        # Unlike `install`, `pack` takes these versions and nothing else.
        done = subprocess.run(
            [npm, "pack", "--ignore-scripts", "--loglevel=error"]
            + [package.pinned for package in PACKAGES.values()],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        if done.returncode:
            raise UsageError(f"npm could not get the packages. It said:\n{done.stderr.strip()}")
        return dict(file for package in PACKAGES.values() for file in _unpack(package, folder))


def _unpack(package: Package, folder: str) -> Iterator[tuple[str, bytes]]:
    name = f"{package.name.removeprefix('@').replace('/', '-')}-{package.version}.tgz"
    try:
        with tarfile.open(Path(folder, name)) as tarball:
            notices = [path for path in _NOTICES if f"package/{path}" in tarball.getnames()]
            for path in (package.module, *package.loads, *notices):
                if file := tarball.extractfile(f"package/{path}"):
                    yield f"{package.pinned}/{path}", file.read()
    except (OSError, EOFError, KeyError, tarfile.TarError) as error:
        raise UsageError(f"npm gave no usable copy of {package.pinned}: {error}") from None

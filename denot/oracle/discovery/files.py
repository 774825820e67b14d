"""A project's files, and the scratch copy that is built in their place."""

import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

_SKIPPED = ("_build", "_opam", "__MACOSX", "__pycache__", "node_modules", "venv")
_LONGEST_READ = 300_000
OBJECT_FILES = (".cmi", ".cmo", ".cmx", ".cmxs", ".o", ".so", ".class")
# Linux, macOS (three formats) and Windows.
_NATIVE = (b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xce\xfa\xed\xfe", b"\xca\xfe\xba\xbe", b"MZ")


def files_in(folder: Path) -> Iterator[Path]:
    """Regular files, but not hidden ones, nor what tools keep for themselves."""
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(f for f in folders if f[0] != "." and f not in _SKIPPED)
        paths = (Path(parent, name) for name in sorted(names) if name[0] != ".")
        yield from filter(os.path.isfile, paths)


def text_of(path: Path, length: int = _LONGEST_READ) -> str:
    """Each byte is one character, so any file can be searched. An unreadable file is empty."""
    with suppress(OSError), path.open("rb") as file:
        return file.read(length).decode("latin-1")
    return ""


def is_binary(path: Path) -> bool:
    """A native program, or OCaml bytecode."""
    start = text_of(path, 512).encode("latin-1")
    is_bytecode = start.startswith(b"#!") and b"ocamlrun" in start
    return is_bytecode or (start.startswith(_NATIVE) and b"\0" in start)


def is_generated(path: Path) -> bool:
    """Made by an earlier build, perhaps on another machine or from other sources."""
    grammars = {".ml": (".mll", ".mly"), ".mli": (".mly",)}.get(path.suffix, ())
    has_grammar = any(path.with_suffix(suffix).exists() for suffix in grammars)
    return has_grammar or path.suffix in OBJECT_FILES or is_binary(path)


def has_at_most(folder: Path, files: int, size: int) -> bool:
    sizes = [path.stat().st_size for path in islice(files_in(folder), files + 1)]
    return len(sizes) <= files and sum(sizes) <= size


def copy_project(folder: Path, copy: Path) -> None:
    """A link to a file becomes a file, so that no build can write through it."""
    for parent, folders, names in os.walk(folder):
        inner = [Path(parent, name) for name in folders if name[0] != "." and name not in _SKIPPED]
        folders[:] = [path.name for path in inner if path not in copy.parents]
        (target := copy / os.path.relpath(parent, folder)).mkdir(exist_ok=True)
        for link in filter(Path.is_symlink, inner):
            if link.resolve().is_relative_to(folder):
                (target / link.name).symlink_to(os.path.relpath(link.resolve(), parent))
        for name in names:
            if os.path.isfile(path := Path(parent, name)) and os.access(path, os.R_OK):
                shutil.copyfile(path, target / name)
                (target / name).chmod(0o755 if os.access(path, os.X_OK) else 0o644)

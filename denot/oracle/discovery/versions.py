"""The versions of a project: its folders that are named for a level, and whatever is left."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from denot.oracle.discovery.files import files_in, text_of
from denot.oracle.project import MAKEFILES, SCRIPTS, level_named
from denot.syntax.levels import Level, rung

BUILD_FILES = (*MAKEFILES, "dune-project", "dune")
PROLOG, _GRAMMARS = (".pl", ".pro", ".prolog"), (".mly", ".y", ".cup", ".g4")
SOURCES = (*PROLOG, *_GRAMMARS, ".ml", ".mll", ".py", ".java", ".c", ".cpp", ".l", ".hs", ".rs")
_SCRIPT_NAMES = "|".join(Path(script).name for script in SCRIPTS.values())
_LEVEL_IN_A_NAME = re.compile(r"(?i)aps[-_ ]?(?:1a|[0-3])(?![a-z\d])")
# What the lexer of each level must know, highest first.
_KEYWORDS: dict[Level, str] = {"aps3": "RETURN", "aps2": "vec", "aps1a": "adr", "aps1": "WHILE"}


@dataclass(frozen=True)
class Version:
    """`level` is None when the folder's name gives none. `files` are in no inner version."""

    folder: Path
    level: Level | None
    files: tuple[Path, ...] = field(default=(), compare=False, repr=False)


def level_in(name: str) -> Level | None:
    """`projet_APS2` and `APS2-final` are at aps2."""
    found = _LEVEL_IN_A_NAME.findall(name)
    return level_named(name) or (level_named(found[-1]) if found else None)


def is_about_aps(path: Path) -> bool:
    """Every implementation speaks of ECHO. This keeps the search out of unrelated code."""
    if path.suffix in SOURCES:
        return "echo" in text_of(path).lower()
    return bool(re.search(_SCRIPT_NAMES, text_of(path) if path.name in MAKEFILES else path.name))


def versions_of(root: Path) -> list[Version]:
    """The highest first. Nothing is built or run."""
    files = list(files_in(root))
    marked = [path for path in files if is_about_aps(path)]
    owned: dict[Path, list[Path]] = {root: []}
    code = [path for path in marked if path.suffix not in PROLOG]
    # Where all the other code is shared, a level's folder only holds the Prolog file that it uses.
    is_shared = bool(code) and not any(
        any(map(level_in, p.relative_to(root).parent.parts)) for p in code
    )
    for path in [] if is_shared else marked:
        owned |= {folder: [] for folder in upwards(path.parent, root) if level_in(folder.name)}
    built = {path.parent for path in files if path.name in (*MAKEFILES, "dune-project")}
    if len(whole := [folder for folder in built if _is_whole(folder)]) > 1:
        owned |= {f: [] for f in whole if not any(map(level_in, f.relative_to(root).parts))}
    for path in files:
        owned[next(folder for folder in path.parents if folder in owned)].append(path)
    versions = [
        Version(folder, level_in(folder.name), tuple(own))
        for folder, own in owned.items()
        if set(own) & set(marked) or (marked and any(folder / n in own for n in BUILD_FILES))
    ]
    return sorted(versions, key=_rank)


def _is_whole(folder: Path) -> bool:
    """With a grammar and a checker of its own, a folder is a version whatever its name."""
    suffixes = {path.suffix for path in files_in(folder)}
    return not suffixes.isdisjoint(PROLOG) and not suffixes.isdisjoint(_GRAMMARS)


def upwards(folder: Path, root: Path) -> list[Path]:
    return [path for path in (folder, *folder.parents) if path.is_relative_to(root)]


def _rank(version: Version) -> tuple[int, bool, int, Path]:
    """At one level, `APS2` comes before `APS2_old`, and a shallow build before a deep one."""
    height = rung(version.level) if version.level else _likely_rung(version.files)
    is_loosely_named = bool(version.level) and not level_named(version.folder.name)
    depths = [len(path.parts) for path in version.files if path.name in BUILD_FILES]
    return -height, is_loosely_named, min(depths, default=1_000), version.folder


def _likely_rung(files: Sequence[Path]) -> int:
    """It only orders the versions. The level itself is found by running programs."""
    text = "".join(text_of(path) for path in files if path.suffix in SOURCES)
    known = (level for level, word in _KEYWORDS.items() if re.search(f"[\"']{word}[\"']", text))
    return rung(next(known, "aps0")) if text else -1

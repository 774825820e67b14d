"""Cases on disk: NAME.aps, with NAME.json beside it."""

import json
from collections.abc import Iterable, Mapping
from hashlib import sha256
from pathlib import Path

from denot.oracle.suite.case import Case
from denot.oracle.suite.terms import Terms

FORMAT = 1
MANIFEST = ".denot-suite.json"


class NotOurs(Exception):
    """These files would be overwritten, and denot did not write them as they are."""


def export_suite(cases: Iterable[Case], terms: Terms, folder: Path) -> None:
    """Write all of it or, if that would overwrite someone's file, nothing."""
    wanted: dict[str, bytes] = {}
    for case in cases:
        wanted |= _files(case, terms.is_strict(case), f"{case.stage}/{case.level}/{case.name}")
    written = _manifest(folder / MANIFEST)
    foreign = [
        name
        for name, content in wanted.items()
        if not _may_write(folder / name, {_digest(content), written.get(name, "")})
    ]
    if foreign:
        raise NotOurs(*[str(folder / name) for name in foreign])
    written |= {name: _digest(content) for name, content in wanted.items()}
    _write(folder, wanted | {MANIFEST: _json({"format": FORMAT, "files": written})})


def save_case(case: Case, is_strict: bool, folder: Path, label: str) -> Path:
    """The name holds a digest of the program, so a later search never overwrites this one."""
    stem = f"{label}-{_digest(case.text.encode())[:8]}"
    while True:
        files = _files(case, is_strict, stem)
        if all(_may_write(folder / name, {_digest(content)}) for name, content in files.items()):
            break
        stem += "-again"
    _write(folder, files)
    return folder / f"{stem}.aps"


def _files(case: Case, is_strict: bool, stem: str) -> dict[str, bytes]:
    expectation = {
        "format": FORMAT,
        "stage": case.stage,
        "level": case.level,
        "rules": case.rules,
        "strict": is_strict,
        "expect": case.expected.kind,
        "output": case.expected.output if case.expected.kind == "output" else None,
        "twin": f"{case.twin.name}.aps" if case.twin else None,
    }
    return {f"{stem}.aps": f"{case.text}\n".encode(), f"{stem}.json": _json(expectation)}


def _manifest(path: Path) -> dict[str, str]:
    if not (path.exists() or path.is_symlink()):
        return {}
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["format"] == FORMAT and not path.is_symlink():
            return dict(manifest["files"])
    except (ValueError, KeyError, TypeError):
        pass
    raise NotOurs(str(path))


def _may_write(path: Path, digests: set[str]) -> bool:
    if path.is_symlink():
        return False
    return not path.exists() or (path.is_file() and _digest(path.read_bytes()) in digests)


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _json(value: object) -> bytes:
    return f"{json.dumps(value)}\n".encode()


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()

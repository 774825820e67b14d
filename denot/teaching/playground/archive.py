"""The zip that the browser imports: denot as it is installed, and the libraries that it uses."""

import ast
import re
from collections.abc import Iterable, Iterator
from importlib import metadata
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

PACKAGE = Path(__file__).parents[2]
# The worker imports this module of the oracle, so the zip has it and what it imports.
_FROM_THE_ORACLE = "denot.oracle.alternatives"
# These two lists only make the zip smaller: a new module or library needs no entry.
_UNUSED_PARTS = ("cli/", "examples/", "oracle/", "teaching/prompt", "teaching/playground/web/")
_UNUSED_LIBRARIES = {"markdown-it-py", "pygments"}  # rich's, for Markdown and for code
_NOT_SOURCE = {".pyc", ".pyi", ".so", ".pyd", ".dll", ".dylib", ".c", ".h"}
_LICENCE = re.compile(r"(?i)licen[cs]e|copying|notice|authors")


def archive() -> bytes:
    """The same sources give the same bytes, so a browser can keep its copy."""
    sources = dict(_sources(PACKAGE))
    files = {
        name: content
        for name, content in sources.items()
        if not name.removeprefix("denot/").startswith(_UNUSED_PARTS)
    }
    pending = [_FROM_THE_ORACLE]
    while pending:
        path = Path(*pending.pop().split("."))
        for file in (path.with_suffix(".py"), *(p / "__init__.py" for p in (path, *path.parents))):
            if (name := file.as_posix()) in sources and name not in files:
                files[name] = sources[name]
                pending += _imports(sources[name])
    modules = [module for name in files if name.endswith(".py") for module in _imports(files[name])]
    files |= _libraries({module.partition(".")[0] for module in modules} - {"denot"})
    zipped = BytesIO()
    with ZipFile(zipped, "w") as zip_file:
        for name, content in sorted(files.items()):
            zip_file.writestr(ZipInfo(name), content, ZIP_DEFLATED)
    return zipped.getvalue()


def _sources(root: Path) -> Iterator[tuple[str, bytes]]:
    """A module, or a package with its data. Compiled code would not run in a browser."""
    for path in root.rglob("*") if root.is_dir() else [root]:
        name = path.relative_to(root.parent)
        is_hidden = any(part == "__pycache__" or part.startswith(".") for part in name.parts)
        if path.is_file() and path.suffix not in _NOT_SOURCE and not is_hidden:
            yield name.as_posix(), path.read_bytes()


def _imports(source: bytes) -> Iterator[str]:
    """Every dotted name that is imported, and so may be a module."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


def _libraries(modules: Iterable[str]) -> dict[str, bytes]:
    """The libraries that provide `modules`, those that they require, and the licences of all."""
    providers = {
        module: set(map(_normalised, names))
        for module, names in metadata.packages_distributions().items()
        if module.isidentifier() and module != "__pycache__"
    }
    installed = set[str]().union(*providers.values())
    pending = [name for module in modules for name in providers.get(module, ())]
    libraries: set[str] = set()
    files: dict[str, bytes] = {}
    while pending:
        name = pending.pop()
        if name in installed - libraries - _UNUSED_LIBRARIES:
            libraries.add(name)
            files |= _licences(name)
            requirements = metadata.requires(name) or []
            pending += [_normalised(line) for line in requirements if "extra ==" not in line]
    for module, names in providers.items():
        if names & libraries and (spec := find_spec(module)):
            for place in spec.submodule_search_locations or filter(None, [spec.origin]):
                files |= _sources(Path(place))
    return files


def _normalised(requirement: str) -> str:
    return re.sub(r"[-_.]+", "-", re.split(r"[^\w.-]", requirement)[0]).lower()


def _licences(library: str) -> Iterator[tuple[str, bytes]]:
    for file in metadata.files(library) or []:
        if file.parts[0].endswith(".dist-info") and _LICENCE.search(file.name):
            yield f"licences/{library}/{file.name}", file.read_binary()

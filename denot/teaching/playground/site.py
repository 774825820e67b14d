"""The files of the site, and writing them to a folder."""

import re
from collections.abc import Mapping
from dataclasses import asdict
from hashlib import sha256
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from denot import __version__
from denot.engine.settings import BINDINGS, ORDERS
from denot.semantics.primitives import PRIMITIVES
from denot.syntax.levels import LEVELS
from denot.syntax.parser import PARSER
from denot.teaching.playground import npm
from denot.teaching.playground.archive import PACKAGE, archive
from denot.teaching.playground.examples import topics
from denot.teaching.playground.views import LANGUAGES, VIEWS, choices, show
from denot.teaching.playground.work import Work

Site = Mapping[str, bytes]
INDEX = "index.html"
_WEB = Path(__file__).with_name("web")
_SIGNATURE = b'<meta name="generator" content="denot '


def build(alternatives: Mapping[str, str], packages: Site | None = None) -> Site:
    """`alternatives` has the name and the summary of each semantics that Compare offers.

    With `packages`, from `npm.download`, the site loads nothing from another server.
    """
    own = {
        path.name: path.read_bytes() for path in _WEB.iterdir() if path.suffix in (".js", ".css")
    }
    own["denot.zip"] = archive()
    return {
        INDEX: _index(own, "./npm/" if packages else npm.CDN, alternatives).encode(),
        **{f"denot/{name}": content for name, content in own.items()},
        **{f"npm/{path}": content for path, content in (packages or {}).items()},
    }


def write(site: Site, folder: Path) -> None:
    """Replace an earlier playground, but refuse to overwrite any other file."""
    index = folder / INDEX
    is_playground = index.is_file() and _SIGNATURE in index.read_bytes()
    if not is_playground and (taken := next((n for n in site if (folder / n).exists()), None)):
        raise FileExistsError(f"it holds {taken}, which is not a playground's")
    for name, content in site.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _index(own: Site, packages_at: str, alternatives: Mapping[str, str]) -> str:
    # The addresses change with the content, so that a cache never mixes two releases.
    digest = sha256(b"".join(own[name] for name in sorted(own))).hexdigest()[:8]
    address = {name: f"./denot/{name}?{digest}" for name in sorted(own)}
    modules = {name: f"{packages_at}{p.pinned}/{p.module}" for name, p in npm.PACKAGES.items()}
    runtime = {
        "worker": address["worker.js"],
        "pyodide": modules.pop("pyodide"),
        "archive": address["denot.zip"],
        "bytes": npm.PACKAGES["pyodide"].megabytes * 1e6 + len(own["denot.zip"]),
    }
    modules |= {
        f"./denot/{name}": address[name]
        for name in address
        if name.endswith(".js") and name != "worker.js"
    }
    templates = Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=StrictUndefined
    )
    return templates.from_string((_WEB / INDEX).read_text(encoding="utf-8")).render(
        version=__version__,
        address=address,
        modules=modules,
        cdn=npm.CDN if packages_at == npm.CDN else "",
        alternatives=alternatives,
        site=_description(list(alternatives)) | {"runtime": runtime},
    )


def _description(alternatives: list[str]) -> dict[str, object]:
    """All that the scripts know of denot."""
    examples = topics()
    opening = next(iter(examples.values()))[0]
    views = {
        name: {
            "title": view.title,
            "steps": view.steps,
            "choices": {language: choices(name, language) for language in LANGUAGES},
        }
        for name, view in VIEWS.items()
    }
    return {
        "defaults": asdict(Work()),
        "values": {
            "language": list(LANGUAGES),
            "view": list(VIEWS),
            "level": [None, *LEVELS],
            "binding": BINDINGS,
            "order": ORDERS,
            "against": alternatives,
        },
        "views": views,
        "keywords": {language: _keywords(language) for language in LANGUAGES},
        "primitives": {"aps": list(PRIMITIVES)},
        "topics": [[title, list(map(asdict, works))] for title, works in examples.items()],
        # Computed now, so that the page has a result to show before Python has loaded.
        "opening": show(opening)._asdict(),
    }


def _keywords(language: str) -> list[str]:
    file = next(PACKAGE.rglob(f"{language}.lark"))
    grammar = PARSER.grammar.text if language == "aps" else file.read_text(encoding="utf-8")
    return sorted(set(re.findall(r'"([A-Za-z]+)"', grammar)))

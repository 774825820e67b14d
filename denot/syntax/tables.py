"""A grammar's parse tables. They are slow to build, so they ship beside it, as `NAME.json`.

Nothing is written at run time. `DENOT_UPDATE=1 pytest tests/syntax` writes the files anew.
"""

import json
import os
import pkgutil
from collections.abc import Sequence
from contextlib import suppress

import lark
from lark import Lark

_PACKAGE_FOLDER = os.path.dirname(os.path.dirname(__file__))


def parser_for(grammar: str, starts: Sequence[str], path: str) -> Lark:
    """Build the parser from the shipped tables, unless they are missing or out of date."""
    with suppress(OSError, ValueError):
        shipped = json.loads(package_text(tables_path(path)), object_pairs_hook=_with_integer_keys)
        if shipped["origin"] == origin(grammar, starts):
            return Lark.load(shipped)
    return built(grammar, starts)


def built(grammar: str, starts: Sequence[str]) -> Lark:
    # The contextual lexer would read `ECHOx` as two words, and take `if` for a name.
    return Lark(grammar, parser="lalr", lexer="basic", start=list(starts), propagate_positions=True)


def tables_path(path: str) -> str:
    return path.removesuffix(".lark") + ".json"


def origin(grammar: str, starts: Sequence[str]) -> dict[str, object]:
    """What the tables depend on. Their format is lark's own, and may change with its series."""
    series = ".".join(lark.__version__.split(".")[:2])
    return {"lark": series, "starts": list(starts), "grammar": grammar.splitlines()}


def package_text(path: str) -> str:
    """Read a file of the package. This uses the loader, because the package may be in a zip."""
    inside = path.removeprefix(_PACKAGE_FOLDER + os.sep).replace(os.sep, "/")
    return (pkgutil.get_data("denot", inside) or b"").decode()


def _with_integer_keys(pairs: list[tuple[str, object]]) -> dict[str | int, object]:
    return {int(key) if key.isdigit() else key: value for key, value in pairs}

"""Python syntax trees made from fixed templates, whose upper-case names are holes."""

import ast
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

# A string is an identifier that the translator made up. A list is spliced in.
Filling = ast.AST | str | int | Sequence[ast.AST | str]
NO_SITE = 1


def statements(template: str, site: int = NO_SITE, **holes: Filling) -> list[ast.stmt]:
    """`site` becomes the line number of the template's calls, which a traceback gives back."""
    filled = [node for statement in _parsed(template) for node in _fill(statement, holes, site)]
    return [node for node in filled if isinstance(node, ast.stmt)]


def expression(template: str, site: int = NO_SITE, **holes: Filling) -> ast.expr:
    (statement,) = _parsed(template)
    assert isinstance(statement, ast.Expr)
    (filled,) = _fill(statement.value, holes, site)
    assert isinstance(filled, ast.expr)
    return filled


@cache
def _parsed(template: str) -> list[ast.stmt]:
    return ast.parse(template).body


def _fill(node: ast.AST, holes: Mapping[str, Filling], site: int) -> list[ast.AST]:
    match node:
        case ast.Name(hole) | ast.arg(hole) | ast.Expr(ast.Name(hole)) if hole in holes:
            filling = holes[hole]
            several = [filling] if isinstance(filling, ast.AST | str | int) else filling
            return [_placed(one, node) for one in several]
    copy = type(node)(**{name: _part(part, holes, site) for name, part in ast.iter_fields(node)})
    return [_at(copy, site if isinstance(node, ast.Call) else NO_SITE)]


def _part(part: object, holes: Mapping[str, Filling], site: int) -> Any:
    if isinstance(part, list):
        return [filled for item in part for filled in _fill(item, holes, site)]
    if isinstance(part, ast.AST):
        return _fill(part, holes, site)[0]
    return holes.get(part, part) if isinstance(part, str) else part


def _placed(filling: ast.AST | str | int, hole: ast.AST) -> ast.AST:
    if isinstance(filling, ast.AST):
        return filling
    if isinstance(filling, int):
        return _at(ast.Constant(filling), NO_SITE)
    named = ast.Name(filling, hole.ctx) if isinstance(hole, ast.Name) else ast.arg(filling)
    return _at(named, NO_SITE)


def _at(node: ast.AST, line: int) -> ast.AST:
    vars(node).update(lineno=line, end_lineno=line, col_offset=0, end_col_offset=0)
    return node

"""The roles that phrases play in a program, such as `echo-value`. A site is one role."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from denot.syntax import tree
from denot.syntax.scopes import BOOLEANS, PRIMITIVES, VECTOR_OPERATORS, Scopes
from denot.syntax.tree import Phrase

Roles = Mapping[str, Sequence[Phrase]]


def kind_of(node: Phrase) -> str:
    return _hyphenated(type(node).__name__)


@cache
def _hyphenated(name: str) -> str:
    """`FunRec` is `fun-rec`."""
    return re.sub(r"(?<=.)(?=[A-Z])", "-", name).lower()


def roles(program: tree.Program) -> Roles:
    scopes, found = Scopes(program), dict[str, list[Phrase]]()
    for node in tree.walk(program):
        if not isinstance(node, tree.Type):
            for role, phrase in _at(node, scopes):
                found.setdefault(role, []).append(phrase)
    return found


def _at(node: Phrase, scopes: Scopes) -> Iterator[tuple[str, Phrase]]:
    kind = kind_of(node)
    yield kind, node
    if isinstance(node, tree.Expr):
        yield "expression", node
    for field in tree.field_names(node):
        if isinstance(part := getattr(node, field), tree.Expr | tree.Block):
            yield f"{kind}-{field}", part
    if isinstance(node, tree.CallSite):
        yield from _of_call(node, scopes)
    elif isinstance(node, tree.Name):
        yield from ((role, node) for role in _of_name(node, scopes))
    elif isinstance(node, tree.Definition):
        yield "definition", node
    match node:
        case tree.Block(commands):
            yield from (("statement", c) for c in commands[:-1] if isinstance(c, tree.Statement))
        case tree.Set(tree.Variable() as place) if binder := scopes.binder(place):
            yield f"set-{'parameter' if type(binder) is tree.Parameter else 'constant'}", place
        case tree.Set(tree.Cell() as cell):
            yield "set-cell", cell
        case tree.Cell(tree.Variable() as holder):
            if isinstance(scopes.binder(holder), tree.Var | tree.VarParameter):
                yield "vector-variable", node
        case tree.Abstraction() | tree.Routine():
            yield f"{kind}-parameters", node
            yield from (("any-parameter", parameter) for parameter in node.parameters)
    if not isinstance(node, tree.CallSite):
        yield from _primitive_values(tree.children(node), scopes)


def _of_name(use: tree.Name, scopes: Scopes) -> Iterator[str]:
    if primitive := scopes.primitive(use):
        yield f"primitive-{primitive}"
        yield from ["boolean"] * (primitive in BOOLEANS)
    elif use.name in PRIMITIVES:
        yield "hidden-primitive"
    if use.name[0].isupper():
        yield "upper-case-name"


def _of_call(site: tree.CallSite, scopes: Scopes) -> Iterator[tuple[str, Phrase]]:
    callee, head = _callee(site, scopes), kind_of(site.function)
    family = "proc" if isinstance(site, tree.Call) else "prim" if "prim" in callee else "fun"
    for prefix in (callee, *[f"any-{family}"] * (callee not in VECTOR_OPERATORS), f"on-{head}"):
        yield f"{prefix}-arguments", site
        yield from ((f"{prefix}-each", argument) for argument in site.arguments)
        yield from ((f"{prefix}-earlier", argument) for argument in site.arguments[:-1])
        yield f"{prefix}-last", site.arguments[-1]
    if callee in VECTOR_OPERATORS:
        yield from ((f"{callee}-{n}", e) for n, e in enumerate(site.arguments, 1))
    yield from _primitive_values(site.arguments, scopes)


def _callee(site: tree.CallSite, scopes: Scopes) -> str:
    """What the text says is called. A function that arrives as a value counts as a plain one."""
    if (primitive := scopes.primitive(site.function)) and isinstance(site, tree.Application):
        return primitive if primitive in VECTOR_OPERATORS else f"prim{1 + (primitive != 'not')}"
    binder = scopes.binder(site.function) if isinstance(site.function, tree.Name) else None
    if isinstance(binder, tree.Routine):
        return kind_of(binder)
    return "proc" if isinstance(site, tree.Call) else "fun"


def _primitive_values(phrases: Sequence[Phrase], scopes: Scopes) -> Iterator[tuple[str, Phrase]]:
    for phrase in phrases:
        if scopes.primitive(phrase) not in (None, *BOOLEANS):
            yield "primitive-value", phrase

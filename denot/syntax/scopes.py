"""Which definition each use of a name refers to, under static binding."""

from collections.abc import Iterator, Sequence

from denot.kernel.maps import Map
from denot.syntax import tree
from denot.syntax.tree import Identifier, Phrase

BOOLEANS = ("true", "false")
OPERATORS = ("not", "eq", "lt", "add", "sub", "mul", "div")
VECTOR_OPERATORS = ("alloc", "len", "nth", "vset")
PRIMITIVES = (*BOOLEANS, *OPERATORS, *VECTOR_OPERATORS)

Binder = tree.Definition | tree.Parameter
Scope = Map[str, Binder]


class Scopes:
    """The binder of each name in a phrase, whose nodes must be distinct objects."""

    def __init__(self, phrase: Phrase) -> None:
        self._binders: dict[int, Binder | None] = {}
        self._visit(phrase, Map())

    def binder(self, use: tree.Name | tree.Variable) -> Binder | None:
        """None for a primitive, or for a name that nothing binds."""
        return self._binders[id(use)]

    def primitive(self, phrase: Phrase) -> Identifier | None:
        """The name of the primitive, if `phrase` is one that still has its first binding."""
        if isinstance(phrase, tree.Name) and phrase.name in PRIMITIVES and not self.binder(phrase):
            return phrase.name
        return None

    def _visit(self, phrase: Phrase, scope: Scope) -> None:
        if isinstance(phrase, tree.Name | tree.Variable):
            self._binders[id(phrase)] = scope.get(phrase.name)
        elif binds := hasattr(phrase, "form") and phrase.form.binds:
            for field in tree.field_names(phrase):
                inner = scope
                for binder in _binders(phrase, binds.get(field, ())):
                    inner = inner.set(binder.name, binder)
                part = getattr(phrase, field)
                for child in part if isinstance(part, tuple) else [part]:
                    if isinstance(child, Phrase):
                        self._visit(child, inner)
        else:
            for child in tree.children(phrase):
                self._visit(child, scope)
                if isinstance(child, tree.Definition):
                    scope = scope.set(child.name, child)


def _binders(phrase: Phrase, fields: Sequence[str]) -> Iterator[Binder]:
    """A bare name that a form binds, such as the counter of a loop, counts as a definition."""
    for field in fields:
        part = getattr(phrase, field)
        if isinstance(phrase, tree.Definition) and field == "name":
            yield phrase
        elif isinstance(part, Identifier):
            yield tree.Definition(part, tree.Type(), span=part.span)
        else:
            yield from part if isinstance(part, tuple) else [part]

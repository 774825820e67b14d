"""The constructs of a program, by the names that a report gives them."""

from collections.abc import Iterator

from denot.syntax import tree
from denot.syntax.levels import constructs, spellings
from denot.syntax.scopes import Scopes

_OF_APS0 = {
    tree.Const: "`CONST`",
    tree.Fun: "`FUN`",
    tree.FunRec: "`FUN REC`",
    tree.Abstraction: "an abstraction",
    tree.If: "the expression `if`",
    tree.And: "`and`",
    tree.Or: "`or`",
    tree.Arrow: "a function type",
}


def features(program: tree.Program) -> frozenset[str]:
    found = [construct.name for construct in (*constructs(program), *spellings(program))]
    return frozenset([*found, *_finer(program)])


def _finer(program: tree.Program) -> Iterator[str]:
    scopes, allocs = Scopes(program), 0
    for node in tree.walk(program):
        if type(node) in _OF_APS0:
            yield _OF_APS0[type(node)]
        if name := scopes.primitive(node):
            yield "`true` or `false`" if name in ("true", "false") else f"the primitive `{name}`"
            allocs += name == "alloc"
        match node:
            case tree.Number(value) if value < 0:
                yield "a negative literal"
            case tree.Vec(tree.Vec()):
                yield "nested vectors"
            case tree.Var(_, tree.Vec()):
                yield "`VAR` of a vector type"
            case tree.Abstraction() | tree.Routine() if len(node.parameters) > 1:
                yield "several parameters"
    if allocs > 1:
        yield "a second `alloc`"

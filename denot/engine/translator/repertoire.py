"""The programs that the translator knows how to translate."""

from denot.engine.translator.runtime import PRIMITIVE_VALUES
from denot.syntax import tree
from denot.syntax.scopes import Scopes

# Exact classes: a subclass that an extension declares may have another meaning.
_CONSTRUCTS = {
    *(tree.Base, tree.Arrow, tree.Vec, tree.Parameter, tree.VarParameter),
    *(tree.Number, tree.Name, tree.If, tree.And, tree.Or, tree.Abstraction, tree.Application),
    *(tree.Const, tree.Var, tree.Fun, tree.FunRec, tree.Proc, tree.ProcRec),
    *(tree.FunBlock, tree.FunBlockRec, tree.Return, tree.Block, tree.Program),
    *(tree.Echo, tree.Set, tree.IfStatement, tree.While, tree.Call),
    *(tree.Variable, tree.Cell, tree.Address),
}
_PRIMITIVES = {*PRIMITIVE_VALUES, "alloc", "len", "nth", "vset"}


def can_translate(program: tree.Program) -> bool:
    """False if the program uses a construct or a primitive that the translator has no case for."""
    phrases = list(tree.walk(program))
    if any(type(phrase) not in _CONSTRUCTS for phrase in phrases):
        return False
    scopes = Scopes(program)
    uses = [phrase for phrase in phrases if isinstance(phrase, tree.Name | tree.Variable)]
    return all(use.name in _PRIMITIVES or scopes.binder(use) for use in uses)

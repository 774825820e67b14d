"""The typing of definitions."""

from denot.kernel.variants import Table
from denot.messages.problem import Note
from denot.syntax import tree
from denot.typecheck import complaints
from denot.typecheck.context import Context
from denot.typecheck.judgements import Checker
from denot.typecheck.premises import demand, signature, value_types
from denot.typecheck.types import Ref, Returns, routine_type, unify


def constant(check: Checker, d: tree.Const, Γ: Context) -> Context:
    value_types("CONST", d.type)
    demand(check, d.value, Γ, d.type, "CONST", f"the value of `{d.name}`")
    return Γ.assume(d, d.type)


def variable(check: Checker, d: tree.Var, Γ: Context) -> Context:
    value_types("VAR", d.type)
    return Γ.assume(d, Ref(d.type))


def function(check: Checker, d: tree.Fun, Γ: Context) -> Context:
    rule = "FUNREC" if d.recursive else "FUN"
    signature(d, rule)
    result = Note(d.type.span, "the type of the result alone is declared here")
    demand(check, d.body, Γ.inside(d), d.type, rule, f"the body of `{d.name}`", result)
    return Γ.assume(d, routine_type(d))


def procedure(check: Checker, d: tree.Proc, Γ: Context) -> Context:
    rule = "PROCREC" if d.recursive else "PROC"
    signature(d, rule)
    if (ending := check.command(d.body, Γ.inside(d))).returns is not Returns.NEVER:
        raise complaints.stray_return(ending, f"the procedure `{d.name}`", rule)
    return Γ.assume(d, routine_type(d))


def block_function(check: Checker, d: tree.FunBlock, Γ: Context) -> Context:
    rule = "FUNRECP" if d.recursive else "FUNP"
    signature(d, rule)
    ending = check.command(d.body, Γ.inside(d))
    if ending.returns is not Returns.NEVER and not unify(ending.type, d.type):
        raise complaints.wrong_return(rule, ending, d.type)
    if ending.returns is not Returns.ALWAYS:
        raise complaints.missing_return(d, ending, rule)
    return Γ.assume(d, routine_type(d))


RULES: Table = {
    tree.Const: constant,
    tree.Fun: function,
    tree.FunRec: function,
    tree.Var: variable,
    tree.Proc: procedure,
    tree.ProcRec: procedure,
    tree.FunBlock: block_function,
    tree.FunBlockRec: block_function,
}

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


def function(check: Checker, d: tree.Fun, Γ: Context) -> Context:
    _expression_body(check, d, Γ.inside(d), "FUN")
    return Γ.assume(d, routine_type(d))


def recursive_function(check: Checker, d: tree.FunRec, Γ: Context) -> Context:
    _expression_body(check, d, Γ.inside(d, (d, routine_type(d))), "FUNREC")
    return Γ.assume(d, routine_type(d))


def variable(check: Checker, d: tree.Var, Γ: Context) -> Context:
    value_types("VAR", d.type)
    return Γ.assume(d, Ref(d.type))


def procedure(check: Checker, d: tree.Proc, Γ: Context) -> Context:
    _procedure_body(check, d, Γ.inside(d), "PROC")
    return Γ.assume(d, routine_type(d))


def recursive_procedure(check: Checker, d: tree.ProcRec, Γ: Context) -> Context:
    _procedure_body(check, d, Γ.inside(d, (d, routine_type(d))), "PROCREC")
    return Γ.assume(d, routine_type(d))


def block_function(check: Checker, d: tree.FunBlock, Γ: Context) -> Context:
    _returning_body(check, d, Γ.inside(d), "FUNP")
    return Γ.assume(d, routine_type(d))


def recursive_block_function(check: Checker, d: tree.FunBlockRec, Γ: Context) -> Context:
    _returning_body(check, d, Γ.inside(d, (d, routine_type(d))), "FUNRECP")
    return Γ.assume(d, routine_type(d))


def _expression_body(check: Checker, d: tree.Fun, Γ: Context, rule: str) -> None:
    signature(d, rule)
    result = Note(d.type.span, "the type of the result alone is declared here")
    demand(check, d.body, Γ, d.type, rule, f"the body of `{d.name}`", result)


def _procedure_body(check: Checker, d: tree.Proc, Γ: Context, rule: str) -> None:
    signature(d, rule)
    if (ending := check.command(d.body, Γ)).returns is not Returns.NEVER:
        raise complaints.stray_return(ending, f"the procedure `{d.name}`", rule)


def _returning_body(check: Checker, d: tree.FunBlock, Γ: Context, rule: str) -> None:
    signature(d, rule)
    ending = check.command(d.body, Γ)
    if ending.returns is not Returns.NEVER and not unify(ending.type, d.type):
        raise complaints.wrong_return(rule, ending, d.type)
    if ending.returns is not Returns.ALWAYS:
        raise complaints.missing_return(d, ending, rule)


RULES: Table = {
    tree.Const: constant,
    tree.Fun: function,
    tree.FunRec: recursive_function,
    tree.Var: variable,
    tree.Proc: procedure,
    tree.ProcRec: recursive_procedure,
    tree.FunBlock: block_function,
    tree.FunBlockRec: recursive_block_function,
}

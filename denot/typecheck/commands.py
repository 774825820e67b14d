"""The typing of statements, sequences and programs."""

from itertools import pairwise

from denot.kernel.variants import Table
from denot.syntax import tree
from denot.syntax.printer import brief
from denot.syntax.tree import BOOL, INT, Arrow
from denot.typecheck import complaints
from denot.typecheck.context import Context
from denot.typecheck.judgements import Checker, vector_operator
from denot.typecheck.premises import demand, demand_arguments
from denot.typecheck.types import NEVER, Ending, Returns, is_procedure, unify


def echo(check: Checker, s: tree.Echo, Γ: Context) -> Ending:
    demand(check, s.value, Γ, INT, "ECHO", "the value of `ECHO`")
    return NEVER


def assignment(check: Checker, s: tree.Set, Γ: Context) -> Ending:
    t = check.place(s.place, Γ)
    demand(check, s.value, Γ, t, "SET", f"the value for `{brief(s.place)}`")
    return NEVER


def conditional(check: Checker, s: tree.IfStatement, Γ: Context) -> Ending:
    demand(check, s.test, Γ, BOOL, "IF0", "the condition of `IF`")
    yes, no = check.command(s.yes, Γ), check.command(s.no, Γ)
    if Returns.NEVER in (yes.returns, no.returns):
        return (no if yes.returns is Returns.NEVER else yes).or_void()
    _same_type(yes, no, Γ, "IF0" if yes.returns is no.returns else "IF3")
    return yes if yes.returns is no.returns else yes.or_void()


def loop(check: Checker, s: tree.While, Γ: Context) -> Ending:
    demand(check, s.test, Γ, BOOL, "WHILE", "the condition of `WHILE`")
    return check.command(s.body, Γ).or_void()


def call(check: Checker, s: tree.Call, Γ: Context) -> Ending:
    if vector_operator(tree.Application(s.function, s.arguments), Γ):
        raise complaints.not_callable(s, Γ.assumptions[s.function.name].type, Γ)
    t = check.expression(s.function, Γ)
    if not (isinstance(t, Arrow) and is_procedure(t)):
        raise complaints.not_callable(s, t, Γ)
    demand_arguments(check, s, Γ, t.parameters, "CALL")
    return NEVER


def returning(check: Checker, c: tree.Return, Γ: Context) -> Ending:
    return Ending(Returns.ALWAYS, check.expression(c.value, Γ), c)


def block(check: Checker, b: tree.Block, Γ: Context) -> Ending:
    # The premises of the sequence rules nest to the right. A loop proves them without recursion.
    earlier = NEVER
    for command, following in pairwise(b.commands):
        if isinstance(command, tree.Definition):
            Γ = check.definition(command, Γ)
        elif (ending := check.command(command, Γ)).returns is Returns.ALWAYS:
            raise complaints.unreachable(command, following)
        else:
            earlier = may_return_then(earlier, ending, Γ)
    return may_return_then(earlier, check.command(b.commands[-1], Γ), Γ)


def may_return_then(first: Ending, rest: Ending, Γ: Context) -> Ending:
    """The type of `s; cs`, from that of s and that of cs."""
    if rest.returns is Returns.NEVER:
        return first
    if first.returns is not Returns.NEVER:
        _same_type(first, rest, Γ, "STAT1")
    return rest


def program(check: Checker, p: tree.Program, Γ: Context) -> Ending:
    if (ending := check.command(p.block, Γ)).returns is not Returns.NEVER:
        raise complaints.stray_return(ending, "a program", "PROG")
    return NEVER


def _same_type(first: Ending, second: Ending, Γ: Context, rule: str) -> None:
    if not unify(first.type, second.type):
        raise complaints.returns_disagree(first, second, Γ, rule)


RULES: Table = {
    tree.Echo: echo,
    tree.Set: assignment,
    tree.IfStatement: conditional,
    tree.While: loop,
    tree.Call: call,
    tree.Return: returning,
    tree.Block: block,
    tree.Program: program,
}

"""The rules for statements, sequences and programs. In APS3, k is void, t + void or t."""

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
    """(ECHO) Γ ⊢ e : int ⟹ Γ ⊢ ECHO e : void"""
    demand(check, s.value, Γ, INT, "ECHO", "the value of `ECHO`")
    return NEVER


def assignment(check: Checker, s: tree.Set, Γ: Context) -> Ending:
    """(SET) p is a place that holds t ∧ Γ ⊢ e : t ⟹ Γ ⊢ SET p e : void"""
    t = check.place(s.place, Γ)
    demand(check, s.value, Γ, t, "SET", f"the value for `{brief(s.place)}`")
    return NEVER


def conditional(check: Checker, s: tree.IfStatement, Γ: Context) -> Ending:
    """(IF) Γ ⊢ e : bool ∧ Γ ⊢ b₁ : void ∧ Γ ⊢ b₂ : void ⟹ Γ ⊢ IF e b₁ b₂ : void"""
    demand(check, s.test, Γ, BOOL, "IF0", "the condition of `IF`")
    yes, no = check.command(s.yes, Γ), check.command(s.no, Γ)
    if yes.returns is no.returns:
        return branches_agree(yes, no, Γ)
    if yes.returns is Returns.NEVER:
        return only_second_returns(no)
    if no.returns is Returns.NEVER:
        return only_first_returns(yes)
    return both_may_return(yes, no, Γ)


def branches_agree(yes: Ending, no: Ending, Γ: Context) -> Ending:
    """(IF0) Γ ⊢ e : bool ∧ Γ ⊢ b₁ : k ∧ Γ ⊢ b₂ : k ⟹ Γ ⊢ IF e b₁ b₂ : k"""
    _same_type(yes, no, Γ, "IF0")
    return yes


def only_second_returns(no: Ending) -> Ending:
    """(IF1) Γ ⊢ e : bool ∧ Γ ⊢ b₁ : void ∧ Γ ⊢ b₂ : t or t + void ⟹ Γ ⊢ IF e b₁ b₂ : t + void"""
    return no.or_void()


def only_first_returns(yes: Ending) -> Ending:
    """(IF2) Γ ⊢ e : bool ∧ Γ ⊢ b₁ : t or t + void ∧ Γ ⊢ b₂ : void ⟹ Γ ⊢ IF e b₁ b₂ : t + void"""
    return yes.or_void()


def both_may_return(yes: Ending, no: Ending, Γ: Context) -> Ending:
    """(IF3) Γ ⊢ e : bool ∧ one of b₁, b₂ is t ∧ the other is t + void
    ⟹ Γ ⊢ IF e b₁ b₂ : t + void"""
    _same_type(yes, no, Γ, "IF3")
    return yes.or_void()


def loop(check: Checker, s: tree.While, Γ: Context) -> Ending:
    """(WHILE) Γ ⊢ e : bool ∧ Γ ⊢ b : k ⟹ Γ ⊢ WHILE e b : k, with t + void for t"""
    demand(check, s.test, Γ, BOOL, "WHILE", "the condition of `WHILE`")
    return check.command(s.body, Γ).or_void()


def call(check: Checker, s: tree.Call, Γ: Context) -> Ending:
    """(CALL) Γ ⊢ x : (t₁ * … -> void) ∧ Γ ⊢ eᵢ : tᵢ ⟹ Γ ⊢ CALL x e₁ … : void

    (VAL) Γ ⊢ e : t ⟹ Γ ⊢ e : t, as an argument of CALL"""
    if vector_operator(tree.Application(s.function, s.arguments), Γ):
        raise complaints.not_callable(s, Γ.assumptions[s.function.name].type, Γ)
    t = check.expression(s.function, Γ)
    if not (isinstance(t, Arrow) and is_procedure(t)):
        raise complaints.not_callable(s, t, Γ)
    demand_arguments(check, s, Γ, t.parameters, "CALL")
    return NEVER


def returning(check: Checker, c: tree.Return, Γ: Context) -> Ending:
    """(RET) Γ ⊢ e : t ⟹ Γ ⊢ RETURN e : t"""
    return Ending(Returns.ALWAYS, check.expression(c.value, Γ), c)


def block(check: Checker, b: tree.Block, Γ: Context) -> Ending:
    """(BLOCK) Γ ⊢ cs : k ⟹ Γ ⊢ [cs] : k"""
    # The premises of the sequence rules nest to the right. A loop proves them in flat space.
    earlier = NEVER
    for command, following in pairwise(b.commands):
        if isinstance(command, tree.Definition):
            Γ = definition_then(check, command, Γ)
        else:
            earlier = statement_then(check, command, following, earlier, Γ)
    return may_return_then(earlier, last_command(check, b.commands[-1], Γ), Γ)


def definition_then(check: Checker, d: tree.Definition, Γ: Context) -> Context:
    """(DEFS, DECS) Γ ⊢ d : Γ′ ∧ Γ′ ⊢ cs : k ⟹ Γ ⊢ d; cs : k"""
    return check.definition(d, Γ)


def statement_then(
    check: Checker, s: tree.Command, following: tree.Command, earlier: Ending, Γ: Context
) -> Ending:
    """(STATS, STAT0) Γ ⊢ s : void ∧ Γ ⊢ cs : k ⟹ Γ ⊢ s; cs : k"""
    if (ending := check.command(s, Γ)).returns is Returns.ALWAYS:
        raise complaints.unreachable(s, following)
    return may_return_then(earlier, ending, Γ)


def may_return_then(first: Ending, rest: Ending, Γ: Context) -> Ending:
    """(STAT1) Γ ⊢ s : t + void ∧ Γ ⊢ cs : k ⟹ Γ ⊢ s; cs : t if k is t, else t + void"""
    if rest.returns is Returns.NEVER:
        return first
    if first.returns is not Returns.NEVER:
        _same_type(first, rest, Γ, "STAT1")
    return rest


def last_command(check: Checker, s: tree.Command, Γ: Context) -> Ending:
    """(END) Γ ⊢ s : k ⟹ Γ ⊢ (s) : k"""
    return check.command(s, Γ)


def program(check: Checker, p: tree.Program, Γ: Context) -> Ending:
    """(PROG) Γ0 ⊢ cs : void ⟹ ⊢ [cs] : void"""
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

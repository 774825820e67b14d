"""The typing judgements, as each rule receives them."""

from dataclasses import dataclass

from denot.kernel.variants import Lookup
from denot.syntax import tree
from denot.typecheck.context import Context
from denot.typecheck.types import Ending, Scheme


@dataclass(frozen=True)
class Checker:
    """Each method proves one kind of judgement by the rule that the phrase calls for."""

    rule: Lookup

    def expression(self, e: tree.Expr, Γ: Context) -> tree.Type:
        """Γ ⊢ e : t"""
        t: tree.Type = self.rule(vector_operator(e, Γ) or type(e))(e, Γ)
        return t

    def place(self, p: tree.Place, Γ: Context) -> tree.Type:
        """Γ ⊢ p : t, where t is what the place holds"""
        t: tree.Type = self.rule(type(p))(p, Γ)
        return t

    def definition(self, d: tree.Definition, Γ: Context) -> Context:
        """Γ ⊢ d : Γ′"""
        extended: Context = self.rule(type(d))(d, Γ)
        return extended

    def command(self, c: tree.Command | tree.Block | tree.Program, Γ: Context) -> Ending:
        """Γ ⊢ c : void, t + void or t"""
        ending: Ending = self.rule(type(c))(c, Γ)
        return ending


def vector_operator(e: tree.Phrase, Γ: Context) -> str | None:
    """The vector primitive that `e` applies: each has a rule of its own."""
    if isinstance(e, tree.Application) and isinstance(e.function, tree.Name):
        assumption = Γ.assumptions.get(e.function.name)
        if assumption and isinstance(assumption.type, Scheme):
            return assumption.name
    return None

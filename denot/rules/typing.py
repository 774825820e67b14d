"""What the signs of the typing rules mean."""

from collections.abc import Sequence
from typing import NamedTuple

from denot.kernel.form import Form, form
from denot.kernel.notation import Notation, operator_of
from denot.kernel.terms import Operator, Sort, Values
from denot.rules import phrases
from denot.syntax.printer import show
from denot.syntax.tree import VOID, Identifier, Type
from denot.typecheck.context import Context
from denot.typecheck.types import Ending, Ref, Returns, Scheme, solved


@form("{type} + void")
class OrVoid(Type):
    """The type of commands that sometimes return."""

    type: Type


class Typed(NamedTuple):
    x: Identifier
    t: Type


class Extended(NamedTuple):
    """Γ[x₁ : t₁; …], as a rule asks for it."""

    Γ: Context
    added: tuple[Typed, ...]


def extended(Γ: Context | Extended, added: tuple[Typed, ...]) -> Extended:
    return Extended(Γ.Γ, Γ.added + added) if isinstance(Γ, Extended) else Extended(Γ, added)


def assumed(Γ: Context, x: str) -> Type | None:
    return Γ.assumptions[x].type if x in Γ.assumptions else None


def _seen(value: object) -> object:
    """Convert a value of the checker for the rules, in which an Ending is a type."""
    if isinstance(value, Ending):
        return OrVoid(value.type) if value.returns is Returns.SOMETIMES else solved(value.type)
    return solved(value) if isinstance(value, Type) else value


def _same(one: object, other: object) -> bool:
    match one, other:
        case Type(), Type():
            return show(one) == show(other)
        case Extended(Γ, added), Context():
            made = [(x.name, show(x.type)) for x in other.added]
            return other.parent is Γ and made == [(x, show(t)) for x, t in added]
    return one == other


TYPES = Values(_same, _seen)


def _of_a_value(t: Type) -> bool:
    return not isinstance(t, OrVoid | Scheme) and t != VOID


def _returned(k: Type) -> Type:
    return k.type if isinstance(k, OrVoid) else k


def _or_void(k: Type) -> Type:
    return k if k == VOID else OrVoid(_returned(k))


_LETTERS = {"t": Sort(Type, _of_a_value), "k": Sort(Type), "Γ": Sort(Context)}
_OPERATORS = [
    Operator("{x} is predefined in {Γ}", bool, lambda x, Γ: not Γ.assumptions[x].binder),
    Operator("{t} is no ref", bool, lambda t: not isinstance(t, Ref)),
    Operator("{k} ≠ {k}", bool, lambda one, other: not _same(one, other)),
    Operator("{t} or {t} + void", Type, lambda t, same: t, lambda k: [_returned(k)] * 2),
    Operator("{k} + void", Type, _or_void, lambda k: [k.type] if isinstance(k, OrVoid) else None),
    Operator("{Γ}({x})", Type, assumed),
    Operator("{Γ}[{x; …}]", Context, extended, holes=[Context, Typed]),
    Operator("{x} : {t}", Typed, Typed),
    operator_of(Ref.form),
]


def typing_notation(forms: Sequence[Form], own: Sequence[Operator]) -> Notation:
    return Notation(
        phrases.judgements(":"),
        phrases.LETTERS | _LETTERS,
        {**phrases.PRIMITIVE_NAMES, **phrases.TYPE_NAMES},
        [*_OPERATORS, *phrases.phrase_operators(forms), *own],
        TYPES,
    )

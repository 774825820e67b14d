"""What the signs of the evaluation rules mean, and where each level shows σ and ω."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from typing import Any, NamedTuple, Protocol

from denot.kernel.form import Form
from denot.kernel.ladder import Level, rung
from denot.kernel.notation import Notation, Shape
from denot.kernel.rule import Rule
from denot.kernel.terms import Applied, Operator, Sort, Term, Variable
from denot.rules import phrases
from denot.rules.integers import ARITHMETIC, quotient
from denot.semantics import domains
from denot.semantics.domains import FR, PR, A, B, Env, F, P, Summand, Value, Z
from denot.semantics.primitives import Primitive
from denot.semantics.state import State
from denot.syntax import tree
from denot.syntax.scopes import BOOLEANS

_EXPRESSIONS = tree.Expr | tree.Place | phrases.Argument


def shape(kind: type, level: Level) -> Shape:
    """σ comes with APS1, and an expression changes it from APS2. It changes ω from APS3."""
    is_expression, is_definition = issubclass(kind, _EXPRESSIONS), issubclass(kind, tree.Definition)
    σ = ["σ"] * (rung(level) >= rung("aps1"))
    ω = ["ω"] * (level == "aps3" or not (is_expression or is_definition))
    changed = [] if is_expression and rung(level) < rung("aps2") else σ
    has_result = is_expression or is_definition or (level == "aps3" and kind is not tree.Program)
    return Shape(σ + ω, changed + ω, has_result)


class Traced(Protocol):
    """The ρ of a derivation knows which names the program has bound again."""

    def is_predefined(self, x: str) -> bool: ...


class Bound(NamedTuple):
    x: str
    v: Value


_π2: dict[str, Callable[[int, int], int | None]] = {
    "eq": lambda n1, n2: int(n1 == n2),
    "lt": lambda n1, n2: int(n1 < n2),
    "add": lambda n1, n2: n1 + n2,
    "sub": lambda n1, n2: n1 - n2,
    "mul": lambda n1, n2: n1 * n2,
    "div": quotient,
}


def _π(x: str, values: Sequence[Value], σ: State) -> tuple[Value, State] | None:
    match x, values:
        case "not", [Z(0 | 1 as n)]:
            return Z(1 - n), σ
        case _, [Z(n1), Z(n2)] if x in _π2 and (result := _π2[x](n1, n2)) is not None:
            return Z(result), σ
        case "alloc", [Z(n)] if n > 0:
            return B(σ.size, n), σ.allocate(n)[1]
        case "len", [B(_, n)]:
            return Z(n), σ
        case "nth", [B(a, n), Z(i)] if 0 <= i < n and a + i in σ.store:
            return σ.store[a + i], σ
        case "vset", [B(a, n), Z(i), v] if 0 <= i < n:
            return B(a, n), σ.write(a + i, v)
    return None


def _is_binary(x: str, ρ: Traced) -> bool:
    return x in _π2 and ρ.is_predefined(x)


def _is_no_boolean(x: str, ρ: Traced) -> bool:
    return not (x in BOOLEANS and ρ.is_predefined(x))


def _named(x: str, ρ: Env, σ: State) -> Value | None:
    v = ρ.bindings.get(x)
    return σ.store.get(v.a) if isinstance(v, A) else v


def _with_cells(σ: State, n: int, a: int) -> State | None:
    return σ.allocate(n)[1] if a == σ.size else None


def _primitive(f: object) -> list[object] | None:
    body = f.body if isinstance(f, F) else None
    return [tree.Identifier(body.name)] if isinstance(body, Primitive) else None


def injection(kind: type[Z | A | B | Summand], letter: str) -> Operator:
    """inZ(n), and the like for each summand of V that is a plain record."""
    names = [each.name for each in fields(kind)]
    template = f"in{kind.__name__}({', '.join([f'{{{letter}}}'] * len(names))})"
    return Operator(
        template, kind, kind, lambda v: [getattr(v, x) for x in names] if type(v) is kind else None
    )


def _closure(kind: type[F | P], recursive: type[FR | PR] | None, is_static: bool) -> Operator:
    """inF(e, (x₁; …), ρ). A recursive one has its name after e, and a dynamic one has no ρ."""
    summand = recursive or kind

    def build(body: tree.Expr | tree.Block, *rest: Any) -> Value:
        xs, *ρ = rest[bool(recursive) :]
        # `==` ignores a closure's meaning, and the rules never use it, so any one will do.
        r = domains.Extension(xs, *ρ) if ρ else domains.DynamicExtension(xs)
        closure = kind(body, r, lambda ρ: lambda σ: (None, σ))
        return recursive(domains.Phi(rest[0], closure)) if recursive else closure

    def parts(v: object) -> list[object] | None:
        if not isinstance(v, summand):
            return None
        name, closure = ([v.φ.x], v.φ.closure) if isinstance(v, FR | PR) else ([], v)
        ρ = [closure.r.ρ] if is_static and isinstance(closure.r, domains.Extension) else []
        if isinstance(closure.body, Primitive) or is_static != bool(ρ):
            return None
        return [closure.body, *name, closure.r.parameters, *ρ]

    holes = ["{e}" if kind is F else "{b}", *["{x}"] * bool(recursive), "({x; …})"]
    template = f"in{summand.__name__}({', '.join(holes + ['{ρ}'] * is_static)})"
    return Operator(template, summand, build, parts)


_KINDS: list[tuple[type[F | P], type[FR | PR] | None]] = [(F, None), (F, FR), (P, None), (P, PR)]
_DYNAMIC_CLOSURES = {_closure(*kind, True): _closure(*kind, False) for kind in _KINDS}


def under_dynamic_binding(rule: Rule, closures: Mapping[Operator, Operator] | None = None) -> Rule:
    """The rule with no environment in its closures. It uses its own environment instead."""
    dynamic, lost = closures or _DYNAMIC_CLOSURES, list[Term]()

    def forgetting(term: Term) -> Term:
        if not (isinstance(term, Applied) and term.operator in dynamic):
            return term
        lost.append(term.parts[-1])
        return Applied(dynamic[term.operator], term.parts[:-1])

    rule, ρ = rule.changed(forgetting), rule.conclusion.context
    return rule.changed(
        lambda term: ρ if ρ and isinstance(term, Variable) and term in lost else term
    )


_LETTERS = {
    **dict.fromkeys("vf", Sort(object, lambda v: v is not None)),
    "c": Sort(object),
    "a": Sort(int),
    "t": Sort(tree.Type),
    "ρ": Sort(Env),
    **dict.fromkeys("σω", Sort(State)),
}
_OPERATORS = [
    Operator("{x} is predefined in {ρ}", bool, lambda x, ρ: ρ.is_predefined(x)),
    Operator("{x} is a predefined binary operator in {ρ}", bool, _is_binary),
    Operator("{x} is no predefined boolean in {ρ}", bool, _is_no_boolean),
    Operator("{v} is no address", bool, lambda v: not isinstance(v, A)),
    *ARITHMETIC,
    *[injection(kind, "n") for kind in (Z, A, B)],
    *_DYNAMIC_CLOSURES,
    Operator("inF({x})", F, lambda x: None, _primitive),
    Operator("ν({n})", int, lambda n: n),
    Operator("π₁(not)({n})", int, {0: 1, 1: 0}.get),
    Operator("π₂({x})({n}, {n})", int, lambda x, n1, n2: _π2[x](n1, n2) if x in _π2 else None),
    Operator("π({x})({v, …})", object, lambda x, values: (_π(x, values, State()) or [None])[0]),
    Operator("π({x})({v, …}){σ}", tuple, _π),
    Operator("({v}, {σ})", tuple, lambda v, σ: (v, σ), lambda pair: pair),
    Operator("{ρ}({x})", object, lambda ρ, x: ρ.bindings.get(x)),
    Operator("value({x}, {ρ}, {σ})", object, _named),
    Operator(
        "{ρ}[{x; …}]", Env, lambda ρ, new: ρ.extend(*zip(*new, strict=True)), holes=[Env, Bound]
    ),
    Operator("{x} = {v}", Bound, Bound),
    Operator("{σ}({a})", object, lambda σ, a: σ.store.get(a)),
    Operator("fresh({σ})", int, lambda σ: σ.size),
    Operator("{σ}[{a} := {v}]", State, lambda σ, a, v: σ.write(a, v)),
    Operator("{σ}[{a} = any]", State, lambda σ, a: _with_cells(σ, 1, a)),
    Operator("{σ}[{n} cells from {a} = any]", State, _with_cells),
    Operator("{n} · {ω}", State, lambda n, ω: ω.echo(n)),
]


def evaluation_notation(forms: Sequence[Form], own: Sequence[Operator]) -> Notation:
    return Notation(
        phrases.judgements("⇝"),
        phrases.LETTERS | _LETTERS,
        {"ε": None, **phrases.PRIMITIVE_NAMES, **phrases.TYPE_NAMES},
        [*_OPERATORS, *own, *phrases.phrase_operators(forms)],
        state={"σ": "σ0", "ω": "ε"},
        shape=shape,
    )

"""The premises and side conditions that several rules share."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from denot.engine.settings import Binding
from denot.semantics import domains
from denot.semantics.domains import PR, A, B, Closure, F, P, Value, Z
from denot.semantics.primitives import Primitive
from denot.syntax import tree
from denot.teaching.derivation.rules import Proof
from denot.teaching.notation.formulary import captured, plain_closure
from denot.teaching.notation.history import TracedEnv, traced

Callee = Closure | domains.RecursiveClosure

π2: dict[str, Callable[[int, int], int]] = {
    "eq": lambda n1, n2: int(n1 == n2),
    "lt": lambda n1, n2: int(n1 < n2),
    "add": lambda n1, n2: n1 + n2,
    "sub": lambda n1, n2: n1 - n2,
    "mul": lambda n1, n2: n1 * n2,
    "div": lambda n1, n2: int(Fraction(n1, n2)),
}


def first_binding(e: tree.Phrase, ρ: TracedEnv) -> str | None:
    """The name of the primitive, if `e` is one that the program has not bound again."""
    binding = ρ.origins.get(e.name) if isinstance(e, tree.Name) else None
    return binding.name if binding and not binding.serial else None


def bound(p: Proof, x: str) -> Value:
    p.require(x in p.context)
    return traced(p.context)[x]


def stored(p: Proof, a: int) -> Value:
    p.require(a in p.σ.store)
    return p.σ.store[a]


def named(p: Proof, x: str) -> Value:
    v = bound(p, x)
    return stored(p, v.a) if isinstance(v, A) else v


def tested(p: Proof, e: tree.Expr, n: int) -> None:
    p.equal(p.premise(e), Z(n))


def first_branch(p: Proof, e: tree.If | tree.IfStatement) -> object:
    tested(p, e.test, 1)
    return p.premise(e.yes)


def second_branch(p: Proof, e: tree.If | tree.IfStatement) -> object:
    tested(p, e.test, 0)
    return p.premise(e.no)


def operands(p: Proof, e: tree.Application, *names: str) -> list[Value]:
    p.require(first_binding(e.function, p.context) in names)
    return [p.premise(argument) for argument in e.arguments]


def π(p: Proof, name: str, values: Sequence[Value]) -> Value:
    """What a primitive gives, with its effect on σ."""
    match name, values:
        case "not", [Z(0 | 1 as n)]:
            return Z(1 - n)
        case _, [Z(n1), Z(n2)] if name in π2 and (name, n2) != ("div", 0):
            return Z(π2[name](n1, n2))
        case "alloc", [Z(n)] if n > 0:
            a, p.σ = p.σ.allocate(n)
            return B(a, n)
        case "len", [B(_, n)]:
            return Z(n)
        case "nth", [B(a, n), Z(i)] if 0 <= i < n:
            return stored(p, a + i)
        case "vset", [B(a, n), Z(i), v] if 0 <= i < n:
            p.σ = p.σ.write(a + i, v)
            return B(a, n)
    return p.of_kind(None, Z)


def cell_of(p: Proof, vector: object, index: tree.Expr) -> int:
    vector = p.of_kind(vector, B)
    i = p.of_kind(p.premise(index), Z).n
    p.require(0 <= i < vector.n)
    return vector.a + i


def address_of(p: Proof, place: tree.Place, is_condition: bool) -> int:
    if is_condition and isinstance(place, tree.Variable):
        return p.of_kind(bound(p, place.name), A).a
    return p.of_kind(p.premise(place), int)


def closure(
    p: Proof, kind: type[Closure], f: tree.Abstraction | tree.Routine, binding: Binding
) -> Closure:
    xs = tuple(parameter.name for parameter in f.parameters)
    static = binding == "static"
    r = domains.Extension(xs, p.context) if static else domains.DynamicExtension(xs)
    # A closure's meaning is outside equality, and the rules have no use for one.
    return kind(f.body, r, lambda ρ: lambda σ: (None, σ))


def routine(binding: Binding, p: Proof, d: tree.Routine) -> object:
    p.require(not d.recursive)
    return p.context.bind(d.name, closure(p, F if isinstance(d, tree.Fun) else P, d, binding))


def recursive_block(binding: Binding, p: Proof, d: tree.Routine) -> object:
    return p.context.bind(d.name, PR(domains.Phi(d.name, closure(p, P, d, binding))))


def body(p: Proof, f: Callee, arguments: Sequence[tree.Phrase], binding: Binding) -> object:
    plain = plain_closure(f)
    p.require(not isinstance(plain.body, Primitive))
    values = [p.premise(argument) for argument in arguments]
    p.require(len(values) == len(plain.r.parameters))
    ρ = p.of_kind(captured(f) if binding == "static" else p.context, TracedEnv)
    ρ = ρ.extend(plain.r.parameters, values)
    return p.premise(plain.body, ρ if isinstance(f, Closure) else ρ.bind(f.φ.x, f))


def applied(p: Proof, e: tree.Application, kind: type[Callee]) -> Callee:
    p.require(first_binding(e.function, p.context) in (None, "true", "false"))
    f: Callee = p.of_kind(p.premise(e.function), kind)
    return f

"""The errors for the cases where the semantic functions are undefined, as no rule applies."""

from collections.abc import Sequence

from denot.messages.limits import MAX_DIGITS
from denot.messages.problem import Problem, Refusal, limit
from denot.messages.words import count, quoted, short_number
from denot.semantics.domains import FR, PR, A, B, F, P, Value, Z
from denot.syntax import tree
from denot.syntax.printer import brief

_KINDS: dict[type, str] = {
    **dict.fromkeys([F, FR], "a function"),
    **dict.fromkeys([P, PR], "a procedure, or a function with a block"),
    Z: "an integer",
    A: "an address",
    B: "a vector",
}


def no_rule(
    kind: str, rule: str, message: str, phrase: tree.Phrase, hint: str | None = None
) -> Refusal:
    return Refusal(Problem("runtime-error", kind, message, phrase.span, rule, hint))


def described(v: Value) -> str:
    return f"the integer {short_number(v.n)}" if isinstance(v, Z) else kind_of(type(v))


def kind_of(summand: type) -> str:
    return _KINDS.get(summand, f"a value in{summand.__name__}")


def stuck(rule: str, expected: str, found: Value | str, phrase: tree.Phrase) -> Refusal:
    found = found if isinstance(found, str) else described(found)
    return no_rule("stuck", rule, f"expected {expected}, found {found}", phrase)


def unbound(rule: str, use: tree.Name | tree.Variable) -> Refusal:
    return no_rule("unbound", rule, f"the name {quoted(use.name)} has no binding here", use)


def wrong_arity(rule: str, arity: int, site: tree.CallSite) -> Refusal:
    expected = f"{count(arity, 'argument')} for {quoted(brief(site.function))}"
    return stuck(rule, expected, str(len(site.arguments)), site)


def primitive_rule(name: str, site: tree.CallSite) -> str:
    """PRIM1 and PRIM2 are for a primitive that is applied under its own name."""
    if not (isinstance(site.function, tree.Name) and site.function.name == name):
        return "APPPRIM"
    return "PRIM1" if name == "not" else "PRIM2"


def not_integers(name: str, values: Sequence[Value], site: tree.CallSite) -> Refusal:
    index = [isinstance(v, Z) for v in values].index(False)
    return stuck(primitive_rule(name, site), "an integer", values[index], site.arguments[index])


def division_by_zero(site: tree.CallSite) -> Refusal:
    message = "division by zero: expected a divisor other than 0"
    return no_rule("division-by-zero", primitive_rule("div", site), message, site)


def product_too_large(site: tree.Phrase) -> Refusal:
    return limit("digits", f"this product has more than {MAX_DIGITS:,} digits", site.span)


def bad_size(n: int, site: tree.Phrase) -> Refusal:
    message = f"`alloc` expects a size of 1 or more, found {short_number(n)}"
    return no_rule("bad-size", "ALLOC", message, site)


def uninitialised(rule: str, phrase: tree.Phrase) -> Refusal:
    message = f"{quoted(brief(phrase))} is read, but it was never set"
    hint = "`VAR` and `alloc` make cells that hold no value: `SET` one before reading it"
    return no_rule("uninitialised", rule, message, phrase, hint)


def out_of_bounds(rule: str, index: int, size: int, phrase: tree.Phrase) -> Refusal:
    message = f"expected an index from 0 to {size - 1}, found {short_number(index)}"
    return no_rule("out-of-bounds", rule, message, phrase, f"the vector has {count(size, 'cell')}")

"""What a translated program calls."""

from collections.abc import Callable
from typing import Any, NoReturn

from denot.engine import exhaustion
from denot.engine.settings import Settings
from denot.kernel.maps import Map
from denot.kernel.room import has_spare_memory
from denot.messages.limits import MAX_CELLS, MAX_DEPTH, has_too_many_digits
from denot.messages.problem import Refusal
from denot.semantics import undefined
from denot.semantics.state import store_full
from denot.syntax.printer import brief

Cells = list[object]
CALLS_BETWEEN_MEMORY_CHECKS = 2048

# A primitive that is a value is one of the functions below, under a name of our choosing.
PRIMITIVE_VALUES: dict[str, str | bool] = {
    "true": True,
    "false": False,
    **{name: f"primitive_{name}" for name in ("not", "eq", "lt", "add", "sub", "mul", "div")},
}


class Stop(Exception):
    """A run-time error. Its phrase and its rule are found later, from the traceback."""

    def __init__(self, refusal: Callable[[Any, str], Refusal]) -> None:
        self.refusal = refusal


def namespace(settings: Settings, echo: Callable[[int], None]) -> dict[str, Any]:
    """The globals of one run."""
    steps = cells = helpers_open = 0

    def step() -> None:
        nonlocal steps
        if steps == settings.max_steps:
            raise Stop(lambda phrase, rule: exhaustion.out_of_steps(steps, phrase.span))
        steps += 1

    def go_deeper(depth: int) -> None:
        """The checks made before a call, when `depth` calls are already in progress."""
        if depth >= settings.max_depth or not has_spare_memory(depth):
            ran_out = (
                exhaustion.too_deep if depth >= settings.max_depth else exhaustion.out_of_memory
            )
            raise Stop(lambda call, rule: ran_out(depth, brief(call.function), call.span))
        scope["next_check"] = min(depth + CALLS_BETWEEN_MEMORY_CHECKS, settings.max_depth)

    def nested(helper: Callable[[int], object], depth: int) -> object:
        """Run a deeply nested phrase. These count toward the total depth, and not as calls."""
        nonlocal helpers_open
        if (helpers_open := helpers_open + 1) > max(settings.max_depth, MAX_DEPTH):
            raise RecursionError
        result = helper(depth)
        helpers_open -= 1
        return result

    def reserve(size: int) -> None:
        nonlocal cells
        if (cells := cells + size) > MAX_CELLS:
            raise Stop(lambda phrase, rule: store_full(phrase.span))

    def alloc(size: int) -> Cells:
        if size <= 0:
            raise Stop(lambda phrase, rule: undefined.bad_size(size, phrase))
        reserve(size)
        return [None] * size

    helpers = (step, go_deeper, nested, reserve, alloc)
    stateless = (vset, outside, unset, not_a_variable, divide, bounded)
    scope: dict[str, Any] = {
        "__builtins__": {"len": len},
        "echo": echo,
        "far": Map(),
        "next_check": 0,
        **{helper.__name__: helper for helper in (*helpers, *stateless)},
        "primitive_not": lambda depth, a: not a,
        "primitive_eq": lambda depth, a, b: a == b,
        "primitive_lt": lambda depth, a, b: a < b,
        "primitive_add": lambda depth, a, b: a + b,
        "primitive_sub": lambda depth, a, b: a - b,
        "primitive_mul": lambda depth, a, b: bounded(a * b),
        "primitive_div": lambda depth, a, b: divide(a, b),
    }
    return scope


def vset(vector: Cells, index: int, value: object) -> Cells:
    if not 0 <= index < len(vector):
        raise Stop(lambda phrase, rule: undefined.out_of_bounds("VSET", index, len(vector), phrase))
    vector[index] = value
    return vector


def outside(vector: Cells, index: int) -> NoReturn:
    raise Stop(lambda phrase, rule: undefined.out_of_bounds(rule, index, len(vector), phrase))


def unset() -> NoReturn:
    raise Stop(lambda phrase, rule: undefined.uninitialised(rule, phrase))


def not_a_variable(value: object) -> NoReturn:
    raise Stop(lambda phrase, rule: undefined.stuck("LID", "a variable", "a value", phrase))


def divide(dividend: int, divisor: int) -> int:
    if divisor == 0:
        raise Stop(lambda phrase, rule: undefined.division_by_zero(phrase))
    size = abs(dividend) // abs(divisor)
    return size if (dividend > 0) == (divisor > 0) else -size


def bounded(product: int) -> int:
    if has_too_many_digits(product):
        raise Stop(lambda phrase, rule: undefined.product_too_large(phrase))
    return product

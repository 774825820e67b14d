"""The arithmetic that any rule may use."""

import operator
from fractions import Fraction

from denot.kernel.terms import Operator


def quotient(n1: int, n2: int) -> int | None:
    return int(Fraction(n1, n2)) if n2 else None


ARITHMETIC = [
    Operator("{n} ≤ {n} < {n}", bool, lambda low, n, high: low <= n < high),
    Operator("{n} < {n}", bool, operator.lt),
    Operator("{n} ≤ {n}", bool, operator.le),
    Operator("{n} > {n}", bool, operator.gt),
    Operator("{n} ≥ {n}", bool, operator.ge),
    Operator("{n} ≠ {n}", bool, operator.ne),
    Operator("{n} + {n}", int, operator.add),
    Operator("{n} - {n}", int, operator.sub),
    Operator("{n} × {n}", int, operator.mul),
    Operator("{n} * {n}", int, operator.mul),
    Operator("{n} / {n}", int, quotient),
    Operator("({n})", int, lambda n: n, lambda n: [n]),
]

"""From bytes to the table of a function's approximations."""

import re
from itertools import product
from math import prod

from returns.result import Failure, Result

from denot.engine.phases import Phases, accept
from denot.engine.settings import Settings
from denot.kernel.room import with_room
from denot.messages.problem import Problem, attempt
from denot.messages.words import count, listed, quoted
from denot.syntax import tree
from denot.syntax.printer import show
from denot.teaching.approximations.chain import Cell, NoTable, applied
from denot.teaching.approximations.result import Approximations
from denot.teaching.derivation.inference import Sheet

MAX_COLUMNS, USUAL_DEPTH, MAX_DEPTH = 200, 40, 400
_RANGE = re.compile(r"\s*(-?[0-9]{1,18})\s*(?:\.\.\s*(-?[0-9]{1,18})\s*)?")


def approximate(
    language: Phases[tree.Program],
    content: str | bytes,
    file: str,
    settings: Settings,
    name: str,
    inputs: str | None = None,
    depth: int | None = None,
    line: int | None = None,
) -> Approximations:
    """`depth` is the last k. `line` chooses among several definitions of that name."""
    if depth is not None and not 0 < depth <= MAX_DEPTH:
        raise NoTable(f"the depth of a table goes from 1 to {MAX_DEPTH}")

    def table(program: tree.Program) -> Result[Approximations, Problem]:
        d = _definition(program, name, line)
        return with_room(lambda: attempt(lambda: _table(program, settings, d, inputs, depth)))

    made = accept(language, content, file, settings).bind(table)
    if isinstance(made, Failure):
        return Approximations(Sheet(file, made.failure(), title="No approximations"))
    return made.unwrap()


def _table(
    program: tree.Program, settings: Settings, d: tree.FunRec, inputs: str | None, depth: int | None
) -> Approximations:
    columns = _arguments(inputs, len(d.parameters))

    def row(k: int | None, above: list[Cell]) -> list[Cell]:
        # A defined cell never changes in later rows, so only the cells that are ⊥ need a run.
        pairs = zip(above, columns, strict=True)
        return [applied(program, d, settings, k, ns) if c is None else c for c, ns in pairs]

    rows = [row(0, [None] * len(columns))]
    for k in range(1, (depth or USUAL_DEPTH) + 1):
        rows.append(row(k, rows[-1]))
    # One repeated row is enough to show that nothing more happens.
    while not depth and len(rows) > 3 and rows[-1] == rows[-2] == rows[-3]:
        rows.pop()
    title = f"The approximations of {d.name}, defined at line {d.span.line}"
    parameters = " ".join(f"λ{x.name}." for x in d.parameters)
    return Approximations(
        Sheet(program.span.source.name, None, title=title, source=program.span.source),
        functional=f"F = λ{d.name}. {parameters} {show(d.body)}",
        names=(str(d.name), *[str(x.name) for x in d.parameters]),
        is_boolean=d.type == tree.BOOL,
        inputs=columns,
        rows=rows,
        fixpoint=row(None, [None] * len(columns)),
    )


def _definition(program: tree.Program, name: str, line: int | None) -> tree.FunRec:
    """The last definition with that name. A FUN REC is preferred to any other kind."""
    definitions = [d for d in tree.walk(program) if isinstance(d, tree.Definition)]
    named = [d for d in definitions if d.name == name and line in (None, d.span.line)]
    if not named:
        others = dict.fromkeys(
            f"`{d.name}`" + (f" at line {d.span.line}" if line else "")
            for d in definitions
            if isinstance(d, tree.FunRec)
        )
        hint = f"try {listed(list(others))}" if others else "it has no `FUN REC`"
        where = f" at line {line}" if line else ""
        raise NoTable(f"the program does not define {quoted(name)}{where}: {hint}")
    d = ([d for d in named if isinstance(d, tree.FunRec)] or named)[-1]
    if isinstance(d, tree.Proc | tree.FunBlock):
        why = (
            "has a block for its body, so its meaning is also an effect on the store and the output"
        )
    elif not isinstance(d, tree.FunRec):
        why = "is not defined by `FUN REC`, so it is not a fixpoint"
    elif other := next((x for x in d.parameters if x.type != tree.INT), None):
        why = f"has the parameter {quoted(show(other))}"
    elif d.type not in (tree.INT, tree.BOOL):
        why = f"returns a {quoted(show(d.type))}"
    else:
        return d
    raise NoTable(
        f"`{name}` {why}. A table needs a `FUN REC` whose body is an expression, whose "
        "parameters are integers, and whose result is an integer or a boolean"
    )


def _arguments(inputs: str | None, arity: int) -> list[tuple[int, ...]]:
    """One range serves every parameter. Otherwise each has its own, after a comma."""
    ranges, usual = [], {1: "0..4", 2: "0..2"}.get(arity, "0..1")
    for text in (usual if inputs is None else inputs).split(","):
        if not (found := _RANGE.fullmatch(text)) or int(found[1]) > int(found[2] or found[1]):
            raise NoTable(f"expected inputs such as 3 or 0..4, found {quoted(text)}")
        ranges.append(range(int(found[1]), int(found[2] or found[1]) + 1))
    if arity > 1 and len(ranges) not in (1, arity):
        raise NoTable(f"the function has {count(arity, 'parameter')}: give one range, or one each")
    ranges *= arity if len(ranges) == 1 else 1
    if (size := (sum if arity == 1 else prod)(map(len, ranges))) > MAX_COLUMNS:
        raise NoTable(f"these inputs make {size:,} columns, and a table has {MAX_COLUMNS} at most")
    return [(n,) for each in ranges for n in each] if arity == 1 else list(product(*ranges))

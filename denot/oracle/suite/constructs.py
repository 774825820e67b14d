"""The constructs that an implementation may lack altogether, each with an id."""

from collections.abc import Callable
from dataclasses import dataclass, field

from denot.oracle.suite.case import Case
from denot.syntax import tree
from denot.syntax.levels import LADDER, Level, includes
from denot.syntax.scopes import OPERATORS, PRIMITIVES, VECTOR_OPERATORS


@dataclass(frozen=True, eq=False)
class Construct:
    id: str
    title: str
    is_in: Callable[[Case], bool] = field(repr=False)

    @property
    def message(self) -> str:
        return f"{self.title[0].upper()}{self.title[1:]}."


def _with_role(id: str, words: str, *roles: str) -> Construct:
    def is_in(case: Case) -> bool:
        return any(role in case.roles for role in roles)

    return Construct(f"no-{id}", f"every program with {words} fails", is_in)


def _above(level: Level, following: Level) -> Construct:
    return Construct(
        f"no-{following}",
        f"{following} is not started",
        lambda case: not includes(level, case.level),
    )


def _names_a_primitive(case: Case) -> bool:
    binders = [*case.roles.get("definition", ()), *case.roles.get("any-parameter", ())]
    return "primitive-value" in case.roles or any(
        isinstance(binder, tree.Definition | tree.Parameter) and binder.name in PRIMITIVES
        for binder in binders
    )


CONSTRUCTS = {
    construct.id: construct
    for construct in (
        *map(_above, LADDER, LADDER[1:]),
        _with_role("const", "`CONST`", "const"),
        _with_role("if", "the expression `if`", "if"),
        _with_role("and", "`and`", "and"),
        _with_role("or", "`or`", "or"),
        _with_role("and-or", "`and` or `or`", "and", "or"),
        _with_role("abstraction", "an abstraction", "abstraction"),
        _with_role("fun", "a plain `FUN`", "fun"),
        _with_role("fun-rec", "`FUN REC`", "fun-rec"),
        _with_role("variable", "`VAR`", "var"),
        _with_role("set", "`SET`", "set"),
        _with_role("if-statement", "the statement `IF`", "if-statement"),
        _with_role("while", "`WHILE`", "while"),
        _with_role("proc", "a plain `PROC`", "proc"),
        _with_role("proc-rec", "`PROC REC`", "proc-rec"),
        _with_role("call", "`CALL`", "call"),
        _with_role("var-parameter", "a `var` parameter", "var-parameter"),
        _with_role("adr", "`adr`", "address"),
        *[_with_role(x, f"`{x}`", f"primitive-{x}") for x in (*OPERATORS, *VECTOR_OPERATORS)],
        _with_role("set-nth", "`SET (nth …)`", "cell"),
        _with_role("return", "`RETURN`", "return"),
        _with_role("fun-rec-block", "a `FUN REC` whose body is a block", "fun-block-rec"),
        Construct(
            "keyword-primitives",
            "every program that passes a primitive, or binds its name again, fails",
            _names_a_primitive,
        ),
    )
}

"""The sites of the evaluation rules and of the typing rules."""

from dataclasses import replace

from denot.oracle.mistakes.mistake import RuleSite

_NO_STORE_WRITTEN = (
    "The formularies pass on no σ in APP, nor in the arguments of APS2's CALL. We take that for a "
    "slip, and pass it on as PRIM2 does."
)
# A kind of routine: its words, the rule that defines it, and the rule that runs it.
_ROUTINES = {
    "abstraction": ("an abstraction", "ABS", "APP"),
    "fun": ("a `FUN`", "FUN", "APP"),
    "fun-rec": ("a `FUN REC`", "FUNREC", "APPR"),
    "proc": ("a `PROC`", "PROC", "CALL"),
    "proc-rec": ("a `PROC REC`", "PROCREC", "CALLR"),
    "fun-block": ("a `FUN` with a block", "FUNP", "AFP"),
    "fun-block-rec": ("a `FUN REC` with a block", "FUNRECP", "AFPR"),
}
ROUTINE_KINDS = tuple(_ROUTINES)
FUNCTIONS = "abstraction fun fun-rec fun-block fun-block-rec"
PROCEDURES = "proc proc-rec"
RECURSIVE = "fun-rec proc-rec fun-block-rec"
NAMED = "fun fun-rec proc proc-rec fun-block fun-block-rec"
EVERY = " ".join(ROUTINE_KINDS)


def entered(kinds: str, suffix: str = "", words: str = "{}", family: str = "") -> list[RuleSite]:
    """For each kind of routine, the premise that runs its body."""
    return [
        RuleSite(
            kind + suffix,
            words.format(_ROUTINES[kind][0]),
            _ROUTINES[kind][2],
            "e′, b",
            None,
            family,
        )
        for kind in kinds.split()
    ]


def defined(kinds: str, suffix: str = "", words: str = "{}", family: str = "") -> list[RuleSite]:
    """For each kind of routine, the rule that defines it."""
    sites = entered(kinds, suffix, words, family)
    return [
        replace(site, rule=_ROUTINES[kind][1], about="e, b")
        for kind, site in zip(kinds.split(), sites, strict=True)
    ]


def passed(kinds: str, suffix: str) -> list[RuleSite]:
    """For each kind of routine, the premises for its arguments."""
    sites = entered(kinds, suffix, "the arguments of {}")
    callers = ["`CALL`" if site.rule.startswith("CALL") else "a function" for site in sites]
    return [
        replace(site, about="e₁ …", family=f"the arguments of {caller}")
        for site, caller in zip(sites, callers, strict=True)
    ]


def _with_caveat(sites: list[RuleSite]) -> list[RuleSite]:
    return [
        replace(site, caveat=_NO_STORE_WRITTEN) if site.rule[:3] in ("APP", "CAL") else site
        for site in sites
    ]


def _tests(role: str, words: str, if_true: str, if_false: str, about: str) -> list[RuleSite]:
    return [
        RuleSite(role, words, if_true, about, True),
        RuleSite(role, words, if_false, about, False),
    ]


# Evaluation

CONST_VALUE = RuleSite("const-value", "`CONST`", "CONST", "e")
LOOP_BODY = RuleSite("while-body", "the body of `WHILE`", "LOOP1", "b")
SEQUENCE = RuleSite("statement", "a statement that other commands follow", "STATS", "s")
BRANCHES = [
    RuleSite("if-yes", "the first branch of `if`", "IF1", "e₂"),
    RuleSite("if-no", "the second branch of `if`", "IF0", "e₃"),
]
BLOCKS = [
    RuleSite("if-statement-yes", "the first block of `IF`", "IF1", "b₁"),
    RuleSite("if-statement-no", "the second block of `IF`", "IF0", "b₂"),
]
EXPRESSIONS = [
    RuleSite("echo-value", "`ECHO`", "ECHO", "e"),
    CONST_VALUE,
    RuleSite("set-value", "the value of `SET`", "SET", "e"),
    RuleSite("cell-index", "the index of a place", "LNTH1", "e"),
    RuleSite("return-value", "`RETURN`", "RET", "e"),
    *_tests("if-test", "the condition of `if`", "IF1", "IF0", "e₁"),
    *BRANCHES,
    *_tests("and-left", "the left side of `and`", "AND1", "AND0", "e₁"),
    RuleSite("and-right", "the right side of `and`", "AND1", "e₂"),
    *_tests("or-left", "the left side of `or`", "OR1", "OR0", "e₁"),
    RuleSite("or-right", "the right side of `or`", "OR0", "e₂"),
    *_tests("if-statement-test", "the condition of `IF`", "IF1", "IF0", "e"),
    *_tests("while-test", "the condition of `WHILE`", "LOOP1", "LOOP0", "e"),
    *_with_caveat([RuleSite("application-function", "the function of an application", "APP", "e")]),
    RuleSite("alloc-1", "the size given to `alloc`", "ALLOC", "e"),
    RuleSite("len-1", "the operand of `len`", "LEN", "e"),
    RuleSite("nth-1", "the vector of `nth`", "NTH", "e₁"),
    RuleSite("nth-2", "the index of `nth`", "NTH", "e₂"),
    RuleSite("vset-1", "the vector of `vset`", "VSET", "e₁"),
    RuleSite("vset-2", "the index of `vset`", "VSET", "e₂"),
    RuleSite("vset-3", "the value of `vset`", "VSET", "e₃"),
]
BODIES = [
    *_with_caveat(entered("abstraction fun fun-rec", "-body", "the body of {}")),
    *entered("proc proc-rec fun-block fun-block-rec", "-body", "the body of {}"),
]
OPERANDS = [
    RuleSite("prim1-last", "the operands of a primitive", "PRIM1", "e"),
    RuleSite("prim2-earlier", "the operands of a primitive", "PRIM2", "e₁"),
    RuleSite("prim2-last", "the operands of a primitive", "PRIM2", "e₂"),
]
ARGUMENTS = [*_with_caveat([*passed(NAMED, "-earlier"), *passed(NAMED, "-last")]), *OPERANDS]
# The store may pass from one argument to the next, and be dropped after the last.
ARGUMENT_LISTS = [
    *_with_caveat(passed(NAMED, "-arguments")),
    RuleSite("prim2-arguments", "the operands of a primitive", "PRIM2", "e₁, e₂"),
]
DEFINITIONS = [
    RuleSite("const", "`CONST`", "CONST", family="definitions"),
    RuleSite("var", "`VAR`", "VAR", family="definitions"),
    *defined(NAMED, family="definitions"),
]
PARAMETERS = entered(EVERY, "-parameters", "the parameters of {}", "parameters")

# Typing

TYPED_ECHO = RuleSite("echo-value", "`ECHO`", "ECHO", "e")
TYPED_BRANCHES = [
    RuleSite("if-yes", "the first branch", "IF", "e₂"),
    RuleSite("if-no", "the second branch", "IF", "e₃"),
]
TYPED_EXPRESSIONS = [
    RuleSite("const-value", "the value of `CONST`", "CONST", "e"),
    *defined("abstraction fun fun-rec", "-body", "the body of {}"),
    RuleSite("if-test", "the condition of `if`", "IF", "e₁"),
    RuleSite("and-left", "the left side of `and`", "AND", "e₁"),
    RuleSite("and-right", "the right side of `and`", "AND", "e₂"),
    RuleSite("or-left", "the left side of `or`", "OR", "e₁"),
    RuleSite("or-right", "the right side of `or`", "OR", "e₂"),
    RuleSite("any-fun-earlier", "the arguments of a function, but the last", "APP", "e₁ …"),
    RuleSite("any-fun-last", "the last argument of a function", "APP", "e₁ …"),
    RuleSite("any-prim-each", "the operands of a primitive", "APP", "e₁ …"),
    RuleSite("on-application-each", "the arguments of a curried call", "APP", "e₁ …"),
    RuleSite("set-value", "the value of `SET`", "SET", "e"),
    RuleSite("if-statement-test", "the condition of `IF`", "IF", "e"),
    RuleSite("while-test", "the condition of `WHILE`", "WHILE", "e"),
    RuleSite("any-proc-earlier", "the arguments of `CALL`, but the last", "CALL", "e₁ …"),
    RuleSite("any-proc-last", "the last argument of `CALL`", "CALL", "e₁ …"),
    RuleSite("alloc-1", "the size given to `alloc`", "ALLOC", "e"),
    RuleSite("len-1", "the operand of `len`", "LEN", "e"),
    RuleSite("nth-2", "the index of `nth`", "NTH", "e₂"),
    RuleSite("vset-2", "the index of `vset`", "VSET", "e₂"),
    RuleSite("vset-3", "the value of `vset`", "VSET", "e₃"),
    RuleSite("cell-index", "the index of a place", "LNTH", "e"),
    RuleSite("return-value", "`RETURN`", "RET", "e"),
]
TYPED_BLOCKS = [
    RuleSite("if-statement-yes", "the first block of `IF`", "IF", "b₁"),
    RuleSite("if-statement-no", "the second block of `IF`", "IF", "b₂"),
    RuleSite("while-body", "the body of `WHILE`", "WHILE", "b"),
]
TYPED_COMMANDS = [
    *TYPED_BLOCKS,
    *defined(PROCEDURES, "-body", "the body of {}"),
    RuleSite("statement", "a statement that other commands follow", "STATS", "s"),
]
TYPED_CALLS = [
    RuleSite("any-fun-arguments", "functions", "APP", "e₁ …"),
    RuleSite("any-prim-arguments", "primitives", "APP", "e₁ …"),
    RuleSite("any-proc-arguments", "`CALL`", "CALL", "e₁ …"),
]
BINDERS = [
    RuleSite("definition", "names that a definition hides", "CONST"),
    RuleSite("any-parameter", "names that a parameter hides", "FUN", "e, b"),
]

"""Does a mutant really make a named mistake? This shares no code and no program with denot.

The judge knows the edit. A mistake is made if the edit is of that kind, or if it lies in a rule
where the mistake can be made and the mutant gives the very answer that the mistake gives.
"""

from typing import NamedTuple

from tests.oracle.mutants.edits import LINES
from tests.oracle.mutants.mutant import right_answer

FAILS, ACCEPTED = None, ""
APPLY = "APP APPR AFP AFPR CALL CALLR"
DEFINE = "ABS FUN FUNREC PROC PROCREC FUNP FUNRECP"
ROUTINES = f"{APPLY} {DEFINE}"
BINDERS = f"{ROUTINES} CONST VAR DECS"
LOUD = "FUN loud int [q:int] [ECHO q; RETURN q]"
ROW = "CONST w (vec int) (alloc 3); SET (nth w 1) 31"
PAIR = "VAR m int; SET m 13; PROC r [var y:int]"


class Sign(NamedTuple):
    """A mutant of one of `rules` shows the mistake if it gives `wrong`, and passes `control`."""

    rules: str
    text: str
    wrong: str | None
    control: str = "ECHO 17"


def routines(parameters, body, arguments, before="", between=""):
    """For each kind of routine, commands that define it as `r` and echo what its body gives."""
    head = f"[{parameters}]"
    definitions = [f"CONST r ({' * '.join(['int'] * parameters.count(':'))} -> int) {head}{body}"]
    for rec in ("", "REC "):
        definitions += [f"FUN {rec}r int {head} {b}" for b in (body, f"[RETURN {body}]")]
        definitions.append(f"PROC {rec}r {head} [ECHO {body}]")
    for definition in definitions:
        use = f"CALL r {arguments}" if definition.startswith("PROC") else f"ECHO (r {arguments})"
        yield "; ".join(filter(None, (before, definition, between, use)))


def in_routines(wrong, *shape, only=slice(None), **around):
    pairs = zip(routines(*shape, **around), routines("y:int", "17", "3"), strict=True)
    return [Sign(ROUTINES, text, wrong, control) for text, control in pairs][only]


OUTER, INNER = "CONST c int 11", "CONST c int 29"
PROCEDURES = slice(3, None, 3)
RECURSIVE = [
    "FUN REC r int [y:int] (if (eq y 0) 11 (r 0)); FUN h int [g:(int -> int)] (g 1); "
    "CONST k (int -> int) r; CONST r int 3; ECHO (h k)"
]
EVALUATOR_SIGNS = {
    "any-alloc-size": [Sign("ALLOC", "CONST w (vec int) (alloc -3); ECHO 17", "17")],
    "arguments-before-function": [
        Sign("APP", f"{LOUD}; ECHO ((if (eq (loud 3) 3) [y:int]y [y:int]y) (loud 8))", "8 3 8")
    ],
    "arguments-in-wrong-environment": in_routines("29", "c:int, y:int", "y", "29 c", before=OUTER),
    "block-scope-leak": [
        Sign("IF1 BLOCK", f"{OUTER}; IF true [{INNER}; ECHO 3] [ECHO 4]; ECHO c", "3 29")
    ],
    "booleans-undefined": [
        Sign("TRUE", f"ECHO (if {b} 11 29)", FAILS, "ECHO (if (eq 3 3) 11 29)")
        for b in ("true", "false")
    ],
    "call-scope-leak": [
        Sign(APPLY, f"{OUTER}; PROC r [c:int] [ECHO 3]; CALL r 29; ECHO c", "3 29")
    ],
    "closure-copies-variables": in_routines(
        "11", "y:int", "m", "3", before="VAR m int; SET m 11", between="SET m 29"
    ),
    "closure-environment-lost": in_routines(FAILS, "y:int", "c", "3", before=OUTER),
    "closure-sees-later-definitions": in_routines(
        "29", "y:int", "c", "3", before=OUTER, between=INNER
    ),
    "const-aliases-variable": [
        Sign("CONST ID1", "VAR m int; SET m 11; CONST c int m; SET m 29; ECHO c", "29")
    ],
    "dynamic-binding": in_routines("29", "y:int", "c", "3", before=OUTER, between=INNER),
    "dynamic-procedures": in_routines(
        "29", "y:int", "c", "3", before=OUTER, between=INNER, only=PROCEDURES
    ),
    "first-parameter-wins": [
        sign._replace(control=control)
        for sign, control in zip(
            in_routines("11", "y:int, y:int", "y", "11 29"),
            routines("z:int, y:int", "y", "11 29"),
            strict=True,
        )
    ],
    "fun-is-recursive": [
        Sign(ROUTINES, f"FUN r int [y:int] 11; FUN r int [y:int] {body}; ECHO (r 1)", "29")
        for body in ("(if (eq y 0) 29 (r 0))", "[RETURN (if (eq y 0) 29 (r 0))]")
    ],
    "only-last-echo": [Sign("ECHO PROG STATS", "ECHO 11; ECHO 29; ECHO 3", "3")],
    "outer-name-wins": [
        Sign(BINDERS, f"{OUTER}; {INNER}; ECHO c", "11"),
        Sign(BINDERS, f"{OUTER}; VAR c int; SET c 29; ECHO c", FAILS, "VAR c int; SET c 29"),
        Sign(BINDERS, "FUN r int [y:int] 11; FUN r int [y:int] 29; ECHO (r 3)", "11"),
        *in_routines("11", "c:int", "c", "29", before=OUTER),
    ],
    "parameter-hides-function": [
        Sign(APPLY, "FUN REC r int [r:int, y:int] (if (eq y 0) 11 (r 3 0)); ECHO (r 3 1)", FAILS,
             "FUN REC r int [z:int, y:int] (if (eq y 0) 11 (r 3 0)); ECHO (r 3 1)"),
    ],
    "parameters-reversed": in_routines("18", "y:int, z:int", "(sub y z)", "11 29"),
    "place-before-value": [Sign("SET", f"{LOUD}; {ROW}; SET (nth w (loud 2)) (loud 8)", "2 8")],
    "recursion-by-name": [
        Sign(ROUTINES, text, FAILS, "FUN REC r int [y:int] (if (eq y 0) 11 (r 0)); ECHO (r 1)")
        for text in RECURSIVE
    ],
    "recursion-changes-environment": [
        Sign(ROUTINES, f"{OUTER}; FUN REC r int [y:int] (if (eq y 0) c (r 0)); {INNER}; ECHO (r 1)",
             "29")
    ],
    "return-does-not-leave": [
        Sign(rules, f"FUN r int [y:int] [VAR b bool; SET b true; {first}; RETURN 29]; ECHO (r 3)",
             "29")
        for rules, first in [
            ("IF1 STATS1", "IF b [RETURN 11] [ECHO 3]"),
            ("IF0 STATS1", "IF false [ECHO 3] [RETURN 11]"),
            ("LOOP1B STATS1", "WHILE b [SET b false; RETURN 11]"),
        ]
    ],
    "reversed-output": [Sign("ECHO PROG", "ECHO 11; ECHO 29; ECHO 3", "3 29 11")],
    "right-to-left-arguments": [
        *in_routines("29 11 11", "y:int, z:int", "y", "(loud 11) (loud 29)", before=LOUD),
        Sign("PRIM2", f"{LOUD}; ECHO (sub (loud 29) (loud 11))", "11 29 18"),
    ],
    "row-not-replaced": [
        Sign("SET LNTH1 LNTH2", "CONST m (vec (vec int)) (alloc 1); SET (nth m 0) (alloc 11); "
             "SET (nth m 0) (alloc 29); ECHO (len (nth m 0))", "11")
    ],
    "strict-and-or": [
        Sign("AND0", f"{LOUD}; ECHO (if (and false (eq (loud 8) 8)) 11 29)", "8 29"),
        Sign("OR1", f"{LOUD}; ECHO (if (or true (eq (loud 8) 8)) 11 29)", "8 11"),
    ],
    "strict-if": [Sign("IF1", f"{LOUD}; ECHO (if true (loud 11) (loud 29))", "11 29 11")],
    "var-by-value": [Sign("REF", f"{PAIR} [SET y 29]; CALL r (adr m); ECHO m", "13")],
    "var-copy-in-copy-out": [
        Sign("REF", f"{PAIR} [SET y 29; ECHO m]; CALL r (adr m); ECHO m", "13 29")
    ],
    "variable-passed-by-address": [
        Sign("VAL ID1", "VAR m int; SET m 13; PROC r [y:int] [SET m 29; ECHO y]; CALL r m", "29")
    ],
    "vector-in-variable-missed": [
        Sign("LNTH2", f"{ROW}; VAR m (vec int); SET m w; SET (nth m 1) 8; ECHO (nth w 1)", wrong,
             f"{ROW}; ECHO (nth w 1)")
        for wrong in ("31", FAILS)
    ],
    "vectors-copied": [
        Sign(BINDERS, f"{ROW}; CONST z (vec int) w; SET (nth z 1) 8; ECHO (nth w 1)", "31")
    ],
    "vset-write-lost": [Sign("VSET", f"{ROW}; ECHO (nth (vset w 1 8) 1)", "31")],
}  # fmt: skip

# A premise of a typing rule: its rules, commands with a hole for it, and the type that it needs.
PREMISES = [
    ("CONST", "CONST d int {}; ECHO 1", "int"),
    ("CONST", "CONST d bool {}; ECHO 1", "bool"),
    ("ECHO", "ECHO {}", "int"),
    ("ABS", "CONST d (int -> int) [y:int]{}; ECHO 1", "int"),
    ("FUN", "FUN r int [y:int] {}; ECHO 1", "int"),
    ("FUNREC", "FUN REC r int [y:int] {}; ECHO 1", "int"),
    ("RET FUNP", "FUN r int [y:int] [RETURN {}]; ECHO 1", "int"),
    ("IF", "ECHO (if {} 1 2)", "bool"),
    ("IF", "ECHO (if true {} 2)", "int"),
    ("IF", "ECHO (if true 1 {})", "int"),
    *[
        (word.upper(), f"CONST d bool ({word} {sides}); ECHO 1", "bool")
        for word in ("and", "or")
        for sides in ("{} true", "true {}")
    ],
    *[("APP", f"ECHO ({f} {pair})", "int") for f in ("add", "two") for pair in ("{} 1", "1 {}")],
    *[("APP", f"CONST d bool ({use}); ECHO 1", "int") for use in ("eq {} 1", "eq 1 {}")],
    ("APP", "CONST d bool (not {}); ECHO 1", "bool"),
    ("SET", "VAR m int; SET m {}", "int"),
    ("SET", "SET (nth w 0) {}", "int"),
    ("IF0", "IF {} [ECHO 1] [ECHO 2]", "bool"),
    ("WHILE", "WHILE {} [ECHO 1]", "bool"),
    *[("CALL", f"PROC r [y:int, z:int] [ECHO 1]; CALL r {p}", "int") for p in ("{} 1", "1 {}")],
    ("ALLOC", "CONST d (vec int) (alloc {}); ECHO 1", "int"),
    ("LEN", "ECHO (len {})", "vec"),
    ("NTH", "ECHO (nth {} 0)", "vec"),
    ("NTH", "ECHO (nth w {})", "int"),
    ("LNTH", "SET (nth w {}) 1", "int"),
    ("VSET", "ECHO (len (vset {} 0 1))", "vec"),
    ("VSET", "ECHO (len (vset w {} 1))", "int"),
    ("VSET", "ECHO (len (vset w 0 {}))", "int"),
]
# These hold a whole command, so a wrong type in the hole says nothing about their own rule.
BLOCKS = [
    ("IF0", "IF true [ECHO {}] [ECHO 2]", "int"),
    ("IF0", "IF true [ECHO 1] [ECHO {}]", "int"),
    ("WHILE", "WHILE false [ECHO {}]", "int"),
    ("PROC", "PROC r [y:int] [ECHO {}]; ECHO 1", "int"),
    ("STAT0", "ECHO {}; ECHO 1", "int"),
    ("STAT0 DECS", "ECHO 1; ECHO {}", "int"),
]
LITERALS = {"int": "7", "bool": "false", "vec": "(alloc 2)"}


def in_premises(premises, filler, wrong):
    def commands(text, word):
        needed = {"w ": "CONST w (vec int) (alloc 3)", "two": "FUN two int [y:int, z:int] 1"}
        return "; ".join([*[d for use, d in needed.items() if use in text], text.format(word)])

    for rules, text, t in premises:
        before, word = filler(t)
        yield Sign(rules, before + commands(text, word), wrong, commands(text, LITERALS[t]))


def accepted(rules, *texts):
    return [Sign(rules, text, ACCEPTED) for text in texts]


def _constant(t):
    return f"CONST c {t.replace('vec', '(vec int)')} {LITERALS[t]}; ", "c"


BY_ADDRESS = "VAR m int; CONST c int 1; PROC r [var y:int] [ECHO 1]; CALL r"
UNIT = "FUN r int [y:int] 1"
CHECKER_SIGNS = {
    "abstraction-arity-unchecked": accepted("APP ABS", "ECHO ([y:int]y 3 4)"),
    "abstraction-parameters-unchecked": accepted("ABS", "CONST r (bool -> int) [y:int]3; ECHO 1"),
    "adr-on-constant": accepted("REF", f"{BY_ADDRESS} (adr c)"),
    "adr-optional": accepted("CALL IDR", f"{BY_ADDRESS} m"),
    "arity-unchecked": accepted(
        "APP CALL",
        *[f"{use} {arguments}{end}" for arguments in ("3", "3 4 5") for use, end in [
            ("ECHO (mul", ")"),
            ("FUN r int [y:int, z:int] 1; ECHO (r", ")"),
            ("PROC r [y:int, z:int] [ECHO 1]; CALL r", ""),
        ]],
    ),
    "definition-typed-with-itself": accepted(
        f"CONST {DEFINE}", "CONST c int c; ECHO 1", "FUN r int [y:int] (r y); ECHO 1",
        "PROC r [y:int] [CALL r y]; ECHO 1",
    ),
    "echo-any-type": accepted("ECHO", "ECHO false"),
    "empty-context": [*in_premises(PREMISES + BLOCKS, _constant, FAILS)],
    "every-expression-accepted": accepted(
        "CONST ECHO", "CONST c bool (add nothing true); ECHO (if 1 c (not nothing))"
    ),
    "first-parameter-type-wins": [
        Sign(DEFINE, text.format("y"), ACCEPTED, text.format("z"))
        for text in (
            "FUN r int [y:int, {}:bool] y; ECHO 1",
            "CONST r (int * bool -> int) [y:int, {}:bool]y; ECHO 1",
        )
    ] + [Sign(DEFINE, "FUN REC r int [r:int] r; ECHO 1", ACCEPTED)],
    "function-shape-refused": [
        Sign("APP", f"{UNIT}; ECHO ({f} 3)", FAILS, f"{UNIT}; ECHO (r 3)")
        for f in ("[y:int]y", "(if true r r)", "([z:int]r 1)")
    ],
    "if-branches-unchecked": accepted("IF", "ECHO (if true 1 false)", "ECHO (if true false 1)"),
    "missing-return-accepted": accepted(
        "FUNP IF0 IF1 WHILE STAT0 STAT1",
        *[f"FUN r int [b:bool] [{body}]; ECHO 1" for body in (
            "ECHO 1", "IF b [RETURN 1] [ECHO 2]", "IF b [ECHO 2] [RETURN 1]", "WHILE b [RETURN 1]"
        )],
    ),
    "names-unchecked": [Sign("IDV", "CONST b bool false; ECHO (add b nothing)", ACCEPTED)],
    "never-refuses": accepted("PROG DECS END", "CONST c int true; ECHO (not nothing)"),
    "outer-type-wins": accepted(
        BINDERS,
        "CONST c int 1; CONST c bool true; ECHO c",
        "CONST c int 1; FUN r int [c:bool] c; ECHO 1",
        "CONST c int 1; ECHO ([c:bool]c true)",
    ),
    "premise-skipped": [*in_premises(PREMISES + BLOCKS, lambda t: ("", "(not nothing)"), ACCEPTED)],
    "ref-ignored": accepted(
        "CALL REF PROC", f"{BY_ADDRESS} 3", "VAR m int; PROC r [y:int] [ECHO 1]; CALL r (adr m)"
    ),
    "set-on-constant": accepted("SET VAR", "CONST c int 1; SET c 2"),
    "shadowed-type-visible": [
        Sign(BINDERS, f"CONST c int 1; CONST c bool true; {use}", ACCEPTED,
             "CONST c int 1; CONST c bool true; ECHO (if c 1 2)")
        for use in ("ECHO c",)
    ],
    "stray-return-accepted": accepted(
        "PROG PROC RET IF0 WHILE STAT1",
        *[outer.format(inner) for outer in ("{}", "PROC r [y:int] [{}]; ECHO 1") for inner in (
            "RETURN 1", "WHILE true [RETURN 1]", "IF true [RETURN 1] [ECHO 2]",
            "IF true [ECHO 2] [RETURN 1]", "WHILE true [RETURN 1]; ECHO 1",
        )],
    ),
    "type-scope-leak": accepted(BINDERS, f"{UNIT}; ECHO y"),
    "type-unchecked": [
        *in_premises(PREMISES, lambda t: ("", "7" if t == "bool" else "false"), ACCEPTED)
    ],
    "unbound-name-accepted": accepted("IDV", "ECHO nothing"),
}  # fmt: skip

# "Every program with X fails": X's rules, and a use of X that needs little else.
CONSTRUCTS = {
    "const": ("CONST", "CONST c int 11; ECHO c"),
    "if": ("IF IF1", "ECHO (if true 11 29)", "ECHO (if false 11 29)"),
    "and": ("AND AND1", *[f"ECHO (if (and {b} true) 11 29)" for b in ("true", "false")]),
    "or": ("OR OR1", *[f"ECHO (if (or {b} false) 11 29)" for b in ("true", "false")]),
    "and-or": ("AND OR AND1 OR1", *[f"ECHO (if ({w} true true) 11 29)" for w in ("and", "or")]),
    "abstraction": ("ABS APP", "ECHO ([y:int]11 3)"),
    "fun": ("FUN APP", "FUN r int [y:int] 11; ECHO (r 3)"),
    "fun-rec": ("FUNREC APPR", "FUN REC r int [y:int] 11; ECHO (r 3)"),
    "variable": ("VAR", "VAR m int; SET m 11; ECHO m"),
    "set": ("SET", "VAR m int; SET m 11; ECHO m"),
    "if-statement": ("IF0", *[f"IF {b} [ECHO 11] [ECHO 29]" for b in ("true", "false")]),
    "while": ("WHILE LOOP0", "WHILE false [ECHO 11]; ECHO 29"),
    "proc": ("PROC CALL", "PROC r [y:int] [ECHO 11]; CALL r 3"),
    "proc-rec": ("PROCREC CALLR", "PROC REC r [y:int] [ECHO 11]; CALL r 3"),
    "call": ("CALL", "PROC r [y:int] [ECHO 11]; CALL r 3"),
    "var-parameter": ("REF PROC", f"{PAIR} [ECHO 11]; CALL r (adr m)"),
    "adr": ("REF", f"{PAIR} [ECHO 11]; CALL r (adr m)"),
    "not": ("PRIM1 APP", *[f"ECHO (if (not {b}) 11 29)" for b in ("true", "false")]),
    **{
        x: ("PRIM2 APP", *[f"ECHO (if ({x} {pair}) 11 29)" for pair in ("3 3", "3 4", "4 3")])
        for x in ("eq", "lt")
    },
    **{x: ("PRIM2 APP", f"ECHO ({x} 39 3)") for x in ("add", "sub", "mul", "div")},
    "alloc": ("ALLOC", "ECHO (len (alloc 3))"),
    "len": ("LEN", "ECHO (len (alloc 3))"),
    "nth": ("NTH", f"{ROW}; ECHO (nth w 1)"),
    "vset": ("VSET", "ECHO (nth (vset (alloc 3) 1 11) 1)"),
    "set-nth": ("LNTH LNTH1 SET", f"{ROW}; ECHO (nth w 1)"),
    "return": ("RET FUNP AFP", "FUN r int [y:int] [RETURN 11]; ECHO (r 3)"),
    "fun-rec-block": ("FUNRECP AFPR", "FUN REC r int [y:int] [RETURN 11]; ECHO (r 3)"),
}
SIGNS = {"run": EVALUATOR_SIGNS, "check": CHECKER_SIGNS}


def makes(mutant, mistake):
    """A mistake that is not listed here, such as a spelling, is one that no edit can make."""
    places = set().union(*[edit.rules for edit in mutant.edits])

    def passes(commands):
        return mutant.answer(f"[{commands}]") == right_answer(mutant.stage, f"[{commands}]")

    def shows(sign):
        run = mutant.answer(f"[{sign.text}]")
        answer = FAILS if run.exit_code else " ".join(run.stdout.split())
        is_given = not run.cut and answer == sign.wrong
        return is_given and places & set(sign.rules.split()) and passes(sign.control)

    if construct := mistake.startswith("no-") and CONSTRUCTS.get(mistake.removeprefix("no-")):
        rules, *uses = construct
        return bool(places & set(rules.split())) and not any(map(passes, uses))
    if any(_is_of_the_kind(edit, mistake) for edit in mutant.edits):
        return True
    return any(map(shows, SIGNS[mutant.stage].get(mistake, ())))


def _is_of_the_kind(edit, mistake):
    store, output = edit.kind == "use the old store", edit.kind == "use the old output"
    line = LINES[edit.line - 1].decode()
    is_of_an_argument = "argument" in line or bool({"VAL", "PRIM2"} & edit.rules)
    return {
        "store-dropped": store,
        "output-dropped": output,
        "loop-output-lost": output and "LOOP1" in edit.rules,
        "argument-effects-lost": (store or output) and is_of_an_argument,
        "evaluated-twice": edit.kind == "repeat a line" and "self." in line,
        "checker-loops": edit.stage == "check" and "self.commands(" in line,
    }.get(mistake, False)

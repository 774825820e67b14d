"""For each rule: a program that it accepts, and the same with the one fault that it refuses."""

import pytest

import denot

F = "FUN f int [b:bool]"
V = "CONST v (vec int) (alloc 1);"
SOMETIMES = "IF b [RETURN 1] [ECHO 0]"

RULES = [
    ("ID", "CONST x int 1; ECHO {}", "x", "y", "unbound"),
    ("IDV", "PROC p [var x:int] [ECHO {}]; ECHO 1", "x", "y", "unbound"),
    ("IDV", "ECHO ([f:((vec int) -> int)]1 {})", "[v:(vec int)](len v)", "len", "not-a-value"),
    ("ECHO", "ECHO {}", "1", "true", "mismatch"),
    ("IF", "ECHO (if {} 1 2)", "true", "0", "mismatch"),
    ("IF", "ECHO (if true 1 {})", "2", "false", "mismatch"),
    ("AND", "ECHO (if (and true {}) 1 2)", "true", "1", "mismatch"),
    ("OR", "ECHO (if (or {} true) 1 2)", "true", "1", "mismatch"),
    ("ABS", "ECHO ([x:{}]1 2)", "int", "void", "void"),
    ("APP", "ECHO (add 1 {})", "2", "true", "mismatch"),
    ("APP", "ECHO (add 1 {})", "2", "2 3", "arity"),
    ("APP", "ECHO ({} 1)", "[x:int]x", "1", "not-callable"),
    ("APP", "VAR x int; ECHO (add 1 {})", "x", "(adr x)", "address"),
    ("APP", "PROC p [x:int] [ECHO x]; {}", "CALL p 1", "ECHO (p 1)", "not-callable"),
    ("CONST", "CONST f (int -> {}) [x:int]x; ECHO 1", "int", "bool", "mismatch"),
    ("CONST", "CONST f (int -> {}) [x:int](nth (alloc 1) 0); ECHO 1", "bool", "void", "mismatch"),
    ("FUN", "FUN f int [x:{}] x; ECHO 1", "int", "bool", "mismatch"),
    ("FUN", "FUN f int [x:bool, {}:int] x; ECHO 1", "x", "y", "mismatch"),
    ("FUNREC", "FUN REC f int [{}:int] {}; ECHO 1", "x", "f", "mismatch"),
    ("VAR", "VAR x {}; ECHO 1", "(int -> void)", "(vec void)", "void"),
    ("SET", "VAR x int; SET x {}", "1", "true", "mismatch"),
    ("SET", "{}; SET x 1", "VAR x int", "CONST x int 0", "not-a-variable"),
    ("IF", "IF {} [ECHO 1] [ECHO 2]", "true", "1", "mismatch"),
    ("WHILE", "WHILE {} [ECHO 1]", "false", "0", "mismatch"),
    ("PROC", "PROC p [x:int] [{} x]; ECHO 1", "ECHO", "RETURN", "return"),
    ("PROCREC", "PROC REC p [x:int] [{} x]; ECHO 1", "CALL p", "RETURN", "return"),
    ("CALL", "PROC p [x:int] [ECHO x]; CALL {} 1", "p", "not", "not-callable"),
    ("CALL", "PROC p [x:int] [ECHO x]; CALL {} 1", "p", "alloc", "not-callable"),
    ("CALL", "PROC p [var x:int] [ECHO x]; VAR y int; CALL p {}", "(adr y)", "y", "address"),
    ("REF", "PROC p [var x:int] [ECHO x]; {}; CALL p (adr y)", "VAR y int", "CONST y int 1",
     "not-a-variable"),
    ("ALLOC", "ECHO (len (alloc {}))", "3", "true", "mismatch"),
    ("LEN", "ECHO (len {})", "(alloc 1)", "1", "mismatch"),
    ("NTH", "ECHO ((nth (alloc 1) {}) 5)", "0", "true", "mismatch"),
    ("VSET", V + "ECHO (len (vset v 0 {}))", "1", "true", "mismatch"),
    ("LVAR", "{} v (vec int) {}; SET v (alloc 1)", ("VAR", ""), ("CONST", "(alloc 1)"),
     "not-a-variable"),
    ("LNTH", V + "SET (nth v {}) 1", "0", "true", "mismatch"),
    ("LNTH", V + "SET {} 1", "(nth v 0)", "(nth (nth v 0) 0)", "mismatch"),
    ("PROG", "{} 1", "ECHO", "RETURN", "return"),
    ("FUNP", F + "[RETURN {}]; ECHO 1", "1", "b", "mismatch"),
    ("FUNP", F + "[IF b [RETURN 1] [{} 0]]; ECHO 1", "RETURN", "ECHO", "missing-return"),
    ("FUNP", F + "[WHILE b [RETURN 1]{}]; ECHO 1", "; RETURN 0", "", "missing-return"),
    ("FUNRECP", "FUN REC f int [x:int] [{} (f x)]; ECHO 1", "RETURN", "ECHO", "missing-return"),
    ("IF0", F + "[IF b [RETURN 1] [RETURN {}]]; ECHO 1", "2", "b", "mismatch"),
    ("IF3", F + f"[IF b [RETURN {{}}] [{SOMETIMES}]; RETURN 3]; ECHO 1", "2", "b", "mismatch"),
    ("STAT1", F + f"[{SOMETIMES}; RETURN {{}}]; ECHO 1", "2", "b", "mismatch"),
    ("STAT1", F + "[IF b [RETURN 1] [{} 2]; RETURN 3]; ECHO 1", "ECHO", "RETURN", "unreachable"),
]  # fmt: skip


def filled(template, filling):
    return "[" + template.format(*(filling if isinstance(filling, tuple) else [filling] * 2)) + "]"


@pytest.mark.parametrize(("rule", "template", "good", "bad", "kind"), RULES)
def test_rule(rule, template, good, bad, kind):
    assert denot.check(filled(template, good)).unwrap()
    error = denot.check(filled(template, bad)).failure()
    assert (error.status, error.rule, error.kind) == ("type-error", rule, kind)


def test_the_return_that_contradicts_the_declaration_is_blamed():
    source = f"[{F} [IF b [RETURN true] [ECHO 0]; RETURN 1]; ECHO 1]"
    assert denot.check(source).failure().span.text == "true"

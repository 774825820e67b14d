"""Where no rule applies. The suite, in tests/oracle, holds each rule to its value."""

import pytest

import denot
from tests.helpers import echoed

V = "CONST v (vec int) (alloc 2);"


NO_RULE = [
    ("[ECHO (div 1 0)]", "division-by-zero", "PRIM2", "(div 1 0)"),
    (
        "[ECHO ((if true div add) 1 0)]",
        "division-by-zero",
        "APPPRIM",
        "((if true div add) 1 0)",
    ),
    ("[ECHO (len (alloc 0))]", "bad-size", "ALLOC", "(alloc 0)"),
    ("[VAR x int; ECHO x]", "uninitialised", "ID1", "x"),
    (f"[{V} ECHO (nth v 1)]", "uninitialised", "NTH", "(nth v 1)"),
    ("[VAR w (vec int); SET (nth w 0) 1]", "uninitialised", "LNTH2", "w"),
    (f"[{V} ECHO (nth v -1)]", "out-of-bounds", "NTH", "(nth v -1)"),
    (f"[{V} SET (nth v 2) 1]", "out-of-bounds", "LNTH1", "(nth v 2)"),
    (f"[{V} ECHO (len (vset v 2 1))]", "out-of-bounds", "VSET", "(vset v 2 1)"),
    ("[ECHO x]", "unbound", "ID", "x"),
    ("[ECHO 1; ECHO x]", "unbound", "ID2", "x"),
    ("[SET x 1]", "unbound", "SET", "x"),
    ("[ECHO (1 2)]", "stuck", "APP", "1"),
    ("[ECHO ([x:int]x 1 2)]", "stuck", "APP", "([x:int]x 1 2)"),
    ("[ECHO (add 1)]", "stuck", "PRIM2", "(add 1)"),
    ("[ECHO (add 1 not)]", "stuck", "PRIM2", "not"),
    ("[ECHO (not 2)]", "stuck", "PRIM1", "2"),
    ("[ECHO (if 2 1 0)]", "stuck", "IF1", "2"),
    ("[ECHO add]", "stuck", "ECHO", "add"),
    ("[WHILE 2 [ECHO 1]]", "stuck", "LOOP1", "2"),
    ("[CONST c int 1; SET c 2]", "stuck", "SET", "c"),
    ("[CALL add 1 2]", "stuck", "CALL", "add"),
    ("[PROC p [x:int] [ECHO x]; ECHO (p 1)]", "stuck", "AFP", "(p 1)"),
    ("[FUN f int [x:int] [RETURN x]; CALL f 1]", "stuck", "CALL", "CALL f 1"),
    ("[RETURN 1]", "stuck", "PROG", "[RETURN 1]"),
    ("[ECHO (len 1)]", "stuck", "LEN", "(len 1)"),
]


@pytest.mark.parametrize(("source", "kind", "rule", "blamed"), NO_RULE)
def test_no_rule_applies(source, kind, rule, blamed):
    error = denot.run(source, check=False, engine="equations").error
    assert (error.status, error.kind, error.rule) == ("runtime-error", kind, rule)
    assert error.span.text == blamed


def test_output_before_an_error_is_kept():
    assert denot.run("[ECHO 1; ECHO 2; ECHO (div 1 0); ECHO 3]").output == (1, 2)


def test_dynamic_binding_holds_for_procedures_and_rec_still_binds_the_name():
    procedure = "[CONST a int 1; PROC p [x:int] [ECHO a]; CONST a int 2; CALL p 0]"
    assert (echoed(procedure), echoed(procedure, binding="dynamic")) == ([1], [2])
    renamed = """[FUN REC f int [n:int] (if (eq n 0) 7 (f 0));
                  CONST g (int -> int) f; CONST f int 0; ECHO (g 1)]"""
    assert echoed(renamed, binding="dynamic") == [7]

"""APS1 has no `ref`, so `SET` on any name of the right type is well typed, and then stuck."""

import pytest

import denot

WITHOUT_REF = ["aps1", "aps1-2017"]
NOT_VARIABLES = [
    "[CONST k int 1; SET k 2]",
    "[PROC p [x:int] [SET x 2]; CALL p 1]",
    "[FUN f int [x:int] x; SET f [y:int]0]",
    "[SET true false]",
    "[VAR k int; CONST k int 1; SET k 2]",
]


@pytest.mark.parametrize("source", NOT_VARIABLES)
@pytest.mark.parametrize("level", WITHOUT_REF)
def test_set_on_what_is_no_variable_is_well_typed_and_stuck(source, level):
    assert denot.check(source, level=level).unwrap()
    error = denot.run(source, level=level).error
    assert (error.status, error.kind, error.rule) == ("runtime-error", "stuck", "SET")
    assert denot.explain(source, level=level, typing=True).status == "ok"


@pytest.mark.parametrize("source", NOT_VARIABLES)
@pytest.mark.parametrize("level", [None, "aps1a", "aps2", "aps3"])
def test_ref_refuses_it(source, level):
    assert denot.check(source, level=level).failure().kind == "not-a-variable"


@pytest.mark.parametrize(
    ("source", "kind", "rule"),
    [
        ("[CONST k int 1; SET k true]", "mismatch", "SET"),
        ("[VAR x bool; SET x 1]", "mismatch", "SET"),
        ("[SET k 1]", "unbound", "SET"),
        ("[SET len 1]", "not-a-variable", "SET"),
        ("[VAR x void; ECHO 1]", "void", "VAR"),
        ("[VAR x int; ECHO y]", "unbound", "ID"),
    ],
)
def test_what_aps1_still_refuses(source, kind, rule):
    error = denot.check(source, level="aps1").failure()
    assert (error.kind, error.rule) == (kind, rule)


@pytest.mark.parametrize(
    ("level", "heading", "assumption", "read"),
    [
        ("aps1", "aps1", "x : int", "(ID)"),
        ("aps1-2017", "aps1-2017", "x : int", "(ID)"),
        ("aps1a", "aps1a", "x : (ref int)", "(IDR)"),
        (None, "aps1a", "x : (ref int)", "(IDR)"),
    ],
)
def test_a_derivation_shows_ref_only_as_aps1a(level, heading, assumption, read):
    text = denot.explain("[VAR x int; SET x 1; ECHO x]", level=level, typing=True).text()
    assert text.startswith(f"Typing in {heading}\n")
    assert f"Γ0[{assumption}]" in text and read in text


@pytest.mark.parametrize(
    ("source", "heading"),
    [("[CONST k int 1; SET k 2]", "aps1a"), ("[PROC p [x:int] [ECHO x]; CALL p 1]", "aps1")],
)
def test_a_derivation_is_headed_with_the_level_whose_rules_decide(source, heading):
    assert denot.explain(source, typing=True).text().startswith(f"Typing in {heading}\n")

"""A hint must not send a student to a construct that their level does not have."""

import pytest

import denot

CELL = "[CONST v (vec int) (alloc 1); PROC p [var x:int] [SET x 1]; CALL p (nth v 0)]"


def hint(source, level):
    return denot.check(source, level=level).failure().hint


@pytest.mark.parametrize(
    ("source", "correction", "level_without_it", "level_with_it"),
    [
        ("[ECHO (lenn (allo 1))]", "`len`", "aps1", "aps2"),
        (CELL, "(adr (nth v 0))", "aps2", "aps3"),
        ("[CONST f (int -> int) [x:int]x; SET f f]", "VAR f", "aps3", None),
    ],
)
def test_a_correction_is_offered_only_where_it_is_allowed(
    source, correction, level_without_it, level_with_it
):
    assert correction in hint(source, level_with_it)
    assert correction not in hint(source, level_without_it)


@pytest.mark.parametrize("source", ["[ECHO (loop 1)]", "[FOR i 1 3 [ECHO i]]"])
def test_a_hint_says_when_its_keyword_needs_a_higher_level(source):
    assert hint(source, "aps0").endswith("is not in aps0: it needs aps1)")
    assert hint(source, "aps1") == hint(source, None)

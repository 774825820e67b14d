import copy
import pickle
import re

import pytest

import denot
from denot.syntax import tree
from denot.syntax.levels import LEVELS, level_of
from denot.syntax.parser import PARSER
from denot.syntax.printer import brief, pretty, show
from tests.helpers import EXAMPLES, echoed


@pytest.mark.parametrize(
    "source",
    [
        "[ECHOx]",
        "[CONST if int 1; ECHO 1]",
        "[CONST adr int 1; ECHO 1]",
        "[CONST x int 1]",
        "[IF true [VAR x int] [ECHO 1]]",
        "[FUN f int [x:int] [RETURN 1; ECHO 2]; ECHO 1]",
        "[ECHO ([var x:int]x 1)]",
        "[FUN f int [var x:int] x; ECHO 1]",
        "[ECHO (1)]",
        "[ECHO 1] ECHO 2",
        "[VAR x int; ECHO (adr x)]",
        "[PROC p [x:int] [ECHO x]; CALL p]",
        "[(* a (* b *) c *) ECHO 1]",
        "[ECHO ١]",
    ],
)
def test_syntax_errors(source):
    assert denot.parse(source).failure().status == "syntax-error"


def test_var_vec_void_and_nth_are_names_where_the_grammar_does_not_show_them():
    source = "[FUN void int [var:int, vec:int, nth:int] (add var (mul vec nth)); ECHO (void 1 2 3)]"
    assert echoed(source, level="aps0") == [7]
    assert echoed(
        "[PROC p [var var:int] [SET var 4]; VAR nth int; CALL p (adr nth); ECHO nth]"
    ) == [4]


def test_nodes_know_their_place_and_equality_ignores_it():
    program = denot.parse("[\n  ECHO (add 1\n\t22)]").unwrap()
    last = program.block.commands[0].value.arguments[1].span
    assert (last.line, last.column, last.text) == (3, 2, "22")
    assert program == denot.parse("[ECHO(add 1 22);]").unwrap() == copy.deepcopy(program)


@pytest.mark.parametrize("printer", [show, pretty])
def test_printed_examples_parse_to_the_same_tree(printer):
    for path in EXAMPLES:
        program = denot.parse(path.read_bytes()).unwrap()
        assert denot.parse(printer(program)).unwrap() == program


def test_an_abridged_phrase_keeps_its_brackets_balanced():
    phrase = denot.parse_expression("(if (eq n 0) 1 (mul n (fact (sub n 1))))").unwrap()
    assert brief(phrase, 28) == "(if (eq n 0) 1 (mul n (…)))"


def test_an_abridged_block_shows_that_commands_follow():
    def abridged(text):
        return brief(denot.parse(text).unwrap(), 24)

    assert abridged("[ECHO (add 100 2000000000000); ECHO 3]") == "[ECHO (add 100 …); …]"
    assert abridged("[ECHO (add 100 2000000000000)]") == "[ECHO (add 100 …)]"
    assert abridged("[ECHO 1; ECHO 2000000000000; ECHO 3]") == "[ECHO 1; ECHO …]"


def test_a_tree_can_be_copied_and_pickled():
    program = denot.parse("[FUN REC f bool [x:bool] (and x x); ECHO 1]").unwrap()
    for twin in (copy.deepcopy(program), pickle.loads(pickle.dumps(program))):
        assert twin == program and twin.span == program.span


P = "PROC p [var x:int] [ECHO 1];"
UP_FROM = {level: set(LEVELS[i:5]) for i, level in enumerate(LEVELS[:5])}


@pytest.mark.parametrize(
    ("source", "accepted", "named"),
    [
        ("[FUN len int [alloc:int] alloc; ECHO (len 1)]", set(LEVELS), ""),
        ("[ECHO 1; ECHO 2]", UP_FROM["aps1"] | {"aps1-2017"}, "aps1"),
        ("[WHILE false [ECHO 1]]", UP_FROM["aps1"] | {"aps1-2017"}, "aps1"),
        (f"[{P} VAR y int; CALL p (adr y)]", UP_FROM["aps1a"], "aps1"),
        ("[ECHO (len (alloc 1))]", UP_FROM["aps2"], "aps2"),
        ("[VAR v (vec int); ECHO 1]", UP_FROM["aps2"], "aps"),
        (f"[CONST v (vec int) (alloc 1); {P} CALL p (adr (nth v 0))]", {"aps3"}, "aps"),
        ("[FUN f int [x:int] [RETURN x]; ECHO 1]", {"aps3"}, "aps3"),
        ("[ECHO 1;]", {"aps1-2017"}, "aps1-2017"),
        ("[VAR f (int -> int); ECHO 1]", {"aps1-2017"}, "aps1"),
        ("[FUN f int [p:(int -> void)] 1; ECHO 1]", UP_FROM["aps1"] | {"aps1-2017"}, "aps1"),
        ("[PROC t [q:(int -> void)] [CALL q 1]; ECHO 1]", set(LEVELS[1:]), "aps1"),
        ("[ECHO 1 (* ;] *)]", set(), "no level"),
    ],
)
def test_levels(source, accepted, named):
    assert denot.run(source).status == "ok"
    for level in LEVELS:
        error = denot.run(source, level=level).error
        assert (error is None) == (level in accepted)
        assert not error or (error.status, error.kind) == ("syntax-error", "level")
        assert not error or named in error.message.partition(":")[2]


def test_comments_and_the_2017_forms_do_not_count_for_a_programs_level():
    assert level_of(denot.parse("[(* c *) ECHO 1;]").unwrap()) == "aps0"
    assert level_of(denot.parse("[VAR p (int -> void); ECHO 1]").unwrap()) == "aps1"


def test_messages_know_every_keyword_of_the_grammar():
    spelt = set(re.findall(r'"([A-Za-z]+)"', PARSER.grammar.text))
    assert spelt - {"var", "vec", "void", "nth"} == set(PARSER.keywords.reserved)


def test_equality_does_not_look_inside_a_part_that_both_trees_share():
    """A derivation compares each suffix of a block: looking inside would make that quadratic."""

    class Closed(tuple):
        def __iter__(self):
            raise AssertionError("the shared block was walked")

    shared = tree.Block(Closed())
    assert tree.While(tree.Number(1), shared) == tree.While(tree.Number(1), shared)
    assert tree.While(tree.Number(1), shared) != tree.While(tree.Number(2), shared)

import subprocess
import sys
import tracemalloc

import pytest

import denot
from denot.kernel.room import headroom
from denot.syntax.printer import show
from tests.helpers import ROOT, cli, echoed, saved

SUM = "[FUN REC sum int [n:int] (if (eq n 0) 0 (add n (sum (sub n 1)))); ECHO (sum {})]"
LOOP = "[VAR i int; SET i 0; WHILE (lt i {}) [CONST j int (add i 1); SET i j]; ECHO i]"
NESTED = {
    "applications": lambda n: "[ECHO " + "(add 1 " * n + "0" + ")" * n + "]",
    "conditionals": lambda n: "[ECHO " + "(if true " * n + "1" + " 0)" * n + "]",
    "abstractions": lambda n: "[ECHO (len (vset (alloc 1) 0 " + "[x:int]" * (n - 2) + "x))]",
    "blocks": lambda n: "[" + "IF true [" * n + "ECHO 1" + "] [ECHO 0]" * n + "]",
    "loops": lambda n: (
        "[VAR b bool; SET b true; " + "WHILE b [" * n + "SET b false" + "]" * n + "]"
    ),
    "procedures": lambda n: "[" + "PROC p [x:int] [" * n + "ECHO x" + "]; CALL p 1" * n + "]",
    "types": lambda n: "[CONST v " + "(vec " * n + "int" + ")" * n + " (alloc 1); ECHO (len v)]",
}
ENGINES = pytest.mark.parametrize("engine", ["equations", "fast"])


@ENGINES
@pytest.mark.parametrize("shape", NESTED)
@pytest.mark.slow
def test_nesting_works_up_to_the_limit_and_is_refused_past_it(shape, engine):
    source = NESTED[shape](999)
    assert denot.run(source, engine=engine).status == "ok"
    assert show(denot.parse(source).unwrap()) == source
    assert denot.run(NESTED[shape](1000)).error.kind == "nesting"


def test_a_long_program_is_not_a_deep_one():
    assert echoed("[" + "CONST f (int -> int) [x:int](add x 1);" * 3000 + "ECHO (f 1)]") == [2]


def test_source_size():
    assert echoed("[ECHO 1]".ljust(1_000_000)) == [1]
    assert denot.run("[ECHO 1]".ljust(1_000_001)).error.kind == "source-size"


@ENGINES
def test_steps_are_calls_and_turns(engine):
    for source, steps in [(SUM.format(9), 10), (LOOP.format(7), 7), ("[ECHO (add 1 2)]", 0)]:
        assert denot.run(source, max_steps=steps, engine=engine).status == "ok"
        assert (
            not steps or denot.run(source, max_steps=steps - 1, engine=engine).error.kind == "steps"
        )


@ENGINES
def test_depth(engine):
    assert echoed(SUM.format(9), max_depth=10, engine=engine) == [45]
    error = denot.run(SUM.format(10), max_depth=10, engine=engine).error
    assert (error.status, error.kind, len(error.calls)) == ("limit", "depth", 10)
    assert "`sum`" in error.message


@ENGINES
def test_digits(engine):
    big = "1" + "0" * 50_000
    assert echoed(f"[ECHO (mul {big} -{big[:-1]})]", engine=engine) == [-(10**99_999)]
    assert denot.run(f"[ECHO (mul {big} -{big})]", engine=engine).error.kind == "digits"
    squaring = "[VAR x int; SET x 2; WHILE true [SET x (mul x x)]]"
    assert denot.run(squaring, engine=engine).error.kind == "digits"


@ENGINES
def test_store(engine):
    assert echoed("[ECHO (len (alloc 10000000))]", engine=engine) == [10_000_000]
    twice = "[ECHO (len (alloc 6000000)); ECHO (len (alloc 6000000))]"
    assert denot.run(twice, engine=engine).error.kind == "store"


def test_the_factorial_of_3000_prints_in_full(tmp_path):
    import math

    source = "[FUN REC f int [n:int] (if (eq n 0) 1 (mul n (f (sub n 1)))); ECHO (f 3000)]"
    with headroom():
        digits = str(math.factorial(3000))
    assert cli(saved(tmp_path, source)).out == digits + "\n"
    assert digits in cli("--json", saved(tmp_path, source)).out


def test_a_loop_runs_in_constant_memory():
    def peak(turns):
        tracemalloc.start()
        try:
            assert echoed(LOOP.format(turns)) == [turns]
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    assert peak(30_000) < peak(300) + 20_000


def status_and_megabytes(source, engine):
    script = (
        f"import sys, denot; print(denot.run(sys.stdin.read(), engine={engine!r}).status);"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], input=source.encode(), capture_output=True
    )
    status, kilobytes = done.stdout.decode().split()
    return status, int(kilobytes) / 1000


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
@pytest.mark.parametrize(
    ("source", "status", "allowed"),
    [
        ((ROOT / "tests/benchmarks/programs/deep.aps").read_text(), "ok", 400),
        ("[FUN REC f int [n:int] (add 1 (f n)); ECHO (f 0)]", "limit", 1000),
        (f"[FUN REC f int [n:int] {'(add 1 ' * 900}(f n){')' * 900}; ECHO (f 0)]", "limit", 1000),
    ],
    ids=["deep", "endless", "endless and nested"],
)
@pytest.mark.parametrize("engine", ["equations", "fast", "auto"])
@pytest.mark.slow
def test_deep_recursion_stays_within_its_memory(source, status, allowed, engine):
    found, megabytes = status_and_megabytes(source, engine)
    assert found == status
    assert megabytes < allowed


@pytest.mark.skipif(sys.platform != "linux", reason="reads the memory in use from /proc")
@pytest.mark.parametrize("options", ["binding='dynamic'", "engine='equations'", "engine='fast'"])
def test_a_deep_recursion_that_runs_out_of_memory_meets_a_limit(options):
    script = f"""
import denot, resource
denot.run({SUM.format(1)!r}, {options})
_, hard_limit = resource.getrlimit(resource.RLIMIT_AS)
for megabytes in (10, 25, 40):
    kilobytes = int(open('/proc/self/status').read().split('VmSize:')[1].split()[0])
    resource.setrlimit(resource.RLIMIT_AS, [1024 * (kilobytes + 1024 * megabytes), hard_limit])
    outcome = denot.run({SUM.format(199_000)!r}, {options})
    print(outcome.status, outcome.error.kind, outcome.error.line)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("limit memory 1\n" * 3, "")


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["applications", "blocks"])
@pytest.mark.parametrize(
    "words",
    [
        "check",
        "run --state",
        "run --binding dynamic",
        "compare",
        "compare --html -",
        "explain",
        "explain --typing",
        "explain --equations",
        "explain --practice",
        "explain --format json",
        "explain --format html",
        "explain --format latex",
    ],
)
def test_every_command_takes_the_deepest_nesting(tmp_path, words, shape):
    assert cli(*words.split(), saved(tmp_path, NESTED[shape](999))).code == 0


def test_a_watched_run_nests_without_the_c_stack():
    source = NESTED["blocks"](500)
    assert denot.compare(source).same and denot.explain(source, depth=2).status == "ok"


def test_deep_trees_compare_hash_and_print():
    one, twin, other = (denot.parse(NESTED["applications"](n)).unwrap() for n in (999, 999, 998))
    assert one == twin != other and hash(one) == hash(twin)
    assert repr(one) == repr(twin) != repr(other)


def test_a_tree_prints_as_a_dataclass_does():
    assert repr(denot.parse_expression("(f (g 1) x)").unwrap()) == (
        "Application(function=Name(name='f'), arguments=(Application(function=Name(name='g'), "
        "arguments=(Number(value=1),)), Name(name='x')))"
    )

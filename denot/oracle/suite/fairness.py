"""Make a case of any program: the equations give its expectation, and say what it rests on."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from denot.engine.guards import step_limit
from denot.generation.reductions import SMALL_BUDGET
from denot.kernel.variants import Entry, Variant, around, combined
from denot.messages.problem import attempt, problem_of
from denot.oracle.implementation.behaviour import ACCEPTED, ERROR, REFUSED, Behaviour, Stage
from denot.oracle.mistakes.catalogue import MISTAKE_OF, MISTAKES
from denot.oracle.suite.case import Case, Point
from denot.oracle.suite.predictions import predicted
from denot.semantics.domains import Closure, Env, P, Value, Z
from denot.semantics.equations import semantics, ρ0
from denot.semantics.functions import Arguments, Enter, Part, Semantics
from denot.semantics.state import State, σ0
from denot.syntax import tree
from denot.syntax.levels import Level, constructs, level_of
from denot.syntax.printer import show
from denot.syntax.scopes import PRIMITIVES
from denot.typecheck.context import Context
from denot.typecheck.judgements import Checker
from denot.typecheck.rules import rules_of, type_error
from denot.typecheck.types import Ending, Returns, Unknown, is_procedure, solved

INTEGER_BOUND = 2**31
OWN_PROGRAM_STEPS = 300_000
# denot lets a program bind these names. Some text of the course reserves each, or has two rules.
_TAKEN_NAMES = (*PRIMITIVES, "var", "vec", "void")
_PLACE_FIRST = MISTAKES["place-before-value"].faults
# SET in the APS2 formulary also drops the σ that its place gives.
_SET_OF_APS2 = (*_PLACE_FIRST, *[f for f in MISTAKE_OF if f.name == "store-dropped-cell-index"])


def case_of(
    program: tree.Program,
    stage: Stage,
    name: str = "generated",
    is_small: bool = True,
    level: Level | None = None,
) -> Case | None:
    """None if there is nothing to expect: the program cannot run, or does not end soon.

    A small program also keeps its integers within 32 bits. `level` chooses the typing rules.
    """
    watch, max_steps = _Watch(), SMALL_BUDGET if is_small else OWN_PROGRAM_STEPS
    is_typed = not type_error(program, rules_of(level), watch.typing(program))
    watch.is_open |= any(isinstance(solved(t), tree.Arrow) for t in watch.cell_types)
    watch.is_open |= watch.returns_any_type and not is_typed
    if stage == "check":
        expected = ACCEPTED if is_typed else REFUSED
    elif not is_typed:
        return None
    else:
        meaning = semantics(watch.evaluation(), step_limit(max_steps)).C(program)
        try:
            error = problem_of(ran := attempt(lambda: meaning(ρ0)(σ0)))
        except RecursionError:
            return None
        if (error and error.status == "limit") or (is_small and watch.is_large):
            return None
        expected = ERROR if error else Behaviour("output", ran.unwrap()[1].output)
        watch.is_open |= bool(error and error.kind in ("uninitialised", "out-of-bounds"))
    own_level = level_of(program)
    if own_level == "aps1" and any(found.level == "aps1-2017" for found in constructs(program)):
        own_level = "aps1-2017"
    case = Case(name, own_level, show(program), expected, max_steps=max_steps, parsed=program)
    return replace(case, points=frozenset(_points(case, watch.is_open)))


def _points(case: Case, is_open: bool) -> Iterator[Point]:
    if is_open or any(map(_is_written_open, tree.walk(case.program))):
        yield "strict"
    if "primitive-value" in case.roles:
        yield "strict"
    if any(
        isinstance(d, tree.Var) and isinstance(d.type, tree.Vec) for d in case.roles.get("var", ())
    ):
        yield "vector-variable" if case.stage == "run" else "strict"
    may_show_order = case.stage == "run" and case.level == "aps2" and "cell" in case.roles
    if may_show_order and any(
        predicted(case, reading) != case.expected for reading in (_PLACE_FIRST, _SET_OF_APS2)
    ):
        yield "set-order"


def _is_written_open(node: tree.Phrase) -> bool:
    match node:
        case tree.Definition(name) | tree.Parameter(name) if name in _TAKEN_NAMES:
            return True
        case tree.Set(tree.Variable(name)):
            return name in PRIMITIVES
        case tree.Arrow(_, result):
            return result == tree.VOID
        case tree.Vec(tree.Arrow()) | tree.Address(tree.Cell()):
            return True
        case tree.Application(_, arguments):
            return any(isinstance(argument, tree.Address) for argument in arguments)
        case tree.FunBlock():
            return any(isinstance(x, tree.VarParameter) for x in node.parameters)
    return False


def _loosely_applied(program: tree.Program) -> set[int]:
    """The formulary's APP gives void for a procedure, which `CONST` and `ECHO` surely refuse."""
    nodes = list(tree.walk(program))
    demanded = {id(node.value) for node in nodes if isinstance(node, tree.Const | tree.Echo)}
    applications = [node for node in nodes if isinstance(node, tree.Application)]
    return {id(e.function) for e in applications if id(e) not in demanded}


@dataclass
class _Watch:
    """Notes the open points that only the typing or the run shows."""

    is_open: bool = False
    is_large: bool = False
    # The formulary may take void for that type, and so accept what denot refuses.
    returns_any_type: bool = False
    cell_types: list[tree.Type] = field(default_factory=list)
    _returns: dict[int, Returns] = field(default_factory=dict)

    def typing(self, program: tree.Program) -> Variant:
        loosely_applied = _loosely_applied(program)

        @around(tree.Block, tree.IfStatement, tree.While)
        def endings(rule: Entry, check: Checker, command: tree.Phrase, Γ: Context) -> Ending:
            ending: Ending = rule(check, command, Γ)
            self._returns[id(command)] = ending.returns
            inner = [self._returns.get(id(part)) for part in tree.children(command)]
            # The formulary goes on from t + void only to commands that always return.
            if isinstance(command, tree.Block):
                self.is_open |= Returns.SOMETIMES in inner[:-1] and ending.returns != Returns.ALWAYS
            elif isinstance(command, tree.IfStatement):
                self.is_open |= Returns.SOMETIMES in inner and inner[1] != inner[2]
            return ending

        @around("alloc")
        def cells(rule: Entry, check: Checker, e: tree.Application, Γ: Context) -> tree.Type:
            t: tree.Vec = rule(check, e, Γ)
            self.cell_types.append(t.element)
            return t

        @around(tree.Return)
        def results(rule: Entry, check: Checker, c: tree.Return, Γ: Context) -> Ending:
            ending: Ending = rule(check, c, Γ)
            self.returns_any_type |= isinstance(solved(ending.type), Unknown)
            return ending

        @around(tree.Name, tree.If)
        def callees(rule: Entry, check: Checker, e: tree.Expr, Γ: Context) -> tree.Type:
            t: tree.Type = rule(check, e, Γ)
            self.is_open |= id(e) in loosely_applied and is_procedure(t)
            return t

        return combined(endings, cells, results, callees)

    def evaluation(self) -> Variant:
        @around(Part.ARGUMENTS)
        def operands(equation: Entry, sem: Semantics, site: tree.CallSite) -> Arguments:
            inner: Arguments = equation(sem, site)
            name = site.function.name if isinstance(site.function, tree.Name) else ""

            def meaning(ρ: Env, σ: State) -> tuple[list[Value], State]:
                values, σ = inner(ρ, σ)
                self._note(name, [v.n for v in values if isinstance(v, Z)])
                return list(values), σ

            return meaning

        @around(Part.ENTER)
        def callees(equation: Entry, sem: Semantics, site: tree.CallSite) -> object:
            enter: Enter = equation(sem, site)

            def run(f: Closure, values: list[Value], ρ: Env, σ: State) -> object:
                self.is_open |= isinstance(f, P)
                return enter(f, values, ρ, σ)

            return enter if isinstance(site.function, tree.Name) else run

        return combined(operands, callees)

    def _note(self, function: str, numbers: list[int]) -> None:
        match function, numbers:
            case "div", [n1, n2] if n2:
                self.is_open |= min(n1, n2) < 0 and n1 % n2 != 0
            case "alloc", [0]:
                self.is_open = True
            case "mul", [n1, n2]:
                self.is_large |= abs(n1 * n2) >= INTEGER_BOUND
            case _, [n1, n2]:
                self.is_large |= abs(n1) + abs(n2) >= INTEGER_BOUND

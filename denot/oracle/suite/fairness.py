"""Make a case of any program: the equations give its expectation, and say what it rests on."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from denot.engine.guards import step_limit
from denot.messages.problem import attempt, problem_of
from denot.oracle.implementation.behaviour import ACCEPTED, ERROR, REFUSED, Behaviour, Stage
from denot.oracle.mistakes.catalogue import MISTAKES
from denot.oracle.mistakes.model import predicted
from denot.oracle.suite.case import SMALL_BUDGET, Case, Point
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
from denot.typecheck.types import Ending, Returns, solved
from denot.variants import Entry, Variant, around, combined

INTEGER_BOUND = 2**31
OWN_PROGRAM_STEPS = 300_000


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
    is_typed = not type_error(program, rules_of(level), watch.typing())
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
    if may_show_order and predicted(case, MISTAKES["place-before-value"].faults) != case.expected:
        yield "set-order"


def _is_written_open(node: tree.Phrase) -> bool:
    match node:
        case tree.Definition(name) | tree.Parameter(name) if name in PRIMITIVES:
            return True
        case tree.Arrow(_, result):
            return result == tree.VOID
        case tree.Vec(tree.Arrow()) | tree.Address(tree.Cell()):
            return True
        case tree.Application(_, arguments):
            return any(isinstance(argument, tree.Address) for argument in arguments)
        case tree.FunBlock():
            return any(isinstance(x, tree.VarParameter) for x in node.parameters)
    return False


@dataclass
class _Watch:
    """Notes the open points that only the typing or the run shows."""

    is_open: bool = False
    is_large: bool = False
    _returns: dict[int, Returns] = field(default_factory=dict)

    def typing(self) -> Variant:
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

        @around("vset")
        def cells(rule: Entry, check: Checker, e: tree.Application, Γ: Context) -> tree.Type:
            t: tree.Vec = rule(check, e, Γ)
            self.is_open |= isinstance(solved(t.element), tree.Arrow)
            return t

        return combined(endings, cells)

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

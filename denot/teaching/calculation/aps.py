"""The steps that each equation of APS takes, in the notation of its docstring."""

from dataclasses import replace

from denot.kernel.judgement import Judgement
from denot.kernel.rule import Claim
from denot.messages.words import short_number
from denot.rules.phrases import Argument, Commands
from denot.semantics.domains import A, Closure, Env, RecursiveClosure, Value
from denot.semantics.primitives import Primitive
from denot.semantics.state import State
from denot.syntax import tree
from denot.syntax.levels import rung
from denot.syntax.printer import brief
from denot.teaching.calculation.lambdas import LambdaNotation
from denot.teaching.calculation.working import PHRASE_WIDTH, Step, Working, denoted
from denot.teaching.derivation.evaluation import EvaluationBlackboard
from denot.teaching.derivation.inference import ENTRIES_IN_PLACE
from denot.teaching.derivation.trace import Trace
from denot.teaching.notation.formulary import captured, flat_output, plain_closure
from denot.teaching.notation.history import TracedEnv, first_binding

_FUNCTIONS = {
    tree.Expr: "E",
    tree.Definition: "D",
    tree.Command: "S",
    tree.Place: "L",
    tree.Block: "C",
    tree.Program: "P",
}
# The functional of a loop at each level. From APS2 its test can change σ; in APS3 it can return.
_LOOPS = {
    "aps1": "σ, ω if {test}σ = inZ(0), else again({body}σω)",
    "aps2": "let v, σ′ = {test}σ in σ′, ω if v = inZ(0), else again({body}σ′ω)",
    "aps3": "let v, σ′, ω′ = {test}σω in ε, σ′, ω′ if v = inZ(0), else "
    "let c, σ″, ω″ = {body}σ′ω′ in again(σ″, ω″) if c = ε, else c, σ″, ω″",
}


class ApsWorking(Working):
    blackboard: EvaluationBlackboard

    def __init__(self, trace: Trace) -> None:
        assert isinstance(trace.blackboard, EvaluationBlackboard)
        self._notation, self._is_flat = LambdaNotation(), trace.is_excerpt
        self.blackboard = replace(trace.blackboard, notation=self._notation)
        self._book = trace.book
        self._turns: dict[Judgement, tuple[Judgement, int]] = {}
        for loop in trace.root.walk():
            if isinstance(loop.phrase, tree.While):
                first, number = self._turns.setdefault(loop, (loop, 1))
                if again := self.continuation(loop):
                    self._turns[again] = first, number + 1

    def term(self, judgement: Judgement) -> str:
        if judgement in self._turns and self._turns[judgement][1] > 1:
            return f"fix({self._functional(judgement)[0]}){self._state(judgement)}"
        return _denoted(judgement.phrase) + "".join(self.blackboard.given(judgement))

    def result(self, judgement: Judgement) -> str:
        return ", ".join(self.blackboard.results(judgement))

    def continuation(self, judgement: Judgement) -> Judgement | None:
        match judgement.phrase:
            case _ if judgement.fails:
                return None
            case tree.Program() | tree.Block() | tree.Return():
                earlier = 0
            case Commands() as cs:
                earlier = 0 if cs.is_last else 1
            case tree.If() | tree.IfStatement() | tree.Connective():
                earlier = 1
            case tree.While():
                earlier = 2
            case tree.Call(_, arguments):
                earlier = len(arguments)
            case tree.Application(_, arguments):
                earlier = 1 + len(arguments)
            case _ if judgement.premises:
                rule = self._book.rule_of(judgement)
                claims = [p for p in rule.premises if isinstance(p, Claim)] if rule else []
                goes_on = rule and rule.passes_on and len(judgement.premises) >= len(claims)
                is_added = goes_on and not isinstance(judgement.phrase, Argument)
                return judgement.premises[-1] if is_added else None
            case _:
                return None
        return judgement.premises[earlier] if len(judgement.premises) > earlier else None

    def sides(self, judgement: Judgement) -> list[Judgement]:
        # VAL is a rule with no equation: an argument has the meaning of its expression.
        sides = super().sides(judgement)
        return [p.premises[0] if isinstance(p.phrase, Argument) else p for p in sides]

    def fact(self, premise: Judgement, judgement: Judgement) -> str:
        is_callee = isinstance(judgement.phrase, tree.Application) and self.continuation(judgement)
        if is_callee and premise is judgement.premises[0]:
            results = [self._called(premise.result), *self.blackboard.results(premise)[1:]]
            return f"{self.term(premise)} = {', '.join(results)}"
        return super().fact(premise, judgement)

    def opening(self, judgement: Judgement) -> list[Step]:
        if judgement not in self._turns:
            return []
        (F, definition), σ = self._functional(judgement), self._state(judgement)
        number = self._turns[judgement][1]
        start = Step(f"fix({F}){σ}", (), [f"{F} = {definition}"], "WHILE")
        unfolding = Step(f"{F}(fix({F})){σ}", by="fix", remark=f"unfolding {number:,}")
        return [start, unfolding] if number == 1 else [unfolding]

    def has_aside(self, judgement: Judgement) -> bool:
        return isinstance(self._callee(judgement), RecursiveClosure)

    def aside(self, judgement: Judgement) -> tuple[Step, Step] | None:
        if not isinstance(f := self._callee(judgement), RecursiveClosure):
            return None
        (φ, definition), itself = self._notation.φ(f), self._notation.value(f)
        unfolded = self._notation.closure_with(f, "r" if captured(f) else self._r(f))
        definitions = [f"r = {self._r(f)}"] if captured(f) else []
        return Step(f"{φ}({itself})", (), [f"{φ} = {definition}"]), Step(unfolded, (), definitions)

    def steps(self, judgement: Judgement) -> list[Step]:
        if f := self._callee(judgement):
            return self._call(judgement, f)
        (step,) = super().steps(judgement)
        if self.continuation(judgement):
            return [step]
        step = Step(step.term, self._conditions(judgement), self._definitions(judgement))
        return [*self._π(judgement), step]

    def written_out(self, judgement: Judgement) -> Step | None:
        if not isinstance(judgement.phrase, tree.Program):
            return None
        *store, _ = self.blackboard.results(judgement)
        if judgement.after.size:
            store = [self._notation.flat_store(judgement.after, ENTRIES_IN_PLACE)]
        output = flat_output(judgement.after.ω, number=str)
        return Step(", ".join([*store, output]), remark="written out")

    def _state(self, judgement: Judgement) -> str:
        return "".join(self.blackboard.given(judgement)[1:])

    def _functional(self, judgement: Judgement) -> tuple[str, str]:
        (first, _), loop = self._turns[judgement], judgement.phrase
        assert isinstance(loop, tree.While)
        ρ, level = self._notation.environment(first.context), self.blackboard.level
        text = _LOOPS[level if rung(level) > rung("aps1a") else "aps1"]
        turn = text.format(test=_denoted(loop.test) + ρ, body=_denoted(loop.body) + ρ)
        return self._notation.function("F", first, f"λagain. λσ. λω. {turn}")

    def _callee(self, judgement: Judgement) -> Closure | RecursiveClosure | None:
        """The closure whose body this judgement evaluates next."""
        site = judgement.phrase
        if not (isinstance(site, tree.CallSite) and self.continuation(judgement)):
            return None
        if isinstance(site, tree.Application):
            f: Value = judgement.premises[0].result
        elif isinstance(f := judgement.context[site.function.name], A):
            f = judgement.before.store[f.a]
        assert isinstance(f, Closure | RecursiveClosure)
        return f

    def _called(self, f: Value) -> str:
        if isinstance(f, Closure) and captured(f):
            return self._notation.closure_with(f, "r")
        return self._notation.value(f)

    def _r(self, f: Closure | RecursiveClosure) -> str:
        return self._notation.r(f, self._notation.value(f))

    def _call(self, judgement: Judgement, f: Closure | RecursiveClosure) -> list[Step]:
        site, body, notation = judgement.phrase, judgement.premises[-1], self._notation
        xs, facts, definitions, remark = plain_closure(f).r.parameters, [], [], ""
        values = [notation.value(p.result) for p in judgement.premises[-1 - len(xs) : -1]]
        if isinstance(site, tree.Call):
            facts.append(f"{site.function.name} names {self._called(f)}")
        if captured(f):
            ρ = f"r({', '.join(values)})"
            definitions += [f"r = {self._r(f)}"] if isinstance(f, Closure) else []
        else:
            caller = notation.environment(judgement.context)
            ρ = f"{caller}[{'; '.join(map('{} = {}'.format, xs, values))}]"
            ρ += f"[{f.φ.x} = {notation.value(f)}]" if isinstance(f, RecursiveClosure) else ""
            remark = f"in the caller's {caller}"
        term = f"{_denoted(body.phrase)}({ρ}){self._state(body)}"
        entered = Step(term, facts, definitions, remark=remark)
        return [entered, Step(self.term(body), (), [self._environment(body.context)])]

    def _π(self, judgement: Judgement) -> list[Step]:
        """The step before the result of an arithmetic primitive."""
        name = _primitive(judgement)
        if name in (None, "alloc", "len", "nth", "vset"):
            return []
        π, arity = ("π₁", 1) if name == "not" else ("π₂", 2)
        numbers = ", ".join(short_number(p.result.n) for p in judgement.premises[-arity:])
        state = self.blackboard.results(judgement)[1:]
        return [Step(", ".join([f"inZ({π}({name})({numbers}))", *state]))]

    def _conditions(self, judgement: Judgement) -> list[str]:
        """What the equation looks up in ρ and σ directly, without a premise."""
        premises, σ = judgement.premises, judgement.after
        match judgement.phrase:
            case tree.Name(x):
                v = judgement.context[x]
                return [
                    self._bound(judgement, x),
                    *([self._held(σ, v.a)] if isinstance(v, A) else []),
                ]
            case tree.Variable(x) | tree.Address(tree.Variable(x)):
                return [self._bound(judgement, x)]
            case tree.Set(tree.Variable(x)) | tree.Cell(tree.Variable(x)) if len(premises) == 1:
                return [self._bound(judgement, x)]
            case tree.Cell():
                return [self._held(premises[0].after, premises[0].result)]
            case tree.Application() if _primitive(judgement) == "nth":
                return [self._held(σ, premises[-2].result.a + premises[-1].result.n)]
        return []

    def _bound(self, judgement: Judgement, x: str) -> str:
        ρ = judgement.context
        return f"{self._notation.environment(ρ)}({x}) = {self._notation.value(ρ[x])}"

    def _held(self, σ: State, a: int) -> str:
        return f"{self._notation.store(σ)}(a{a}) = {self._notation.value(σ.store[a])}"

    def _definitions(self, judgement: Judgement) -> list[str]:
        """The ρ and the σ that the equation makes."""
        ρ, σ, notation = judgement.result, judgement.after, self._notation
        made = [self._environment(ρ)] if isinstance(ρ, Env) else []
        changes = isinstance(judgement.phrase, tree.Var | tree.Set)
        if changes or _primitive(judgement) in ("alloc", "vset"):
            flat = self._is_flat and notation.flat_store(σ, ENTRIES_IN_PLACE)
            made.append(f"{notation.store(σ)} = {flat or notation.updated_store(σ)}")
        return made

    def _environment(self, ρ: object) -> str:
        assert isinstance(ρ, TracedEnv)
        name = self._notation.environment(ρ)
        flat = self._is_flat and self._notation.flat_environment(ρ, ENTRIES_IN_PLACE)
        return f"{name} = {flat or self._notation.environments.definition(ρ)}"


def _denoted(phrase: tree.Phrase) -> str:
    if isinstance(phrase, Commands):
        return f"C⟦{brief(phrase, PHRASE_WIDTH + 2)[1:].removesuffix(')')}⟧"
    return denoted(next(f for kind, f in _FUNCTIONS.items() if isinstance(phrase, kind)), phrase)


def _primitive(judgement: Judgement) -> str | None:
    """The primitive that this judgement applies, under its own name or as a value."""
    if not isinstance(e := judgement.phrase, tree.Application):
        return None
    if name := first_binding(e.function, judgement.context):
        return name
    body = plain_closure(judgement.premises[0].result).body
    return body.name if isinstance(body, Primitive) else None

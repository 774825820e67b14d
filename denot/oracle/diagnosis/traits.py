"""What a program holds, and what its derivation passes through. A fault is blamed on one trait."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple
from weakref import WeakKeyDictionary

from denot.kernel.judgement import Judgement
from denot.oracle.diagnosis.ladder import position, step_of
from denot.oracle.mistakes.roles import kind_of
from denot.oracle.suite.case import Case
from denot.oracle.suite.coverage import RuleId, derivation, steps
from denot.rules.phrases import Argument, Commands
from denot.semantics.domains import B, Closure, RecursiveClosure, Z
from denot.syntax import tree
from denot.syntax.levels import Level
from denot.syntax.scopes import BOOLEANS, OPERATORS, PRIMITIVES, VECTOR_OPERATORS, Scopes
from denot.syntax.tree import Phrase
from denot.typecheck.types import Ending, Returns, solved


class Detail(Enum):
    """From the most general. The first group is in the derivation, the second in the text."""

    USED = auto()
    RULE = auto()
    # A premise uses a name that is bound outside it, or a later command uses an earlier name.
    NAME_IN = auto()
    NAME_ACROSS = auto()
    EFFECT = auto()
    OPERANDS = auto()
    PASSES = auto()
    MIXES = auto()
    TAKES = auto()
    GIVES = auto()
    AFTER = auto()
    REPEATS = auto()
    # The name that it defines is used; or a cell is read in a run where it has set one.
    NAMED = auto()
    READ_BACK = auto()
    # No rule applies here; or this premise does not fit; or the error is further in.
    STUCK = auto()
    MISFITS = auto()
    AROUND = auto()

    WRITTEN = auto()
    SEVERAL = auto()
    REBINDS = auto()
    DECLARES = auto()
    HOLDS = auto()
    INSIDE = auto()


class Trait(NamedTuple):
    """For example ("lt", OPERANDS, "equal"), or ("application", HOLDS, "function", "if")."""

    topic: str
    detail: Detail = Detail.USED
    which: str = ""
    other: str = ""

    @property
    def is_written(self) -> bool:
        return self.detail.value >= Detail.WRITTEN.value

    @property
    def generality(self) -> tuple[bool, bool, int, int, str, str]:
        """Of two traits that fit equally well, the greater is blamed."""
        is_whole = self.detail in (Detail.USED, Detail.RULE)
        place = position(self.topic), -self.detail.value, self.which, self.other
        return is_whole, not self.is_written, *place

    @property
    def is_plain(self) -> bool:
        return self.detail in (Detail.USED, Detail.WRITTEN)


class Profile(NamedTuple):
    """`traits` gives the rules in which each trait shows. `step` is the highest on the ladder."""

    traits: Mapping[Trait, frozenset[RuleId]]
    step: int
    is_long: bool

    @property
    def topics(self) -> set[str]:
        return {trait.topic for trait in self.traits}


# A call is observed together with the definition that it runs.
_CALLED = {
    "APPR": "fun-rec",
    "CALLR": "proc-rec",
    "AFP": "fun-block",
    "AFPR": "fun-block-rec",
    "APPPRIM": "primitive",
}
# What several rules do in the same way, and an implementation often writes only once.
_GROUP_OF = {"VAR": "allocation", "ALLOC": "allocation", "ID1": "reading", "NTH": "reading"}
_ORDINALS = ("first", "second", "third")
_VALUE_WRITTEN = {"SET": 0, "VSET": -1}
_COUNTED, _COMMANDS_COUNTED = (2, 3, 4), (2, 3)
_OF_A_CALL = (Detail.NAME_IN, Detail.SEVERAL, Detail.REBINDS)
_profiles: WeakKeyDictionary[Case, dict[Level, Profile]] = WeakKeyDictionary()


def profile(case: Case, level: Level) -> Profile:
    known = _profiles.setdefault(case, {})
    if level not in known:
        known[level] = _Reader(case, level).profile()
    return known[level]


class _Reader:
    def __init__(self, case: Case, level: Level) -> None:
        self._case, self._trace = case, derivation(case, level)
        self._scopes, self._nodes = Scopes(case.program), list(tree.walk(case.program))
        self._steps = dict(steps(self._trace, case.stage))
        self._found: dict[Trait, set[RuleId]] = {}
        self._rules: dict[int, set[RuleId]] = {}
        for judgement, rule in self._steps.items():
            self._rules.setdefault(id(judgement.phrase), set()).update(filter(None, [rule]))
        self._reached = set(self._rules)
        # The rule for CALL looks its procedure up by itself, in most implementations.
        self._procedures = {id(n.function) for n in self._nodes if isinstance(n, tree.Call)}
        # By the id of a body, the rules that ran it. They bind its parameters and its own name.
        self._callers: dict[int, set[RuleId]] = {}
        for judgement, rule in self._steps.items():
            if rule and judgement.premises and isinstance(judgement.phrase, tree.CallSite):
                self._callers.setdefault(id(judgement.premises[-1].phrase), set()).add(rule)
        # By the id of a definition, the rule that passes its name on to the commands after it.
        self._passed_on = {
            id(judgement.phrase.first): rule
            for judgement, rule in self._steps.items()
            if isinstance(judgement.phrase, Commands)
            and isinstance(judgement.phrase.first, tree.Definition)
        }
        self._later_turns = {id(p) for j in self._steps for p in j.premises if p.phrase is j.phrase}
        # By the id of a value, the step that put it in a cell.
        self._writers = {
            id(premise.result): judgement
            for judgement, rule in self._steps.items()
            if rule and rule.name in _VALUE_WRITTEN and judgement.proved and case.stage == "run"
            for premise in [judgement.premises[_VALUE_WRITTEN[rule.name]]]
        }
        # By the id of each phrase, the ids of what binds its free names.
        self._free: dict[int, set[int]] = {}
        for node in reversed(self._nodes):
            self._free[id(node)] = self._binders_outside(node)
        self._times_bound = Counter(
            n.name for n in self._nodes if isinstance(n, tree.Definition | tree.Parameter)
        )

    def profile(self) -> Profile:
        for node in self._nodes:
            # A type or a parameter has no rule of its own, so it takes that of its phrase.
            for part in tree.children(node):
                if isinstance(part, tree.Type | tree.Parameter):
                    self._rules[id(part)] = self._rules.get(id(node), set())
            self._read_text(node)
        step = max(step_of(trait.topic) for trait in self._found)
        for judgement, rule in self._steps.items():
            self._read_step(judgement, rule)
            if self._case.stage == "run":
                self._read_store(judgement, rule)
            else:
                self._read_types(judgement, rule)
        is_long = bool(self._trace.error and self._trace.error.status == "limit")
        return Profile({t: frozenset(rules) for t, rules in self._found.items()}, step, is_long)

    def _note(self, trait: Trait, at: Phrase | RuleId | None) -> None:
        rules = self._rules.get(id(at), ()) if isinstance(at, Phrase) else filter(None, [at])
        if trait.topic:
            self._found.setdefault(trait, set()).update(rules)
        if trait.detail in _OF_A_CALL and isinstance(at, tree.Routine | tree.Abstraction):
            self._found[trait].update(self._callers.get(id(at.body), ()))

    def _binder(self, phrase: Phrase) -> Phrase | None:
        """The typing rule of a place makes up a name, which is not in the text."""
        if isinstance(phrase, tree.Name | tree.Variable) and id(phrase) in self._free:
            return self._scopes.binder(phrase)
        return None

    def _binders_outside(self, node: Phrase) -> set[int]:
        if isinstance(node, tree.Name | tree.Variable):
            binder = self._scopes.binder(node)
            return {id(binder)} if binder else set()
        parts = tree.children(node)
        return set().union(*[self._free[id(p)] for p in parts]) - {id(node), *map(id, parts)}

    def _topic(self, phrase: Phrase) -> str:
        match phrase:
            case Commands() if isinstance(phrase.first, tree.Statement) and not phrase.is_last:
                return "sequence"
            case Commands() | tree.Program():
                return "block"
            case tree.VarParameter():
                return "var-parameter"
            case Argument() | tree.Variable() | tree.Parameter() | tree.Base():
                return ""
            case tree.Application(function) if primitive := self._scopes.primitive(function):
                return str(primitive)
            case tree.Name(name) if name in PRIMITIVES and not self._binder(phrase):
                return "boolean" if name in BOOLEANS else ""
            case tree.Name() if isinstance(self._binder(phrase), tree.Var | tree.VarParameter):
                return "variable"
        return kind_of(phrase)

    def _read_text(self, node: Phrase) -> None:
        topic = self._topic(node)
        self._note(Trait(topic, Detail.WRITTEN), node)
        is_rebound = isinstance(node, tree.Definition | tree.Parameter) and node.name in PRIMITIVES
        if is_rebound or any(node is e for e in self._case.roles.get("primitive-value", ())):
            self._note(Trait("primitive", Detail.WRITTEN), node)
        if isinstance(node, tree.Block):
            if any(isinstance(command, tree.Statement) for command in node.commands[:-1]):
                self._note(Trait("sequence", Detail.WRITTEN), None)
            return
        listed = getattr(node, "parameters", getattr(node, "arguments", ()))
        for n in _COUNTED if topic not in PRIMITIVES else ():
            if len(listed) >= n:
                self._note(Trait(topic, Detail.SEVERAL, str(n)), node)
        for binder in (node, *listed):
            if isinstance(binder, tree.Definition | tree.Parameter):
                if self._times_bound[binder.name] > 1:
                    self._note(Trait(topic, Detail.REBINDS), node)
                if sort := _sort(binder.type):
                    self._note(Trait(topic, Detail.DECLARES, sort), node)
        # Of two constructs that fail only together, the later has not been seen to work.
        for field, value in _parts(node) if topic not in ("", "block") else ():
            commands = value.commands if isinstance(value, tree.Block) else None
            for part in (
                [c for c in commands if isinstance(c, tree.Definition)] if commands else [value]
            ):
                if id(part) in self._passed_on:
                    inside = Trait("definition", Detail.INSIDE, field, topic)
                    self._note(inside, self._passed_on[id(part)])
                if (inner := self._topic(part)) in ("", "number", "name", "variable"):
                    continue
                if position(inner) > position(topic):
                    self._note(Trait(inner, Detail.INSIDE, field, topic), part)
                else:
                    self._note(Trait(topic, Detail.HOLDS, field, inner), node)

    def _read_step(self, judgement: Judgement, rule: RuleId | None) -> None:
        phrase, name, error = judgement.phrase, rule.name if rule else "", self._trace.error
        own = _CALLED.get(name) or self._topic(phrase)
        binder = self._binder(phrase)
        if isinstance(binder, tree.VarParameter):
            # An evaluator does nothing for the parameter itself: its argument brings the address.
            at = RuleId("run", "argument", "REF") if self._case.stage == "run" else binder
            self._note(Trait("var-parameter"), at)
        elif binder:
            self._note(Trait(self._topic(binder), Detail.NAMED), binder)
            if id(binder) in self._passed_on:
                self._note(Trait("definition", Detail.NAMED), self._passed_on[id(binder)])
        details = [(Detail.USED, "")]
        # These are in nearly every program, so they would share any circumstance by chance.
        if own not in ("", "block", "name"):
            details += [*[(Detail.RULE, name)] * bool(name), *_circumstances(judgement, own)]
            if isinstance(phrase, tree.Set) and isinstance(phrase.place, tree.Variable):
                details.append((Detail.TAKES, "variable"))
            for use in self._names_used(phrase):
                self._note(Trait(own, *use), phrase)
                if own in OPERATORS:
                    self._note(Trait("operator", *use), phrase)
            count = len(phrase.arguments) if isinstance(phrase, tree.CallSite) else 0
            details += [(Detail.PASSES, str(n)) for n in _COUNTED if name in _CALLED and count >= n]
        if name == "LOOP0" and judgement.proved and id(judgement) not in self._later_turns:
            details.append((Detail.REPEATS, "never"))
        if error and error.status == "limit":
            details += [(Detail.REPEATS, "long")] * isinstance(phrase, tree.While)
        elif error and judgement.fails:
            details.append((Detail.STUCK, error.kind))
            if isinstance(phrase, tree.Name) and phrase.name[0].isupper():
                details.append((Detail.STUCK, "upper-case"))
            if judgement.premises and self._case.stage == "check":
                self._read_misfit(judgement)
        elif not judgement.proved:
            inner = _inside(judgement.premises[-1]).phrase
            details.append((Detail.AROUND, next((f for f, p in _parts(phrase) if p is inner), "")))
        topics = [own]
        if own in (*OPERATORS, "application") and self._case.stage == "check":
            topics.append("any-application")
        elif own in OPERATORS:
            topics.append("operator")
        elif id(phrase) in self._procedures:
            topics = []
        elif isinstance(phrase, tree.Name) and self._case.stage == "check":
            topics.append("name")
            is_defined = binder or id(phrase) not in self._free
            details += [(Detail.NAMED, which) for which in ("", name) if is_defined]
        elif isinstance(phrase, tree.Variable):
            topics = ["set"]
        for topic in topics:
            for each in details:
                self._note(Trait(topic, *each), rule)
        if isinstance(phrase, Commands):
            self._read_commands(phrase, rule)
        elif isinstance(phrase, tree.Return):
            self._read_names(phrase, ("statements", "last command"), rule)

    def _read_store(self, judgement: Judgement, rule: RuleId | None) -> None:
        group = _GROUP_OF.get(rule.name, "") if rule else ""
        self._note(Trait(group), rule)
        if group == "reading" and (writing := self._writers.get(id(judgement.result))):
            for each in (writing, writing.premises[-1]):
                if self._topic(each.phrase) in ("set", "vset", "cell"):
                    self._note(Trait(self._topic(each.phrase), Detail.READ_BACK), self._steps[each])

    def _read_types(self, judgement: Judgement, rule: RuleId | None) -> None:
        sorts = [_sort(premise.result) for premise in judgement.premises]
        if {"function", "vector"} & {*sorts}:
            self._note(Trait("compound"), rule)
        topic = self._topic(judgement.phrase)
        given = [premise.result for premise in judgement.premises[1:] if premise.proved]
        if topic in ("application", "call") and given != given[::-1]:
            self._note(Trait(topic, Detail.MIXES), rule)

    def _read_commands(self, commands: Commands, rule: RuleId | None) -> None:
        first, rest = commands.first, commands.block.commands[commands.start + 1 :]
        kind = "definitions" if isinstance(first, tree.Definition) else "statements"
        self._read_names(first, [kind] if rest else [kind, "last command"], rule)
        if any(self._free[id(command)] - {*map(id, (first, *rest))} for command in rest):
            if isinstance(first, tree.Definition):
                self._note(Trait(self._topic(first), Detail.NAME_ACROSS), first)
            else:
                self._note(Trait("sequence", Detail.NAME_ACROSS), rule)
        if commands.start + 2 in _COMMANDS_COUNTED and rest:
            self._note(Trait("block", Detail.SEVERAL, str(commands.start + 2)), rule)

    def _read_names(self, command: Phrase, kinds: Iterable[str], rule: RuleId | None) -> None:
        for kind in kinds if self._free[id(command)] else ():
            self._note(Trait("block", Detail.NAME_IN, kind), rule)

    def _read_misfit(self, failing: Judgement) -> None:
        """A wrong type may come from the rule of the premise, or from what binds a name in it."""
        is_compared_with_first = isinstance(failing.phrase, tree.Set)
        for each in map(_inside, failing.premises[0 if is_compared_with_first else -1 :]):
            self._note(Trait(self._topic(each.phrase), Detail.MISFITS), self._steps[each])
        for inner in [each for premise in failing.premises for each in premise.walk()]:
            if _sort(inner.result) == "return" and (topic := self._topic(inner.phrase)) != "block":
                self._note(Trait(topic, Detail.MISFITS), self._steps[inner])
        for premise in map(_inside, failing.premises):
            if binder := self._binder(getattr(premise.phrase, "place", premise.phrase)):
                self._note(Trait(self._topic(binder), Detail.MISFITS), binder)

    def _names_used(self, phrase: Phrase) -> Iterator[tuple[Detail, str]]:
        for field, part in _parts(phrase) if id(phrase) in self._free else ():
            is_reached = id(part) in self._reached or isinstance(part, tree.Variable)
            for binder in self._free[id(part)] if is_reached else ():
                inner = "own name" if binder == id(phrase) else "parameter"
                yield Detail.NAME_IN, field if binder in self._free[id(phrase)] else inner
        if self._topic(phrase) in VECTOR_OPERATORS and isinstance(phrase, tree.Application):
            for ordinal, operand in zip(_ORDINALS, phrase.arguments, strict=False):
                if self._free[id(operand)]:
                    yield Detail.NAME_IN, f"{ordinal} operand"


def _inside(judgement: Judgement) -> Judgement:
    is_wrapped = isinstance(judgement.phrase, Argument) and judgement.premises
    return judgement.premises[0] if is_wrapped else judgement


def _parts(node: Phrase) -> Iterator[tuple[str, Phrase]]:
    for field in tree.field_names(node):
        value = getattr(node, field)
        for part in value if isinstance(value, tuple) else [value]:
            if isinstance(part, Phrase):
                yield field, part


def _circumstances(judgement: Judgement, topic: str) -> Iterator[tuple[Detail, str]]:
    phrase, premises = judgement.phrase, [p for p in judgement.premises if p.proved]
    operands = [p for p in premises if isinstance(p.phrase, tree.Expr | Argument)]
    given = [p.result for p in operands if p.phrase is not getattr(phrase, "function", None)]
    match given:
        case [Z(n1), Z(n2)] if topic in OPERATORS:
            yield Detail.OPERANDS, "equal" if n1 == n2 else "rising" if n1 < n2 else "falling"
        case [Z(1)] if topic == "alloc":
            yield Detail.TAKES, "one"
    # Elsewhere an integer is only passed on, or it is a boolean, and the rule's name says which.
    looks_at_integers = topic in (*PRIMITIVES, "number", "echo", "return", "cell")
    for detail, result in (
        *[(Detail.TAKES, each) for each in given],
        (Detail.GIVES, judgement.result),
    ):
        if (sort := _sort(result)) and (looks_at_integers or not isinstance(result, Z)):
            yield detail, sort
    is_a_value = judgement.result is not None and not isinstance(judgement.result, Ending)
    if isinstance(phrase, tree.Statement | Commands) and is_a_value:
        yield Detail.GIVES, "return"
    if any(p.phrase is phrase and len(p.premises) > 1 for p in premises):
        yield Detail.REPEATS, "twice"
    if σ := judgement.before:
        yield from [(Detail.AFTER, "output")] * bool(σ.ω) + [(Detail.AFTER, "cell")] * bool(σ.size)
        for before, after in [(premise.before, premise.after) for premise in operands]:
            if after.store is not before.store or after.size > before.size:
                yield Detail.EFFECT, "store"
            if after.ω is not before.ω:
                yield Detail.EFFECT, "output"


def _sort(result: object) -> str:
    """What is special about a value or a type, if anything is."""
    match solved(result) if isinstance(result, tree.Type) else result:
        case Z(n) if n <= 0:
            return "negative" if n else "zero"
        case Closure() | RecursiveClosure() | tree.Arrow():
            return "function"
        case B() | tree.Vec():
            return "vector"
        case tree.Base("bool"):
            return "boolean"
        case Ending(returns) if returns is not Returns.NEVER:
            return "return"
    return ""

"""What a program holds, in words: the things that may set its failure apart from a success."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

from denot.kernel.variants import Entry, around
from denot.messages.problem import Problem, Refusal
from denot.oracle.diagnosis.events import events
from denot.oracle.mistakes.typing import declared
from denot.oracle.suite.case import Case
from denot.syntax import tree
from denot.syntax.scopes import BOOLEANS, Scopes
from denot.syntax.tree import Phrase
from denot.typecheck.context import Context
from denot.typecheck.judgements import Checker
from denot.typecheck.rules import RULES, type_error
from denot.typecheck.types import NEVER, Ending, Returns, solved, unknown

_FORMS: dict[type[Phrase], str] = {
    tree.If: "`if`",
    tree.And: "`and`",
    tree.Or: "`or`",
    tree.Abstraction: "an abstraction",
    tree.Application: "an application",
    tree.Address: "`adr`",
    tree.Cell: "a place `(nth …)`",
    tree.Const: "`CONST`",
    tree.Var: "`VAR`",
    tree.Fun: "`FUN`",
    tree.FunRec: "`FUN`",
    tree.FunBlock: "a `FUN` with a block",
    tree.FunBlockRec: "a `FUN` with a block",
    tree.Proc: "`PROC`",
    tree.ProcRec: "`PROC`",
    tree.Echo: "`ECHO`",
    tree.Set: "`SET`",
    tree.IfStatement: "`IF`",
    tree.While: "`WHILE`",
    tree.Call: "`CALL`",
    tree.Return: "`RETURN`",
    tree.Program: "the program",
    tree.Parameter: "a parameter",
    tree.VarParameter: "a `var` parameter",
}
_NAMES = {tree.Var: "a variable", tree.Const: "a constant"}
_FIELDS = {
    "test": "the condition",
    "yes": "a branch",
    "no": "a branch",
    "left": "a side",
    "right": "a side",
    "arguments": "an argument",
    "parameters": "a parameter",
}


class Trait(NamedTuple):
    """`is_reached`: the run gets there. `detail` counts the things that it speaks of."""

    detail: int
    is_reached: bool
    words: str

    @property
    def subject(self) -> str:
        """Of "a definition in `IF`", the part before "in"."""
        return self.words.split(" in ")[0]


_known: WeakKeyDictionary[Case, frozenset[Trait]] = WeakKeyDictionary()


def traits(case: Case) -> frozenset[Trait]:
    if case not in _known:
        _known[case] = frozenset(_Reader(case).traits())
    return _known[case]


class Typing(NamedTuple):
    """The type of each expression, by its id, and what is wrong with each ill-typed command."""

    types: dict[int, tree.Type]
    faults: list[Problem]


def typing_of(program: tree.Program) -> Typing:
    found = Typing({}, [])

    @around(*[key for key in RULES if isinstance(key, str) or _is_kind(key, tree.Expr, tree.Place)])
    def noting(rule: Entry, check: Checker, e: Phrase, Γ: Context) -> tree.Type:
        found.types[id(e)] = rule(check, e, Γ)
        return found.types[id(e)]

    @around(*[key for key in RULES if _is_kind(key, tree.Command, tree.Program)])
    def going_on(rule: Entry, check: Checker, c: Phrase, Γ: Context) -> object:
        try:
            return rule(check, c, Γ)
        except Refusal as refusal:
            found.faults.append(refusal.problem)
        if isinstance(c, tree.Definition):
            return Γ.assume(c, declared(c))
        return Ending(Returns.ALWAYS, unknown()) if isinstance(c, tree.Return) else NEVER

    type_error(program, noting, going_on)
    return found


def _is_kind(key: object, *kinds: type[Phrase]) -> bool:
    return isinstance(key, type) and issubclass(key, kinds)


class _Reader:
    def __init__(self, case: Case) -> None:
        self._case, self._scopes = case, Scopes(case.program)
        self._types, self._faults = typing_of(case.program)
        self._events = events(case) if case.stage == "run" else {}

    def traits(self) -> Iterator[Trait]:
        for fault in self._faults:
            yield Trait(1, False, f"a breach of rule {fault.rule} ({fault.kind})")
        for node in tree.walk(self._case.program):
            for phrase, detail, words in self._of(node):
                yield Trait(detail, False, words)
                yield from [Trait(detail, True, words)] if id(phrase) in self._events else []
            for event in self._events.get(id(node), ()) if type(node) in _FORMS else ():
                yield Trait(2, True, f"{self._form(node)} {event}")
        if self._scopes.has_hidden_name:
            yield Trait(2, False, "a name that hides another")

    def _of(self, node: Phrase) -> Iterator[tuple[Phrase, int, str]]:
        if isinstance(node, tree.Type):
            yield from ((node, 2, words) for words in _of_type(node))
        if isinstance(node, tree.Type | tree.Block | tree.Number):
            return
        form = self._form(node)
        yield node, 3 if isinstance(node, tree.Name | tree.Variable) else 1, form
        if isinstance(node, tree.CallSite):
            counts = range(3, len(node.arguments) + 1)
            yield from ((node, 2, f"a call with {n} arguments or more") for n in counts)
        if isinstance(node, tree.Routine):
            yield node, 2, f"{form} {'with' if node.recursive else 'without'} `REC`"
        if isinstance(node, tree.Cell) and isinstance(node.vector, tree.Cell):
            yield node, 3, f"{self._form(node.vector.index)} as the index of an inner place"
        if isinstance(node, tree.Abstraction | tree.Routine):
            yield from (
                (node, 2, f"{n} parameters or more") for n in range(2, len(node.parameters) + 1)
            )
        if isinstance(node, tree.Definition | tree.Parameter) and node.type != tree.VOID:
            yield node, 2, f"{form} declared with the type of {_value(node.type)}"
        for field in tree.field_names(node):
            part, position = getattr(node, field), f"{_FIELDS.get(field, f'the {field}')} of {form}"
            for child in part if isinstance(part, tuple) else [part]:
                if isinstance(child, tree.Block):
                    yield from self._of_block(child, form)
                elif isinstance(child, tree.Expr | tree.Place) and not self._is_operator(child):
                    if isinstance(child, tree.Variable):
                        yield child, 2, f"a name as {position}"
                    if field == "index" or not isinstance(child, tree.Number):
                        yield child, 2, f"{self._form(child)} as {position}"
                    if id(child) in self._types:
                        yield child, 2, f"{_value(self._types[id(child)])} as {position}"

    def _of_block(self, block: tree.Block, owner: str) -> Iterator[tuple[Phrase, int, str]]:
        for command in block.commands:
            kind = "a definition" if isinstance(command, tree.Definition) else "a statement"
            yield command, 2, f"{kind} in {owner}"
            yield command, 3, f"{self._form(command)} in {owner}"
        yield block.commands[-1], 3, f"{self._form(block.commands[-1])} at the end of {owner}"
        for command, following in pairwise(block.commands):
            yield following, 4, f"{self._form(following)} after {self._form(command)}"

    def _is_operator(self, phrase: Phrase) -> bool:
        return self._scopes.primitive(phrase) not in (None, *BOOLEANS)

    def _form(self, phrase: Phrase) -> str:
        if isinstance(phrase, tree.Application) and self._is_operator(phrase.function):
            return self._form(phrase.function)
        if isinstance(phrase, tree.Number):
            return "a number other than 0" if phrase.value else "the number 0"
        if not isinstance(phrase, tree.Name | tree.Variable):
            return _FORMS[type(phrase)]
        if not (binder := self._scopes.binder(phrase)):
            return f"`{phrase.name}`" if self._scopes.primitive(phrase) else "an unbound name"
        if isinstance(binder, tree.Parameter):
            return f"the name of {_FORMS[type(binder)]}"
        return f"the name of {_NAMES.get(type(binder), 'a routine')}"


def _value(t: tree.Type) -> str:
    t = solved(t)
    if isinstance(t, tree.Arrow | tree.Vec):
        return "a function" if isinstance(t, tree.Arrow) else "a vector"
    return "an integer" if t == tree.INT else "a boolean" if t == tree.BOOL else "an address"


def _of_type(t: tree.Type) -> Iterator[str]:
    if isinstance(t, tree.Vec):
        yield f"a vector type whose cells hold {_value(t.element)}"
    elif isinstance(t, tree.Arrow):
        yield "a written function type"
        yield from (f"a function type that takes {_value(each)}" for each in t.parameters)
        result = "nothing" if t.result == tree.VOID else _value(t.result)
        yield f"a function type that gives {result}"
        yield from (f"a function type of {n} parameters" for n in range(2, len(t.parameters) + 1))

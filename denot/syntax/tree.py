"""The constructs of APS, each declared once.

The grammar, the printer, the levels, the scopes and the names in messages come from these forms.
"""

from typing import ClassVar

from denot.kernel.form import form
from denot.kernel.phrase import Identifier as Identifier
from denot.kernel.phrase import Phrase as Phrase
from denot.kernel.phrase import children as children
from denot.kernel.phrase import field_names as field_names
from denot.kernel.phrase import node as node
from denot.kernel.phrase import walk as walk


class Type(Phrase):
    pass


class Expr(Phrase):
    pass


class Command(Phrase):
    pass


class Statement(Command):
    pass


class Place(Phrase):
    pass


@node
class Definition(Command):
    """`type` is the declared type; for a function, that of its result."""

    name: Identifier
    type: Type


# APS0


@form("{name:base}", "a base type")
class Base(Type):
    """int, bool or void."""

    name: str


@form("({parameters * …} -> {result})", "a function type")
class Arrow(Type):
    parameters: tuple[Type, ...]
    result: Type


INT, BOOL, VOID = Base("int"), Base("bool"), Base("void")


@form("{name}:{type}", "a parameter")
class Parameter(Phrase):
    name: Identifier
    type: Type


@form("{value}", "a number")
class Number(Expr):
    value: int


@form("{name}", "a name")
class Name(Expr):
    name: Identifier


@form("(if {test} {yes} {no})", "the expression `if`")
class If(Expr):
    test: Expr
    yes: Expr
    no: Expr


@node
class Connective(Expr):
    left: Expr
    right: Expr


@form("(and {left} {right})")
class And(Connective):
    pass


@form("(or {left} {right})")
class Or(Connective):
    pass


@form("[{parameters, …}]{body}", "an abstraction", binds={"body": "parameters"})
class Abstraction(Expr):
    parameters: tuple[Parameter, ...]
    body: Expr


@form("({function} {arguments:argument …})", "an application")
class Application(Expr):
    function: Expr
    arguments: tuple[Expr, ...]


@form("CONST {name} {type} {value}")
class Const(Definition):
    value: Expr


@node
class Routine(Definition):
    """The definition of a function or of a procedure."""

    recursive: ClassVar[bool] = False
    parameters: tuple[Parameter, ...]
    body: "Expr | Block"


_PLAIN, _RECURSIVE = {"body": "parameters"}, {"body": "parameters name"}


@form(
    "FUN {name} {type} [{parameters, …}] {body}", binds=_PLAIN, usage="name type [x:type, …] body"
)
class Fun(Routine):
    body: Expr


@form("FUN REC {name} {type} [{parameters, …}] {body}", binds=_RECURSIVE)
class FunRec(Fun):
    recursive = True


@form("ECHO {value}")
class Echo(Statement):
    value: Expr


@form("[{commands; …}]", "a block")
class Block(Phrase):
    commands: tuple[Command, ...]


@form("{block}", "a whole program")
class Program(Phrase):
    block: Block


# APS1


@form("VAR {name} {type}", since="aps1")
class Var(Definition):
    pass


@form("PROC {name} [{parameters, …}] {body}", since="aps1", binds=_PLAIN, fixed={"type": VOID})
class Proc(Routine):
    body: Block


@form(
    "PROC REC {name} [{parameters, …}] {body}", since="aps1", binds=_RECURSIVE, fixed={"type": VOID}
)
class ProcRec(Proc):
    recursive = True


@form("{name}", "a name that is used as a place")
class Variable(Place):
    name: Identifier


@form("SET {place} {value}", since="aps1", usage="name expression")
class Set(Statement):
    place: Place
    value: Expr


@form("IF {test} {yes} {no}", "the statement `IF`", since="aps1")
class IfStatement(Statement):
    test: Expr
    yes: Block
    no: Block


@form("WHILE {test} {body}", since="aps1")
class While(Statement):
    test: Expr
    body: Block


@form("CALL {function} {arguments:argument …}", since="aps1")
class Call(Statement):
    function: Name
    arguments: tuple[Expr, ...]


# APS1a


@form("var {name}:{type}", "a `var` parameter", since="aps1a")
class VarParameter(Parameter):
    pass


@form("(adr {place})", since="aps1a", symbol="address")
class Address(Expr):
    """The grammar allows it as an argument only."""

    place: Place


# APS2


@form("(vec {element})", "the type `vec`", since="aps2")
class Vec(Type):
    element: Type


@form("(nth {vector} {index})", "`nth` as a place", since="aps2")
class Cell(Place):
    vector: Place
    index: Expr


# APS3


@form(Fun.form.template, "`FUN` with a block for a body", since="aps3", binds=_PLAIN)
class FunBlock(Routine):
    body: Block


@form(FunRec.form.template, "`FUN REC` with a block for a body", since="aps3", binds=_RECURSIVE)
class FunBlockRec(FunBlock):
    recursive = True


@form("RETURN {value}", since="aps3")
class Return(Command):
    value: Expr


CallSite = Application | Call

FORMS = tuple(
    kind.form
    for kind in globals().values()
    if isinstance(kind, type) and issubclass(kind, Phrase) and "form" in vars(kind)
)

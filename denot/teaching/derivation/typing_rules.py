"""The local check of each typing rule. The rules' texts are the docstrings of the checker."""

from collections.abc import Sequence

from denot.syntax import tree
from denot.syntax.printer import show
from denot.syntax.tree import BOOL, INT, VOID, Arrow, Type, Vec
from denot.teaching.derivation.premises import Argument, Commands, as_argument, commands_of
from denot.teaching.derivation.rules import Proof, RuleBook
from denot.typecheck.context import Context
from denot.typecheck.judgements import vector_operator
from denot.typecheck.types import NEVER, Ending, Ref, Returns, Scheme, routine_type, solved


def same_typing(one: object, other: object) -> bool:
    match one, other:
        case Type(), Type():
            return show(one) == show(other)
        case Ending(), Ending():
            return str(one) == str(other)
        case Context(), Context():
            additions = [[(x.name, show(x.type)) for x in Γ.added] for Γ in (one, other)]
            return one.parent is other.parent and additions[0] == additions[1]
    return False


TYPING_RULES = RuleBook(same_typing)
rule = TYPING_RULES.rule


def _assumed(p: Proof, x: str) -> Type:
    p.require(x in p.context.assumptions)
    t: Type = p.context.assumptions[x].type
    p.require(not isinstance(t, Scheme))
    return t


def _content(p: Proof, place: tree.Place) -> Type:
    return p.of_kind(_assumed(p, p.of_kind(place, tree.Variable).name), Ref).content


def _result(p: Proof, function: tree.Expr, arguments: Sequence[tree.Phrase]) -> Type:
    t = p.of_kind(solved(p.premise(function)), Arrow)
    p.require(len(arguments) == len(t.parameters))
    for argument, expected in zip(arguments, t.parameters, strict=True):
        p.equal(p.premise(argument), expected)
    return t.result


def _vector_operands(p: Proof, e: tree.Application, name: str, arity: int) -> Sequence[tree.Expr]:
    p.require(vector_operator(e, p.context) == name and len(e.arguments) == arity)
    return e.arguments


def _element(p: Proof, vector: tree.Phrase) -> Type:
    return p.of_kind(solved(p.premise(vector)), Vec).element


@rule("NUM", tree.Number)
def _(p: Proof, e: tree.Number) -> object:
    return INT


@rule("ID", tree.Name, until="aps1")
def _(p: Proof, e: tree.Name) -> object:
    return _assumed(p, e.name)


@rule("IDR", tree.Name, since="aps1a")
def _(p: Proof, e: tree.Name) -> object:
    return p.of_kind(_assumed(p, e.name), Ref).content


@rule("IDV", tree.Name, since="aps1a")
def _(p: Proof, e: tree.Name) -> object:
    p.require(not isinstance(t := _assumed(p, e.name), Ref))
    return t


@rule("IF", tree.If)
def _(p: Proof, e: tree.If) -> object:
    p.equal(p.premise(e.test), BOOL)
    p.equal(t := p.premise(e.yes), p.premise(e.no))
    return t


@rule("AND", tree.And)
@rule("OR", tree.Or)
def _(p: Proof, e: tree.Connective) -> object:
    p.equal(p.premise(e.left), BOOL)
    p.equal(p.premise(e.right), BOOL)
    return BOOL


@rule("ABS", tree.Abstraction)
def _(p: Proof, e: tree.Abstraction) -> object:
    t = p.premise(e.body, p.context.with_parameters(e.parameters))
    return Arrow(tuple(parameter.type for parameter in e.parameters), t)


@rule("APP", tree.Application)
def _(p: Proof, e: tree.Application) -> object:
    p.require(not same_typing(t := _result(p, e.function, e.arguments), VOID))
    return t


@rule("CONST", tree.Const)
def _(p: Proof, d: tree.Const) -> object:
    p.equal(p.premise(d.value), d.type)
    return p.context.assume(d, d.type)


def _routine(p: Proof, d: tree.Routine) -> object:
    own_name = [(d, routine_type(d))] if d.recursive else []
    body = p.premise(d.body, p.context.inside(d, *own_name))
    block = NEVER if isinstance(d, tree.Proc) else Ending(Returns.ALWAYS, d.type)
    p.equal(body, d.type if isinstance(d, tree.Fun) else block)
    return p.context.assume(d, routine_type(d))


rule("FUNREC", tree.FunRec)(_routine)
rule("PROCREC", tree.ProcRec, since="aps1")(_routine)
rule("FUNRECP", tree.FunBlockRec, since="aps3")(_routine)


@rule("FUN", tree.Fun)
@rule("PROC", tree.Proc, since="aps1")
@rule("FUNP", tree.FunBlock, since="aps3")
def _(p: Proof, d: tree.Routine) -> object:
    p.require(not d.recursive)
    return _routine(p, d)


@rule("VAR", tree.Var, since="aps1", until="aps1")
def _(p: Proof, d: tree.Var) -> object:
    return p.context.assume(d, d.type)


@rule("VAR", tree.Var, since="aps1a")
def _(p: Proof, d: tree.Var) -> object:
    return p.context.assume(d, Ref(d.type))


@rule("ECHO", tree.Echo)
def _(p: Proof, s: tree.Echo) -> object:
    p.equal(p.premise(s.value), INT)
    return NEVER


@rule("SET", tree.Set, since="aps1", until="aps1")
def _(p: Proof, s: tree.Set) -> object:
    p.equal(_assumed(p, p.of_kind(s.place, tree.Variable).name), p.premise(s.value))
    return NEVER


@rule("SET", tree.Set, since="aps1a", until="aps1a")
def _(p: Proof, s: tree.Set) -> object:
    p.equal(_content(p, s.place), p.premise(s.value))
    return NEVER


@rule("SET", tree.Set, since="aps2")
def _(p: Proof, s: tree.Set) -> object:
    p.equal(p.premise(s.place), p.premise(s.value))
    return NEVER


def _branches(p: Proof, s: tree.IfStatement) -> tuple[Ending, Ending]:
    p.equal(p.premise(s.test), BOOL)
    return p.premise(s.yes), p.premise(s.no)


@rule("IF", tree.IfStatement, since="aps1", until="aps2")
@rule("IF0", tree.IfStatement, since="aps3")
def _(p: Proof, s: tree.IfStatement) -> object:
    yes, no = _branches(p, s)
    p.equal(yes, no)
    return yes


@rule("IF1", tree.IfStatement, since="aps3")
def _(p: Proof, s: tree.IfStatement) -> object:
    yes, no = _branches(p, s)
    p.require(yes.returns is Returns.NEVER is not no.returns)
    return Ending(Returns.SOMETIMES, no.type)


@rule("IF2", tree.IfStatement, since="aps3")
def _(p: Proof, s: tree.IfStatement) -> object:
    yes, no = _branches(p, s)
    p.require(no.returns is Returns.NEVER is not yes.returns)
    return Ending(Returns.SOMETIMES, yes.type)


@rule("IF3", tree.IfStatement, since="aps3")
def _(p: Proof, s: tree.IfStatement) -> object:
    yes, no = _branches(p, s)
    p.require({yes.returns, no.returns} == {Returns.ALWAYS, Returns.SOMETIMES})
    p.equal(yes.type, no.type)
    return Ending(Returns.SOMETIMES, yes.type)


@rule("WHILE", tree.While, since="aps1")
def _(p: Proof, s: tree.While) -> object:
    p.equal(p.premise(s.test), BOOL)
    body = p.premise(s.body)
    return NEVER if body.returns is Returns.NEVER else Ending(Returns.SOMETIMES, body.type)


@rule("CALL", tree.Call, since="aps1", until="aps1")
def _(p: Proof, s: tree.Call) -> object:
    p.equal(_result(p, s.function, s.arguments), VOID)
    return NEVER


@rule("CALL", tree.Call, since="aps1a")
def _(p: Proof, s: tree.Call) -> object:
    p.equal(_result(p, s.function, [as_argument(e) for e in s.arguments]), VOID)
    return NEVER


@rule("VAL", Argument, since="aps1a")
def _(p: Proof, argument: Argument) -> object:
    return p.premise(argument.value)


@rule("REF", tree.Address, since="aps1a")
def _(p: Proof, e: tree.Address) -> object:
    return Ref(_content(p, e.place) if isinstance(e.place, tree.Variable) else p.premise(e.place))


@rule("ALLOC", tree.Application, since="aps2")
def _(p: Proof, e: tree.Application) -> object:
    (size,) = _vector_operands(p, e, "alloc", 1)
    p.equal(p.premise(size), INT)
    return p.of_kind(p.claimed, Vec)


@rule("LEN", tree.Application, since="aps2")
def _(p: Proof, e: tree.Application) -> object:
    _element(p, *_vector_operands(p, e, "len", 1))
    return INT


@rule("NTH", tree.Application, since="aps2")
def _(p: Proof, e: tree.Application) -> object:
    vector, index = _vector_operands(p, e, "nth", 2)
    t = _element(p, vector)
    p.equal(p.premise(index), INT)
    return t


@rule("VSET", tree.Application, since="aps2")
def _(p: Proof, e: tree.Application) -> object:
    vector, index, value = _vector_operands(p, e, "vset", 3)
    t = _element(p, vector)
    p.equal(p.premise(index), INT)
    p.equal(p.premise(value), t)
    return Vec(t)


rule("LVAR", tree.Variable, since="aps2")(_content)


@rule("LNTH", tree.Cell, since="aps2")
def _(p: Proof, place: tree.Cell) -> object:
    holder = place.vector
    t = _element(p, tree.Name(holder.name) if isinstance(holder, tree.Variable) else holder)
    p.equal(p.premise(place.index), INT)
    return t


@rule("RET", tree.Return, since="aps3")
def _(p: Proof, c: tree.Return) -> object:
    return Ending(Returns.ALWAYS, p.premise(c.value))


@rule("DEFS", Commands, until="aps0")
@rule("DECS", Commands, since="aps1")
def _(p: Proof, cs: Commands) -> object:
    Γ = p.premise(p.of_kind(cs.first, tree.Definition))
    return p.premise(cs.rest, Γ)


@rule("END", Commands)
def _(p: Proof, cs: Commands) -> object:
    p.require(cs.is_last)
    return p.premise(cs.first)


@rule("STATS", Commands, since="aps1", until="aps2")
@rule("STAT0", Commands, since="aps3")
def _(p: Proof, cs: Commands) -> object:
    p.require(not cs.is_last)
    p.equal(p.premise(p.of_kind(cs.first, tree.Statement)), NEVER)
    return p.premise(cs.rest)


@rule("STAT1", Commands, since="aps3")
def _(p: Proof, cs: Commands) -> object:
    p.require(not cs.is_last)
    first = p.premise(p.of_kind(cs.first, tree.Statement))
    p.require(first.returns is Returns.SOMETIMES)
    if (rest := p.premise(cs.rest)).returns is Returns.NEVER:
        return first
    p.equal(first.type, rest.type)
    return rest


@rule("BLOCK", tree.Block, since="aps1")
def _(p: Proof, block: tree.Block) -> object:
    return p.premise(commands_of(block))


@rule("PROG", tree.Program, until="aps0")
def _(p: Proof, program: tree.Program) -> object:
    p.equal(p.premise(commands_of(program.block)), NEVER)
    return NEVER


@rule("PROG", tree.Program, since="aps1")
def _(p: Proof, program: tree.Program) -> object:
    p.equal(p.premise(program.block), NEVER)
    return NEVER

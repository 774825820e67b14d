"""The operational semantics of APS, written from the course's rules and not from the equations.

σ and ω pass through the premises from left to right, so a rule's text names them only where it
reads or changes them. Under dynamic binding a closure has no ρ′, and the caller's ρ stands for it.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction

from denot.engine.settings import Binding
from denot.semantics import domains
from denot.semantics.domains import FR, PR, A, B, Closure, F, P, Value, Z
from denot.semantics.primitives import Primitive
from denot.syntax import tree
from denot.teaching.derivation.premises import Argument, Commands, as_argument, commands_of
from denot.teaching.derivation.rules import Proof, RuleBook
from denot.teaching.notation.formulary import captured, plain_closure
from denot.teaching.notation.history import TracedEnv, traced

Callee = Closure | domains.RecursiveClosure

_π2: dict[str, Callable[[int, int], int]] = {
    "eq": lambda n1, n2: int(n1 == n2),
    "lt": lambda n1, n2: int(n1 < n2),
    "add": lambda n1, n2: n1 + n2,
    "sub": lambda n1, n2: n1 - n2,
    "mul": lambda n1, n2: n1 * n2,
    "div": lambda n1, n2: int(Fraction(n1, n2)),
}


def first_binding(e: tree.Phrase, ρ: TracedEnv) -> str | None:
    """The name of the primitive, if `e` is one that the program has not bound again."""
    binding = ρ.origins.get(e.name) if isinstance(e, tree.Name) else None
    return binding.name if binding and not binding.serial else None


def _bound(p: Proof, x: str) -> Value:
    p.require(x in p.context)
    return traced(p.context)[x]


def _stored(p: Proof, a: int) -> Value:
    p.require(a in p.σ.store)
    return p.σ.store[a]


def _named(p: Proof, x: str) -> Value:
    v = _bound(p, x)
    return _stored(p, v.a) if isinstance(v, A) else v


def _test(p: Proof, e: tree.Expr, n: int) -> None:
    p.equal(p.premise(e), Z(n))


def _operands(p: Proof, e: tree.Application, *names: str) -> list[Value]:
    p.require(first_binding(e.function, p.context) in names)
    return [p.premise(argument) for argument in e.arguments]


def _π(p: Proof, name: str, values: Sequence[Value]) -> Value:
    """What a primitive gives, with its effect on σ."""
    match name, values:
        case "not", [Z(0 | 1 as n)]:
            return Z(1 - n)
        case _, [Z(n1), Z(n2)] if name in _π2 and (name, n2) != ("div", 0):
            return Z(_π2[name](n1, n2))
        case "alloc", [Z(n)] if n > 0:
            a, p.σ = p.σ.allocate(n)
            return B(a, n)
        case "len", [B(_, n)]:
            return Z(n)
        case "nth", [B(a, n), Z(i)] if 0 <= i < n:
            return _stored(p, a + i)
        case "vset", [B(a, n), Z(i), v] if 0 <= i < n:
            p.σ = p.σ.write(a + i, v)
            return B(a, n)
    return p.of_kind(None, Z)


def _cell(p: Proof, vector: object, index: tree.Expr) -> int:
    vector = p.of_kind(vector, B)
    i = p.of_kind(p.premise(index), Z).n
    p.require(0 <= i < vector.n)
    return vector.a + i


def _place(p: Proof, place: tree.Place, is_condition: bool) -> int:
    if is_condition and isinstance(place, tree.Variable):
        return p.of_kind(_bound(p, place.name), A).a
    return p.of_kind(p.premise(place), int)


def evaluation_rules(binding: Binding) -> RuleBook:
    book = RuleBook()
    _expressions(book)
    _functions(book, binding)
    _commands(book)
    _vectors(book)
    return book


def _expressions(book: RuleBook) -> None:
    @book.rule("TRUE", tree.Name, "⟹ ρ ⊢ true ⇝ inZ(1)")
    def _(p: Proof, e: tree.Name) -> object:
        p.require(first_binding(e, p.context) == "true")
        return Z(1)

    @book.rule("FALSE", tree.Name, "⟹ ρ ⊢ false ⇝ inZ(0)")
    def _(p: Proof, e: tree.Name) -> object:
        p.require(first_binding(e, p.context) == "false")
        return Z(0)

    @book.rule("NUM", tree.Number, "⟹ ρ ⊢ n ⇝ inZ(ν(n))")
    def _(p: Proof, e: tree.Number) -> object:
        return Z(e.value)

    @book.rule("ID1", tree.Name, "ρ(x) = inA(a) ⟹ ρ, σ ⊢ x ⇝ σ(a)", since="aps1")
    def _(p: Proof, e: tree.Name) -> object:
        return _stored(p, p.of_kind(_bound(p, e.name), A).a)

    @book.rule("ID", tree.Name, "ρ(x) = v ⟹ ρ ⊢ x ⇝ v", until="aps0")
    @book.rule("ID2", tree.Name, "ρ(x) = v ∧ v is no address ⟹ ρ ⊢ x ⇝ v", since="aps1")
    def _(p: Proof, e: tree.Name) -> object:
        p.require(first_binding(e, p.context) not in ("true", "false"))
        p.require(not isinstance(v := _bound(p, e.name), A))
        return v

    @book.rule("PRIM1", tree.Application, "ρ ⊢ e ⇝ inZ(n) ⟹ ρ ⊢ (not e) ⇝ inZ(π₁(not)(n))")
    def _(p: Proof, e: tree.Application) -> object:
        return _π(p, "not", _operands(p, e, "not"))

    @book.rule(
        "PRIM2",
        tree.Application,
        """x is eq, lt, add, sub, mul or div ∧ ρ ⊢ e₁ ⇝ inZ(n₁) ∧ ρ ⊢ e₂ ⇝ inZ(n₂)
        ⟹ ρ ⊢ (x e₁ e₂) ⇝ inZ(π₂(x)(n₁, n₂))""",
    )
    def _(p: Proof, e: tree.Application) -> object:
        return _π(p, first_binding(e.function, p.context) or "", _operands(p, e, *_π2))

    @book.rule("IF1", tree.If, "ρ ⊢ e₁ ⇝ inZ(1) ∧ ρ ⊢ e₂ ⇝ v ⟹ ρ ⊢ (if e₁ e₂ e₃) ⇝ v")
    @book.rule("IF1", tree.IfStatement, "ρ ⊢ e ⇝ inZ(1) ∧ ρ ⊢ b₁ ⇝ c ⟹ ρ ⊢ IF e b₁ b₂ ⇝ c", "aps1")
    def _(p: Proof, e: tree.If | tree.IfStatement) -> object:
        _test(p, e.test, 1)
        return p.premise(e.yes)

    @book.rule("IF0", tree.If, "ρ ⊢ e₁ ⇝ inZ(0) ∧ ρ ⊢ e₃ ⇝ v ⟹ ρ ⊢ (if e₁ e₂ e₃) ⇝ v")
    @book.rule("IF0", tree.IfStatement, "ρ ⊢ e ⇝ inZ(0) ∧ ρ ⊢ b₂ ⇝ c ⟹ ρ ⊢ IF e b₁ b₂ ⇝ c", "aps1")
    def _(p: Proof, e: tree.If | tree.IfStatement) -> object:
        _test(p, e.test, 0)
        return p.premise(e.no)

    @book.rule("AND1", tree.And, "ρ ⊢ e₁ ⇝ inZ(1) ∧ ρ ⊢ e₂ ⇝ v ⟹ ρ ⊢ (and e₁ e₂) ⇝ v")
    def _(p: Proof, e: tree.And) -> object:
        _test(p, e.left, 1)
        return p.premise(e.right)

    @book.rule("AND0", tree.And, "ρ ⊢ e₁ ⇝ inZ(0) ⟹ ρ ⊢ (and e₁ e₂) ⇝ inZ(0)")
    def _(p: Proof, e: tree.And) -> object:
        _test(p, e.left, 0)
        return Z(0)

    @book.rule("OR1", tree.Or, "ρ ⊢ e₁ ⇝ inZ(1) ⟹ ρ ⊢ (or e₁ e₂) ⇝ inZ(1)")
    def _(p: Proof, e: tree.Or) -> object:
        _test(p, e.left, 1)
        return Z(1)

    @book.rule("OR0", tree.Or, "ρ ⊢ e₁ ⇝ inZ(0) ∧ ρ ⊢ e₂ ⇝ v ⟹ ρ ⊢ (or e₁ e₂) ⇝ v")
    def _(p: Proof, e: tree.Or) -> object:
        _test(p, e.left, 0)
        return p.premise(e.right)


def _functions(book: RuleBook, binding: Binding) -> None:
    def closure(p: Proof, kind: type[Closure], f: tree.Abstraction | tree.Routine) -> Closure:
        xs = tuple(parameter.name for parameter in f.parameters)
        static = binding == "static"
        r = domains.Extension(xs, p.context) if static else domains.DynamicExtension(xs)
        # A closure's meaning is outside equality, and the rules have no use for one.
        return kind(f.body, r, lambda ρ: lambda σ: (None, σ))

    def body(p: Proof, f: Callee, arguments: Sequence[tree.Phrase]) -> object:
        plain = plain_closure(f)
        p.require(not isinstance(plain.body, Primitive))
        values = [p.premise(argument) for argument in arguments]
        p.require(len(values) == len(plain.r.parameters))
        ρ = p.of_kind(captured(f) if binding == "static" else p.context, TracedEnv)
        ρ = ρ.extend(plain.r.parameters, values)
        return p.premise(plain.body, ρ if isinstance(f, Closure) else ρ.bind(f.φ.x, f))

    def applied(p: Proof, e: tree.Application, kind: type[Callee]) -> Callee:
        p.require(first_binding(e.function, p.context) in (None, "true", "false"))
        f: Callee = p.of_kind(p.premise(e.function), kind)
        return f

    def returned(p: Proof, f: Callee, e: tree.Application) -> object:
        v = body(p, f, [as_argument(argument) for argument in e.arguments])
        p.require(v is not None)
        return v

    @book.rule("ABS", tree.Abstraction, "⟹ ρ ⊢ [x₁:t₁, …]e ⇝ inF(e, (x₁; …), ρ)")
    def _(p: Proof, e: tree.Abstraction) -> object:
        return closure(p, F, e)

    @book.rule(
        "APP",
        tree.Application,
        """ρ ⊢ e ⇝ inF(e′, (x₁; …), ρ′) ∧ ρ ⊢ eᵢ ⇝ vᵢ ∧ ρ′[x₁ = v₁; …] ⊢ e′ ⇝ v
        ⟹ ρ ⊢ (e e₁ …) ⇝ v""",
    )
    def _(p: Proof, e: tree.Application) -> object:
        return body(p, applied(p, e, F), e.arguments)

    @book.rule(
        "APPR",
        tree.Application,
        """ρ ⊢ e ⇝ f ∧ f = inFR(e′, x, (x₁; …), ρ′) ∧ ρ ⊢ eᵢ ⇝ vᵢ
        ∧ ρ′[x₁ = v₁; …][x = f] ⊢ e′ ⇝ v ⟹ ρ ⊢ (e e₁ …) ⇝ v""",
    )
    def _(p: Proof, e: tree.Application) -> object:
        return body(p, applied(p, e, FR), e.arguments)

    @book.rule(
        "APPPRIM",
        tree.Application,
        "ρ ⊢ e ⇝ the primitive x ∧ ρ ⊢ eᵢ ⇝ inZ(nᵢ) ⟹ ρ ⊢ (e e₁ …) ⇝ inZ(π(x)(n₁, …))",
    )
    def _(p: Proof, e: tree.Application) -> object:
        name = p.of_kind(plain_closure(applied(p, e, F)).body, Primitive).name
        return _π(p, name, [p.premise(argument) for argument in e.arguments])

    @book.rule("CONST", tree.Const, "ρ ⊢ e ⇝ v ⟹ ρ ⊢ CONST x t e ⇝ ρ[x = v]")
    def _(p: Proof, d: tree.Const) -> object:
        return p.context.bind(d.name, p.premise(d.value))

    @book.rule("FUN", tree.Fun, "⟹ ρ ⊢ FUN x t [x₁:t₁, …] e ⇝ ρ[x = inF(e, (x₁; …), ρ)]")
    @book.rule("PROC", tree.Proc, "⟹ ρ ⊢ PROC x [x₁:t₁, …] b ⇝ ρ[x = inP(b, (x₁; …), ρ)]", "aps1")
    @book.rule(
        "FUNP", tree.FunBlock, "⟹ ρ ⊢ FUN x t [x₁:t₁, …] b ⇝ ρ[x = inP(b, (x₁; …), ρ)]", "aps3"
    )
    def _(p: Proof, d: tree.Routine) -> object:
        p.require(not d.recursive)
        return p.context.bind(d.name, closure(p, F if isinstance(d, tree.Fun) else P, d))

    @book.rule(
        "FUNREC", tree.FunRec, "⟹ ρ ⊢ FUN REC x t [x₁:t₁, …] e ⇝ ρ[x = inFR(e, x, (x₁; …), ρ)]"
    )
    def _(p: Proof, d: tree.FunRec) -> object:
        return p.context.bind(d.name, FR(domains.Phi(d.name, closure(p, F, d))))

    @book.rule(
        "PROCREC",
        tree.ProcRec,
        "⟹ ρ ⊢ PROC REC x [x₁:t₁, …] b ⇝ ρ[x = inPR(b, x, (x₁; …), ρ)]",
        "aps1",
    )
    @book.rule(
        "FUNRECP",
        tree.FunBlockRec,
        "⟹ ρ ⊢ FUN REC x t [x₁:t₁, …] b ⇝ ρ[x = inPR(b, x, (x₁; …), ρ)]",
        "aps3",
    )
    def _(p: Proof, d: tree.Routine) -> object:
        return p.context.bind(d.name, PR(domains.Phi(d.name, closure(p, P, d))))

    def call(name: str, kind: type[Callee], callee: str, extended: str) -> None:
        text = f"x names {callee} ∧ ρ ⊢ eᵢ ⇝ vᵢ ∧ {extended} ⊢ b ⇝ ε ⟹ ρ ⊢ CALL x e₁ … ⇝ ε"

        @book.rule(name, tree.Call, text, "aps1", "aps1")
        def _(p: Proof, s: tree.Call) -> None:
            f: Callee = p.of_kind(_named(p, s.function.name), kind)
            p.equal(body(p, f, s.arguments), None)

        @book.rule(name, tree.Call, text, "aps1a")
        def _(p: Proof, s: tree.Call) -> None:
            f: Callee = p.of_kind(_named(p, s.function.name), kind)
            p.equal(body(p, f, [as_argument(argument) for argument in s.arguments]), None)

    call("CALL", P, "inP(b, (x₁; …), ρ′)", "ρ′[x₁ = v₁; …]")
    call("CALLR", PR, "f = inPR(b, y, (x₁; …), ρ′)", "ρ′[x₁ = v₁; …][y = f]")

    @book.rule("VAL", Argument, "ρ ⊢ e ⇝ v ⟹ ρ ⊢ e ⇝ v, as an argument", "aps1a")
    def _(p: Proof, argument: Argument) -> object:
        return p.premise(argument.value)

    @book.rule(
        "REF",
        tree.Address,
        "ρ(p) = inA(a), or ρ ⊢ p ⇝ a if p is no name ⟹ ρ ⊢ (adr p) ⇝ inA(a)",
        "aps1a",
    )
    def _(p: Proof, e: tree.Address) -> object:
        return A(_place(p, e.place, is_condition=True))

    @book.rule(
        "AFP",
        tree.Application,
        """ρ ⊢ e ⇝ inP(b, (x₁; …), ρ′) ∧ ρ ⊢ eᵢ ⇝ vᵢ ∧ ρ′[x₁ = v₁; …] ⊢ b ⇝ v
        ⟹ ρ ⊢ (e e₁ …) ⇝ v""",
        "aps3",
    )
    def _(p: Proof, e: tree.Application) -> object:
        return returned(p, applied(p, e, P), e)

    @book.rule(
        "AFPR",
        tree.Application,
        """ρ ⊢ e ⇝ f ∧ f = inPR(b, x, (x₁; …), ρ′) ∧ ρ ⊢ eᵢ ⇝ vᵢ
        ∧ ρ′[x₁ = v₁; …][x = f] ⊢ b ⇝ v ⟹ ρ ⊢ (e e₁ …) ⇝ v""",
        "aps3",
    )
    def _(p: Proof, e: tree.Application) -> object:
        return returned(p, applied(p, e, PR), e)


def _commands(book: RuleBook) -> None:
    @book.rule("ECHO", tree.Echo, "ρ ⊢ e ⇝ inZ(n) ⟹ ρ, ω ⊢ ECHO e ⇝ n · ω")
    def _(p: Proof, s: tree.Echo) -> None:
        n = p.of_kind(p.premise(s.value), Z).n
        p.σ = p.σ.echo(n)

    definition_then = "ρ ⊢ d ⇝ ρ′ ∧ ρ′ ⊢ cs ⇝ c ⟹ ρ ⊢ (d; cs) ⇝ c"

    @book.rule("DEFS", Commands, definition_then, until="aps0")
    @book.rule("DECS", Commands, definition_then, since="aps1")
    def _(p: Proof, cs: Commands) -> object:
        ρ = p.premise(p.of_kind(cs.first, tree.Definition))
        return p.premise(cs.rest, ρ)

    @book.rule("END", Commands, "ρ ⊢ s ⇝ c ⟹ ρ ⊢ (s) ⇝ c")
    def _(p: Proof, cs: Commands) -> object:
        p.require(cs.is_last)
        return p.premise(cs.first)

    @book.rule("PROG", tree.Program, "ρ0, ε ⊢ cs ⇝ ω ⟹ ⊢ [cs] ⇝ ω", until="aps0")
    def _(p: Proof, program: tree.Program) -> None:
        p.equal(p.premise(commands_of(program.block)), None)

    @book.rule("PROG", tree.Program, "ρ0, σ0, ε ⊢ b ⇝ ε, σ, ω ⟹ ⊢ b ⇝ σ, ω", since="aps1")
    def _(p: Proof, program: tree.Program) -> None:
        p.equal(p.premise(program.block), None)

    @book.rule("BLOCK", tree.Block, "ρ ⊢ cs ⇝ c ⟹ ρ ⊢ [cs] ⇝ c", "aps1")
    def _(p: Proof, block: tree.Block) -> object:
        return p.premise(commands_of(block))

    statement_then = "ρ ⊢ s ⇝ ε ∧ ρ ⊢ cs ⇝ c ⟹ ρ ⊢ (s; cs) ⇝ c"

    @book.rule("STATS", Commands, statement_then, "aps1", "aps2")
    @book.rule("STATS0", Commands, statement_then, "aps3")
    def _(p: Proof, cs: Commands) -> object:
        p.require(not cs.is_last)
        p.equal(p.premise(p.of_kind(cs.first, tree.Statement)), None)
        return p.premise(cs.rest)

    @book.rule("STATS1", Commands, "ρ ⊢ s ⇝ v ⟹ ρ ⊢ (s; cs) ⇝ v", "aps3")
    def _(p: Proof, cs: Commands) -> object:
        p.require(not cs.is_last)
        p.require((v := p.premise(p.of_kind(cs.first, tree.Statement))) is not None)
        return v

    @book.rule("RET", tree.Return, "ρ ⊢ e ⇝ v ⟹ ρ ⊢ RETURN e ⇝ v", "aps3")
    def _(p: Proof, c: tree.Return) -> object:
        return p.premise(c.value)

    @book.rule("VAR", tree.Var, "a is fresh ⟹ ρ, σ ⊢ VAR x t ⇝ ρ[x = inA(a)], σ[a = any]", "aps1")
    def _(p: Proof, d: tree.Var) -> object:
        a, p.σ = p.σ.allocate(1)
        return p.context.bind(d.name, A(a))

    def assign(p: Proof, s: tree.Set, is_condition: bool) -> None:
        v = p.premise(s.value)
        a = _place(p, s.place, is_condition)
        p.σ = p.σ.write(a, v)

    @book.rule(
        "SET", tree.Set, "ρ ⊢ e ⇝ v ∧ ρ(x) = inA(a) ⟹ ρ ⊢ SET x e ⇝ σ[a := v]", "aps1", "aps1a"
    )
    def _(p: Proof, s: tree.Set) -> None:
        assign(p, s, is_condition=True)

    @book.rule("SET", tree.Set, "ρ ⊢ e ⇝ v ∧ ρ ⊢ p ⇝ a ⟹ ρ ⊢ SET p e ⇝ σ[a := v]", "aps2")
    def _(p: Proof, s: tree.Set) -> None:
        assign(p, s, is_condition=False)

    @book.rule("LOOP0", tree.While, "ρ ⊢ e ⇝ inZ(0) ⟹ ρ ⊢ WHILE e b ⇝ ε", "aps1")
    def _(p: Proof, s: tree.While) -> None:
        _test(p, s.test, 0)

    again = "ρ ⊢ e ⇝ inZ(1) ∧ ρ ⊢ b ⇝ ε ∧ ρ ⊢ WHILE e b ⇝ c ⟹ ρ ⊢ WHILE e b ⇝ c"

    @book.rule("LOOP1", tree.While, again, "aps1", "aps2")
    @book.rule("LOOP1A", tree.While, again, "aps3")
    def _(p: Proof, s: tree.While) -> object:
        _test(p, s.test, 1)
        p.equal(p.premise(s.body), None)
        return p.premise(s)

    @book.rule("LOOP1B", tree.While, "ρ ⊢ e ⇝ inZ(1) ∧ ρ ⊢ b ⇝ v ⟹ ρ ⊢ WHILE e b ⇝ v", "aps3")
    def _(p: Proof, s: tree.While) -> object:
        _test(p, s.test, 1)
        p.require((v := p.premise(s.body)) is not None)
        return v


def _vectors(book: RuleBook) -> None:
    def primitive(name: str, text: str) -> None:
        book.rule(name.upper(), tree.Application, text, "aps2")(
            lambda p, e: _π(p, name, _operands(p, e, name))
        )

    indexed = "ρ ⊢ e₁ ⇝ inB(a, n) ∧ ρ ⊢ e₂ ⇝ inZ(i) ∧ 0 ≤ i < n"
    primitive("alloc", "ρ ⊢ e ⇝ inZ(n) ∧ n > 0 ∧ n fresh cells from a ⟹ ρ ⊢ (alloc e) ⇝ inB(a, n)")
    primitive("len", "ρ ⊢ e ⇝ inB(a, n) ⟹ ρ ⊢ (len e) ⇝ inZ(n)")
    primitive("nth", f"{indexed} ⟹ ρ ⊢ (nth e₁ e₂) ⇝ σ(a + i)")
    primitive("vset", f"{indexed} ∧ ρ ⊢ e₃ ⇝ v ⟹ ρ ⊢ (vset e₁ e₂ e₃) ⇝ inB(a, n), σ[a + i := v]")

    @book.rule("LID", tree.Variable, "ρ(x) = inA(a) ⟹ ρ ⊢ x ⇝ a", "aps2")
    def _(p: Proof, place: tree.Variable) -> object:
        return _place(p, place, is_condition=True)

    @book.rule(
        "LNTH1",
        tree.Cell,
        "ρ(x) = inB(a, n) ∧ ρ ⊢ e ⇝ inZ(i) ∧ 0 ≤ i < n ⟹ ρ ⊢ (nth x e) ⇝ a + i",
        "aps2",
    )
    def _(p: Proof, place: tree.Cell) -> object:
        return _cell(p, _bound(p, p.of_kind(place.vector, tree.Variable).name), place.index)

    @book.rule(
        "LNTH2",
        tree.Cell,
        "ρ ⊢ p ⇝ a′ ∧ σ(a′) = inB(a, n) ∧ ρ ⊢ e ⇝ inZ(i) ∧ 0 ≤ i < n ⟹ ρ ⊢ (nth p e) ⇝ a + i",
        "aps2",
    )
    def _(p: Proof, place: tree.Cell) -> object:
        return _cell(p, _stored(p, p.premise(place.vector)), place.index)

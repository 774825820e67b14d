"""Writes a result in any of the ways that a student might, with one fault in it or with none.

It works from the values and types of a run, and not from the text that denot prints for them.
"""

from denot.semantics.domains import A, B, Env, RecursiveClosure, Z
from denot.semantics.primitives import Primitive
from denot.semantics.state import newest_first
from denot.syntax import tree
from denot.syntax.printer import show
from denot.teaching.notation.formulary import captured, plain_closure
from denot.typecheck.context import Context
from denot.typecheck.types import Ending, Ref, Returns, Unknown, solved

LETTERS = {"ρ": ["ρ", "rho", "r", "rho_"], "σ": ["σ", "sigma", "s"], "Γ": ["Γ", "gamma", "G"]}


class Speller:
    """`fault` is the number of the leaf to get wrong. `leaves` counts those written so far."""

    def __init__(self, random, blackboard, fault=None):
        self.pick, self.random = random.choice, random
        self.blackboard, self.fault, self.leaves = blackboard, fault, 0

    def leaf(self, right, wrong):
        self.leaves += 1
        return wrong if self.leaves - 1 == self.fault else right

    def name(self, name):
        return self.pick(LETTERS[name[0]]) + name[1:]

    def joined(self, entries):
        return self.pick(["; ", ", ", ";"]).join(entries)

    def address(self, a):
        a = self.leaf(a, a + 1)
        return self.pick([f"a{a}", f"a_{a}", f"a{a} + 0"])

    def value(self, v, depth=0):
        match v:
            case Z(n):
                n = self.leaf(n, n + 1)
                truths = {0: ["false"], 1: ["true"]}.get(n, [])
                return self.pick([f"inZ({n})", f"{n}", f"inz ( {n} )", f"inN({n})", *truths])
            case A(a) | int(a):
                return self.pick(["inA({})", "{}"]).format(self.address(a))
            case B(a, n):
                return f"{self.pick(['inB', ''])}({self.address(a)}, {self.leaf(n, n + 1)})"
        if isinstance(body := plain_closure(v).body, Primitive):
            other = "sub" if body.name == "add" else "add"
            return self.pick(["inF({})", "{}"]).format(self.leaf(body.name, other))
        return self.closure(v, depth + 1)

    def closure(self, v, depth):
        closure, ρ, tag = plain_closure(v), captured(v), f"in{type(v).__name__}"
        kept = [self.environment(ρ, depth)] if ρ else []
        form = self.pick(["whole", "elided", "λ"] if ρ else ["whole"])
        if form == "elided":
            return f"{tag}({self.pick(['...', '…'])}, {kept[0]})"
        body = show(closure.body)
        body = self.leaf(body, f"{body[:-1]} zz{body[-1]}" if body[-1] in ")]" else "zz")
        xs = [self.leaf(x, "zz") for x in closure.r.parameters]
        own = [self.leaf(v.φ.x, "zz")] if isinstance(v, RecursiveClosure) else []
        if form == "whole":
            return f"{tag}({', '.join([body, *own, f'({self.joined(xs)})', *kept])})"
        vs = [f"v{i}" for i in range(len(xs))]
        parameters = "; ".join(map("{} = {}".format, xs, vs))
        r = f"λ{self.pick([' ', ', ']).join(vs)}. {kept[0]}[{parameters}]"
        return f"{tag}(λφ. {tag[:-1]}({body}, {r}[{own[0]} = φ]))" if own else f"{tag}({body}, {r})"

    def bindings(self, bindings, depth):
        visible = {x.name: x.value for x in bindings}
        entries = [f"{self.leaf(x, 'zz')} = {self.value(v, depth)}" for x, v in visible.items()]
        self.random.shuffle(entries)
        return self.joined(entries)

    def environment(self, ρ, depth):
        if depth > 1 or self.pick([True, False]):
            return self.name(self.blackboard.notation.environment(ρ))
        return f"{self.pick(['', 'rho0', 'ρ0'])}[{self.bindings(ρ.visible(), depth)}]"

    def new_environment(self, before, after):
        if self.pick([True, False]):
            return self.environment(after, 0)
        start = self.name(self.blackboard.notation.environment(before))
        form = self.pick(["{}", "[{}]", "ρ[{}]", start + "[{}]", "ρ' = " + start + "[{}]"])
        return form.format(self.bindings(after.added, 0))

    def cell(self, σ, a):
        unset = self.pick(["any", "unset", "?"])
        held = self.value(σ.store[a]) if a in σ.store else self.leaf(unset, "0")
        return f"a{a} {self.pick(['=', ':=', '↦'])} {held}"

    def store(self, before, after):
        changed = [
            a
            for a in range(after.size)
            if a >= before.size or before.store.get(a) is not after.store.get(a)
        ]
        start = self.name(self.blackboard.notation.store(before))
        updates = ["{}", "σ[{}]", start + "[{}]"] if changed else []
        form = self.pick(["name", "[{}]", *updates])
        if form == "name" or not after.size:
            return self.name(self.blackboard.notation.store(after))
        cells = [self.cell(after, a) for a in (range(after.size) if form == "[{}]" else changed)]
        self.random.shuffle(cells)
        return form.format(self.joined(cells))

    def output(self, before, after):
        numbers, older = list(newest_first(after)), len(list(newest_first(before)))
        end = self.pick(["ε", "e", "ω", "omega"])
        if end in ("ω", "omega"):
            numbers = numbers[: len(numbers) - older]
        words = [*[str(self.leaf(n, n + 1)) for n in numbers], end]
        return self.pick(["({})", "{}"]).format(self.pick([" · ", ".", " :: "]).join(words))

    def result(self, judgement):
        result, before, after = judgement.result, judgement.before, judgement.after
        parts = []
        if isinstance(result, Env):
            parts.append(self.new_environment(judgement.context, result))
        elif result is not None:
            parts.append(self.value(result))
        changes = before.store is not after.store or before.size != after.size
        if changes or (not parts and self.blackboard.level != "aps0"):
            parts.append(self.store(before, after))
        if before.ω is not after.ω:
            parts.append(self.output(before.ω, after.ω))
        self.random.shuffle(parts)
        return self.pick([", ", "; "]).join(parts)

    def type(self, t, is_inner=False):
        match t := solved(t):
            case Unknown():
                return self.pick(["t", "int", "bool"])
            case tree.Base(name):
                return self.leaf(name, "bool" if name == "int" else "int")
            case tree.Vec(inner) | Ref(inner):
                head = self.leaf(*(["ref", "vec"] if isinstance(t, Ref) else ["vec", "ref"]))
                form = self.pick(["({} {})", "{}({})", "{} {}"])
                return form.format(head, self.type(inner, is_inner=True))
        product = self.pick([" * ", " x ", "×"]).join(self.type(p, True) for p in t.parameters)
        arrow = self.pick(["{} -> {}", "({})→{}"]).format(product, self.type(t.result, True))
        return f"({arrow})" if is_inner or self.pick([True, False]) else arrow

    def typing(self, judgement):
        result = judgement.result
        if isinstance(result, Context):
            entries = [f"{self.leaf(x.name, 'zz')} : {self.type(x.type)}" for x in result.added]
            start = self.name(self.blackboard.before(judgement).split()[0])
            return self.pick(["{}", "Γ[{}]", start + "[{}]"]).format(self.joined(entries))
        if not isinstance(result, Ending):
            return self.type(result)
        if result.returns is Returns.SOMETIMES:
            return self.pick(["{} + void", "void + {}"]).format(self.type(result.type, True))
        return self.type(result.type)

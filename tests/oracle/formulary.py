"""APS as the course's formularies of 2022 give it, with their slips mended and nothing added.

It shares no code with denot, so it can tell whether the oracle asks for more than the course does.
Where no rule applies, or two do, it fails. With a year before 2021, it has the rules of 2019.

    python formulary.py run|check LEVEL YEAR FILE

A comment "Rules: …" names the rules that the lines below it implement, up to the next such comment
or the end of its indented block. The mutants (tests/oracle/mutants) take their true place from it.
"""

import re
import sys

LEVELS = ("aps0", "aps1", "aps1a", "aps2", "aps3")
MAX_STEPS, MAX_CELLS = 1_000_000, 5_000
π = {
    # Rules: PRIM1
    "not": lambda n: 1 - n,
    # Rules: PRIM2
    "eq": lambda n1, n2: int(n1 == n2),
    "lt": lambda n1, n2: int(n1 < n2),
    "add": lambda n1, n2: n1 + n2,
    "sub": lambda n1, n2: n1 - n2,
    "mul": lambda n1, n2: n1 * n2,
    "div": lambda n1, n2: n1 // n2,  # No text says how ÷ rounds. This is not denot's way.
}
Γ0 = {
    # Rules: ID IDV APP
    **dict.fromkeys(("true", "false"), "bool"),
    "not": ("->", "bool", "bool"),
    **dict.fromkeys(("eq", "lt"), ("->", "int", "int", "bool")),
    **dict.fromkeys(("add", "sub", "mul", "div"), ("->", "int", "int", "int")),
}


class NoRule(Exception):
    pass


def need(condition, rule):
    if not condition:
        raise NoRule(rule)


def is_a(tag, thing):
    return isinstance(thing, tuple) and thing[0] == tag


class Language:
    def __init__(self, level, year):
        self.level, self.is_old = level, year < 2021
        self.has_ref = self.has("aps1a") and not self.is_old
        # The forms (keyword e1 … en), each with its n.
        self.forms = {"if": 3, "and": 2, "or": 2}
        self.keywords = {"CONST", "FUN", "REC", "ECHO", "bool", "int"}
        if self.has("aps1"):
            self.keywords |= {"VAR", "PROC", "SET", "IF", "WHILE", "CALL"}
        if self.has_ref:
            self.keywords |= {"var", "adr"}
        if self.has("aps2"):
            self.keywords.add("vec")
            self.forms |= {"alloc": 1, "len": 1, "nth": 2} | ({} if self.is_old else {"vset": 3})
        if self.has("aps3"):
            self.keywords.add("RETURN")
        self.keywords |= {*self.forms, *(Γ0 if self.is_old else ())}

    def has(self, level):
        return LEVELS.index(self.level) >= LEVELS.index(level)


class Parser:
    """A phrase is a tuple that starts with its keyword, a number, or a name. A block is a list."""

    def __init__(self, language, text):
        self.language = language
        self.words = ["", "", *reversed(re.findall(r"->|-?[0-9]+|[a-zA-Z][a-zA-Z0-9]*|\S", text))]

    def takes(self, *words):
        if found := self.words[: -len(words) - 1 : -1] == list(words):
            del self.words[-len(words) :]
        return found

    def takes_keyword(self, *words):
        return words[-1] in self.language.keywords and self.takes(*words)

    def before(self, word, phrase):
        need(self.takes(word), f"syntax: `{word}` is missing")
        return phrase

    def several(self, read, separator, end):
        phrases = [read()]
        while self.takes(separator) if separator else self.words[-1] not in end:
            phrases.append(read())
        return self.before(end, phrases) if separator else phrases

    def name(self):
        x = self.words.pop()
        need(re.match("[a-zA-Z]", x) and x not in self.language.keywords, f"syntax: `{x}`")
        return x

    def program(self):
        return self.before("", self.block())

    def block(self):
        self.before("[", None)
        *earlier, last = commands = self.several(self.command, ";", "]")
        need(last[0] not in Typing.DEFINITIONS, "syntax: a definition comes last")
        need(all(c[0] != "RETURN" for c in earlier), "syntax: RETURN is not last")
        need(self.language.has("aps1") or all(c[0] != "ECHO" for c in earlier), "syntax: ECHO")
        return commands

    def command(self):
        word = self.words.pop()
        match word if word in self.language.keywords else None:
            case "CONST":
                return word, self.name(), self.type(), self.expression()
            case "VAR":
                return word, self.name(), self.type(is_storable=self.language.has("aps2"))
            case "FUN" | "PROC":
                is_rec, x = self.takes("REC"), self.name()
                t = self.type() if word == "FUN" else "void"
                parameters = self.parameters()
                has_block = word == "PROC" or self.starts_block()
                need(has_block or not any(by for _, _, by in parameters), "syntax: `var`")
                body = self.block() if has_block else self.expression()
                return word, x, is_rec, t, parameters, body
            case "ECHO" | "RETURN":
                return word, self.expression()
            case "SET":
                return word, self.place(), self.expression()
            case "IF":
                return word, self.expression(), self.block(), self.block()
            case "WHILE":
                return word, self.expression(), self.block()
            case "CALL":
                return word, self.name(), *self.several(self.argument, None, (";", "]"))
        raise NoRule(f"syntax: `{word}`")

    def starts_block(self):
        is_command = self.words[-2].isupper() and self.words[-2] in self.language.keywords
        return self.language.has("aps3") and self.words[-1] == "[" and is_command

    def type(self, is_storable=False):
        if self.takes_keyword("(", "vec"):
            return self.before(")", ("vec", self.type(is_storable=True)))
        if not is_storable and self.takes("("):
            return self.before(")", ("->", *self.several(self.type, "*", "->"), self.type()))
        need(self.words[-1] in ("int", "bool"), "syntax: a type is missing")
        return self.words.pop()

    def parameters(self):
        def parameter():
            is_var = self.takes_keyword("var")
            return self.before(":", self.name()), self.type(), is_var

        self.before("[", None)
        return self.several(parameter, ",", "]")

    def place(self):
        if self.takes_keyword("(", "nth"):
            return self.before(")", ("nth", self.place(), self.expression()))
        return self.name()

    def argument(self):
        if self.takes_keyword("(", "adr"):
            place = self.place() if self.language.has("aps3") else self.name()
            return self.before(")", ("adr", place))
        return self.expression()

    def expression(self):
        language, word = self.language, self.words[-1]
        if re.fullmatch("-?[0-9]+", word):
            return int(self.words.pop())
        if word == "[":
            parameters = self.parameters()
            need(not any(is_var for _, _, is_var in parameters), "syntax: `var`")
            return "abs", parameters, self.expression()
        if not self.takes("("):
            return self.words.pop() if word in ("true", "false") else self.name()
        if (word := self.words[-1]) in language.forms:
            form = self.words.pop(), *[self.expression() for _ in range(language.forms[word])]
            return self.before(")", form)
        function = self.words.pop() if word in π else self.expression()
        read = self.argument if language.has("aps3") else self.expression
        return self.before(")", ("app", function, *self.several(read, None, (")",))))


# ALLOC gives (vec t) for any t. Γ holds only written types, so no two of these need to agree.
ANY = "t"


def common(t1, t2):
    """The type that is both, or None."""
    # Rules: CONST FUN FUNREC ECHO SET IF IF0 WHILE CALL AND OR APP ALLOC LEN NTH VSET BLOCK STAT1
    if ANY in (t1, t2):
        return t2 if t1 == ANY else t1
    if isinstance(t1, tuple) and isinstance(t2, tuple) and len(t1) == len(t2):
        parts = tuple(map(common, t1, t2))
        return parts if all(parts) else None
    return t1 if t1 == t2 else None


class Typing:
    """Commands have a set of types, since more than one rule of APS3 may apply."""

    DEFINITIONS = ("CONST", "VAR", "FUN", "PROC")

    def __init__(self, language):
        self.language = language

    def program(self, block):
        # Rules: PROG
        self.block(Γ0, block, "void")

    def block(self, Γ, block, t):
        # Rules: BLOCK PROG PROC PROCREC FUNP FUNRECP
        need(any(common(t, found) for found in self.commands(Γ, block)), "BLOCK")

    def commands(self, Γ, commands):
        # Rules: DEFS DECS END STATS STAT0 STAT1
        first, *rest = commands
        # Rules: DEFS DECS
        if first[0] in self.DEFINITIONS:
            return self.commands(Γ | self.definition(Γ, first), rest)
        # Rules: END
        if not rest:
            return self.statement(Γ, first)
        # Rules: STATS STAT0 STAT1
        heads, tails = self.statement(Γ, first), self.commands(Γ, rest)
        stat0 = {t for s in heads if common(s, "void") for t in tails}
        stat1 = {common(s[1], t) for s in heads if is_a("+void", s) for t in tails}
        return stat0 | stat1 - {None, "void"}

    def definition(self, Γ, definition):
        match definition:
            # Rules: CONST
            case "CONST", x, t, e:
                self.expect(Γ, e, t)
                return {x: t}
            # Rules: VAR
            case "VAR", x, t:
                need(t in ("int", "bool"), "VAR")
                return {x: ("ref", t) if self.language.has_ref else t}
            # Rules: FUN FUNREC PROC PROCREC FUNP FUNRECP
            case word, x, is_rec, t, parameters, body:
                need(word == "PROC" or not any(is_var for _, _, is_var in parameters), "FUNP")
                A = [(p, ("ref", tp) if is_var else tp) for p, tp, is_var in parameters]
                own = {x: ("->", *[tp for _, tp in A], t)}
                check = self.block if isinstance(body, list) else self.expect
                check(Γ | dict(A) | (own if is_rec else {}), body, t)
                return own

    def statement(self, Γ, statement):
        match statement:
            # Rules: RET
            case "RETURN", e:
                return {self.expression(Γ, e)}
            # Rules: IF IF0 IF1 IF2 IF3
            case "IF", e, block1, block2:
                self.expect(Γ, e, "bool")
                ts1, ts2 = self.commands(Γ, block1), self.commands(Γ, block2)
                pairs = [pair for t1 in ts1 for t2 in ts2 for pair in ((t1, t2), (t2, t1))]
                if0 = {common(t1, t2) for t1, t2 in pairs} - {None}
                return if0 | {("+void", t) for s, t in pairs if common(s, "void") and t != "void"}
            # Rules: WHILE
            case "WHILE", e, block:
                self.expect(Γ, e, "bool")
                ts = self.commands(Γ, block)
                stay = {t for t in ts if t == "void" or is_a("+void", t)}
                return stay | {("+void", t) for t in ts - stay} | ({"void"} if ANY in ts else set())
            # Rules: ECHO
            case "ECHO", e:
                self.expect(Γ, e, "int")
            # Rules: SET LVAR LNTH
            case "SET", place, e:
                is_lvar = self.language.has_ref and isinstance(place, str)
                t = self.reference(Γ, place)[1] if is_lvar else self.expression(Γ, place)
                self.expect(Γ, e, t)
            # Rules: CALL VAL REF
            case "CALL", x, *arguments:
                ts = [
                    self.reference(Γ, e[1]) if is_a("adr", e) else self.expression(Γ, e)
                    for e in arguments
                ]
                # VAL gives no `ref`, even to a cell of any type.
                is_by_ref = [is_a("adr", e) for e in arguments]
                need(common(Γ.get(x), ("->", *ts, "void")), "CALL")
                need([is_a("ref", t) for t in Γ[x][1:-1]] == is_by_ref, "CALL")
        # Rules: ECHO SET CALL
        return {"void"}

    def reference(self, Γ, place):
        # Rules: REF LVAR SET
        need(isinstance(place, str) and is_a("ref", Γ.get(place)), "REF, LVAR")
        return Γ[place]

    def expect(self, Γ, e, t):
        # Rules: CONST FUN FUNREC ECHO SET IF IF0 WHILE CALL AND OR APP ALLOC LEN NTH VSET
        need(both := common(self.expression(Γ, e), t), f"not of type {t}")
        return both

    def expression(self, Γ, e):
        match e:
            # Rules: NUM
            case int():
                return "int"
            # Rules: ID IDV IDR
            case str():
                need(e in Γ, "ID")
                return Γ[e][1] if is_a("ref", Γ[e]) else Γ[e]
            # Rules: IF
            case "if", e1, e2, e3:
                self.expect(Γ, e1, "bool")
                return self.expect(Γ, e3, self.expression(Γ, e2))
            # Rules: AND OR
            case "and" | "or", e1, e2:
                return self.expect(Γ, e1, "bool") and self.expect(Γ, e2, "bool")
            # Rules: ABS
            case "abs", parameters, body:
                result = self.expression(Γ | {x: t for x, t, _ in parameters}, body)
                return "->", *[t for _, t, _ in parameters], result
            # Rules: APP
            case "app", function, *arguments:
                ts = [self.expression(Γ, argument) for argument in arguments]
                return self.expect(Γ, function, ("->", *ts, ANY))[-1]
            # Rules: ALLOC
            case "alloc", size:
                return self.expect(Γ, size, "int") and ("vec", ANY)
            # Rules: LEN
            case "len", vector:
                return self.expect(Γ, vector, ("vec", ANY)) and "int"
            # Rules: NTH LNTH
            case "nth", vector, index:
                return self.expect(Γ, index, "int") and self.expect(Γ, vector, ("vec", ANY))[1]
            # Rules: VSET
            case "vset", vector, index, value:
                self.expect(Γ, index, "int")
                return self.expect(Γ, vector, ("vec", self.expression(Γ, value)))
        raise NoRule("APP: `adr` is no expression")


class Evaluation:
    """A value is an int, ("A", a), ("B", a, n), or ("F" or "P", body, own name, parameters, ρ).

    σ and ω change in place. None is both ε and `any`.
    """

    def __init__(self, language):
        self.language, self.σ, self.ω, self.steps = language, [], [], 0

    def program(self, block):
        # Rules: PROG
        need(self.block({}, block) is None, "PROG")
        return self.ω

    def allocate(self, n):
        need(n < MAX_CELLS, "out of memory")
        # Rules: VAR ALLOC
        a = len(self.σ)
        self.σ += [None] * n
        return a

    def read(self, a):
        # Rules: ID1 NTH LNTH2
        need(a < len(self.σ) and self.σ[a] is not None, "this cell holds `any`")
        return self.σ[a]

    def block(self, ρ, block):
        # Rules: BLOCK DEFS DECS END STATS STATS0 STATS1
        for command in block:
            match command:
                # Rules: CONST DEFS DECS
                case "CONST", x, _, e:
                    ρ = ρ | {x: self.expression(ρ, e)}
                # Rules: VAR
                case "VAR", x, _:
                    ρ = ρ | {x: ("A", self.allocate(1))}
                # Rules: FUN FUNREC PROC PROCREC FUNP FUNRECP
                case "FUN" | "PROC", x, is_rec, _, parameters, body:
                    tag = "P" if isinstance(body, list) else "F"
                    ρ = ρ | {x: (tag, body, is_rec and x, parameters, ρ)}
                # Rules: END STATS STATS0 STATS1
                case _ if (v := self.statement(ρ, command)) is not None:
                    return v
        return None

    def statement(self, ρ, statement):
        match statement:
            # Rules: RET
            case "RETURN", e:
                return self.expression(ρ, e)
            # Rules: ECHO
            case "ECHO", e:
                self.ω.append(self.integer(ρ, e))
            # Rules: none of APS3 in 2022
            case "SET", place, e if self.language.level == "aps2":
                # Both premises start from σ, and the conclusion keeps only the value's.
                σ = self.σ.copy()
                a, self.σ = self.place(ρ, place), σ
                v = self.expression(ρ, e)
                need(a < len(self.σ), "SET")
                self.σ[a] = v
            # Rules: SET
            case "SET", place, e:
                v = self.expression(ρ, e)
                self.σ[self.place(ρ, place)] = v
            # Rules: IF1 IF0
            case "IF", e, block1, block2:
                return self.block(ρ, block1 if self.integer(ρ, e) else block2)
            # Rules: LOOP0 LOOP1 LOOP1A LOOP1B
            case "WHILE", e, block:
                while self.integer(ρ, e):
                    if (v := self.block(ρ, block)) is not None:
                        return v
            # Rules: CALL CALLR
            case "CALL", x, *arguments:
                need(is_a("P", ρ.get(x)), "CALL")
                return self.enter(ρ[x], [self.argument(ρ, e) for e in arguments])
        return None

    def place(self, ρ, place):
        # Rules: LID SET REF
        if isinstance(place, str):
            need(is_a("A", ρ.get(place)), "LID")
            return ρ[place][1]
        # Rules: LNTH1 LNTH2
        _, inner, index = place
        is_lnth1 = isinstance(inner, str) and is_a("B", ρ.get(inner))
        return self.cell(ρ, ρ[inner] if is_lnth1 else self.read(self.place(ρ, inner)), index)

    def cell(self, ρ, vector, index):
        # Rules: NTH VSET LNTH1 LNTH2
        i = self.integer(ρ, index)
        need(is_a("B", vector) and 0 <= i < vector[2], "no such cell")
        return vector[1] + i

    def argument(self, ρ, e):
        # Rules: VAL REF
        if not is_a("adr", e):
            # Rules: VAL CALL CALLR AFP AFPR
            return self.expression(ρ, e)
        # Rules: REF
        need(isinstance(e[1], str), "REF")
        return "A", self.place(ρ, e[1])

    def enter(self, closure, values):
        # Rules: APP APPR AFP AFPR CALL CALLR
        tag, body, own_name, parameters, ρ = closure
        need(len(parameters) == len(values), "as many arguments as parameters")
        ρ = ρ | {x: v for (x, _, _), v in zip(parameters, values, strict=True)}
        # Rules: APPR AFPR CALLR
        ρ |= {own_name: closure} if own_name else {}
        # Rules: APP APPR AFP AFPR CALL CALLR
        return self.block(ρ, body) if tag == "P" else self.expression(ρ, body)

    def integer(self, ρ, e):
        # Rules: ECHO IF1 IF0 LOOP0 LOOP1 AND1 AND0 OR1 OR0 PRIM1 PRIM2 ALLOC NTH VSET LNTH1 LNTH2
        need(isinstance(n := self.expression(ρ, e), int), "not an integer")
        return n

    def expression(self, ρ, e):
        self.steps += 1
        need(self.steps < MAX_STEPS, "no end in sight")
        match e:
            # Rules: NUM
            case int():
                return e
            # Rules: TRUE FALSE
            case "true" | "false":
                need(e not in ρ, "both TRUE or FALSE, and ID")
                return int(e == "true")
            # Rules: ID ID1 ID2
            case str():
                need(e in ρ, "ID")
                return self.read(ρ[e][1]) if is_a("A", ρ[e]) else ρ[e]
            # Rules: IF1 IF0
            case "if", e1, e2, e3:
                return self.expression(ρ, e2 if self.integer(ρ, e1) else e3)
            # Rules: none of APS3 in 2022
            case "and" | "or" as word, e1, e2 if self.language.is_old:
                return (min if word == "and" else max)(self.integer(ρ, e1), self.integer(ρ, e2))
            # Rules: AND1 AND0
            case "and", e1, e2:
                return self.integer(ρ, e1) and self.expression(ρ, e2)
            # Rules: OR1 OR0
            case "or", e1, e2:
                return self.integer(ρ, e1) or self.expression(ρ, e2)
            # Rules: ABS
            case "abs", parameters, body:
                return "F", body, None, parameters, ρ
            # Rules: PRIM1 PRIM2
            case "app", str(x), *arguments if x in π:
                need(x not in ρ, "both PRIM and APP")
                ns = [self.integer(ρ, argument) for argument in arguments]
                need(len(ns) == len(Γ0[x]) - 2 and (x != "div" or ns[1]), "PRIM")
                return π[x](*ns)
            # Rules: AFP AFPR
            case "app", str(x), *arguments if is_a("P", ρ.get(x)) and self.language.has("aps3"):
                v = self.enter(ρ[x], [self.argument(ρ, argument) for argument in arguments])
                need(v is not None, "AFP")
                return v
            # Rules: APP APPR
            case "app", function, *arguments:
                need(is_a("F", closure := self.expression(ρ, function)), "APP")
                return self.enter(closure, [self.expression(ρ, argument) for argument in arguments])
            # Rules: ALLOC
            case "alloc", size:
                need((n := self.integer(ρ, size)) > 0 or self.language.is_old, "ALLOC")
                return "B", self.allocate(n), n
            # Rules: LEN
            case "len", vector:
                need(is_a("B", v := self.expression(ρ, vector)), "LEN")
                return v[2]
            # Rules: NTH
            case "nth", vector, index:
                return self.read(self.cell(ρ, self.expression(ρ, vector), index))
            # Rules: VSET
            case "vset", vector, index, value:
                a = self.cell(ρ, v := self.expression(ρ, vector), index)
                self.σ[a] = self.expression(ρ, value)
                return v
        raise NoRule("APP: `adr` is no expression")


def outcome(stage, level, year, text):
    """What goes to standard output and to standard error, and the exit code."""
    language = Language(level, int(year))
    try:
        program = Parser(language, text).program()
        output = (Evaluation if stage == "run" else Typing)(language).program(program)
    except (NoRule, RecursionError) as reason:
        return "", f"no rule applies: {reason}\n", 1
    return "".join(f"{n}\n" for n in output or ()), "", 0


if __name__ == "__main__":
    with open(sys.argv[4], encoding="utf-8") as file:
        stdout, stderr, code = outcome(*sys.argv[1:4], file.read())
    print(stdout, end="")
    print(stderr, end="", file=sys.stderr)
    sys.exit(code)

"""In words: the kind of phrase that a rule is for, and when it applies rather than another."""

from denot.syntax.printer import brief
from denot.syntax.tree import Phrase
from denot.teaching.derivation.inference import PHRASE_WIDTH
from denot.teaching.derivation.judgement import Judgement
from denot.teaching.derivation.rules import Rule, Verdict
from denot.teaching.derivation.trace import Trace

_KINDS = {
    "Program": "a whole program",
    "Block": "a block",
    "Commands": "a sequence of commands, in parentheses",
    "Argument": "an expression that is passed as an argument",
    "Number": "a number",
    "Name": "a name",
    "If": "an `if`",
    "And": "an `and`",
    "Or": "an `or`",
    "Abstraction": "an abstraction",
    "Application": "an application",
    "Const": "a `CONST`",
    "Fun": "a `FUN` without `REC`, whose body is an expression",
    "FunRec": "a `FUN REC` whose body is an expression",
    "FunBlock": "a `FUN` without `REC`, whose body is a block",
    "FunBlockRec": "a `FUN REC` whose body is a block",
    "Proc": "a `PROC` without `REC`",
    "ProcRec": "a `PROC REC`",
    "Var": "a `VAR`",
    "Echo": "one `ECHO` statement",
    "Set": "one `SET` statement",
    "IfStatement": "one `IF` statement",
    "While": "one `WHILE` statement",
    "Call": "one `CALL` statement",
    "Return": "a `RETURN`",
    "Address": "an `adr`",
    "Variable": "a name that is used as a place",
    "Cell": "a cell that is used as a place",
    "Truth": "a boolean constant",
    "Operation": "an operation",
    "Let": "a `let`",
    "LetFun": "a `let fun`",
    "App": "an application",
}

_BOTH = {
    "DEFS DECS": "the sequence starts with a definition",
    "END": "one statement is left",
    "STATS": "the sequence starts with a statement, and more commands follow",
    **{
        name.upper(): f"the function is the primitive `{name}`"
        for name in ("alloc", "len", "nth", "vset")
    },
}
_EVALUATION = {
    "TRUE": "the name is the predefined `true`",
    "FALSE": "the name is the predefined `false`",
    "ID": "ρ binds the name, and it is not the predefined `true` or `false`",
    "ID1": "ρ binds the name to an address",
    "ID2": "ρ binds the name to no address, and it is not the predefined `true` or `false`",
    "PRIM1": "the function is the primitive `not`, under its own name",
    "PRIM2": "the function is a primitive on two integers, under its own name",
    "APPPRIM": "the function is a primitive that arrives as a value",
    "APP": "the function gives a closure inF that the program made",
    "APPR": "the function gives a recursive closure inFR",
    "AFP": "the function gives a closure inP, whose body is a block",
    "AFPR": "the function gives a recursive closure inPR, whose body is a block",
    "CALL": "the procedure is a closure inP",
    "CALLR": "the procedure is a recursive closure inPR",
    "IF1": "the test gives inZ(1)",
    "IF0 LOOP0": "the test gives inZ(0)",
    "AND1 OR1": "the left side gives inZ(1)",
    "AND0 OR0": "the left side gives inZ(0)",
    "LOOP1": "the test gives inZ(1)",
    "LOOP1A": "the test gives inZ(1), and the body does not return",
    "LOOP1B": "the test gives inZ(1), and the body returns a value",
    "STATS0": "the sequence starts with a statement that does not return, and more follow",
    "STATS1": "the sequence starts with a statement that returns a value, and more follow",
    "LNTH1": "ρ binds the vector's name to the vector itself",
    "LNTH2": "the vector has to be read from the store",
}
_TYPING = {
    "IDR": "Γ gives the name a `ref` type",
    "IDV": "Γ gives the name a type that is no `ref`",
    "APP": "the function is not one of the four primitives on vectors",
    "IF0": "the two branches have one type",
    "IF1": "only the second branch may return",
    "IF2": "only the first branch may return",
    "IF3": "one branch always returns, and the other sometimes does",
    "STAT0": "the sequence starts with a statement that never returns, and more follow",
    "STAT1": "the sequence starts with a statement that may return, and more follow",
}


def kind(phrase: type[Phrase] | tuple[type[Phrase], ...]) -> str:
    return " or ".join(
        _KINDS[one.__name__] for one in (phrase if isinstance(phrase, tuple) else [phrase])
    )


def condition(rule: Rule, typing: bool) -> str | None:
    """What sets `rule` apart from the other rules for its kind of phrase."""
    table = _BOTH | (_TYPING if typing else _EVALUATION)
    return next((text for names, text in table.items() if rule.name in names.split()), None)


def objection(trace: Trace, rule: Rule, judgement: Judgement, typing: bool) -> str | None:
    """Why a rule for this kind of phrase does not fit. None if it does."""
    verdict, read = trace.book.tried(rule, judgement)
    if verdict in (Verdict.INSTANCE, Verdict.WAITING):
        return None
    if kind(rule.phrase) != kind(type(judgement.phrase)):
        return (
            f"{rule.name} is for {kind(rule.phrase)}, and this is {kind(type(judgement.phrase))}."
        )
    needed, right = condition(rule, typing), trace.book.rule_of(judgement)
    claim = f"{rule.name} applies when {needed}." if needed else f"{rule.name} does not fit."
    if not right:
        return f"{claim} Here its conditions fail: {trace.error and trace.error.message}."
    if read:
        found = [f"`{brief(p.phrase, PHRASE_WIDTH)}{_result(trace, p)}`" for p in read]
        return f"{claim} Here {' and '.join(found)}."
    if holds := condition(right, typing):
        return f"{claim} Here {holds}."
    return f"{rule.name} does not fit: its conclusion is about another phrase."


def _result(trace: Trace, premise: Judgement) -> str:
    """Without the σ⟩ that the exam's judgements have before their arrow."""
    return trace.blackboard.after(premise).rpartition("⟩")[2]

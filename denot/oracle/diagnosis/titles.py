"""A fault with no name, in English. A title states only what was varied and found to matter."""

from collections.abc import Sequence

from denot.messages.words import listed
from denot.oracle.diagnosis.blame import Blame
from denot.oracle.diagnosis.ladder import GROUPS, words_for
from denot.oracle.diagnosis.traits import Detail, Trait
from denot.oracle.implementation.behaviour import Stage

_LONGEST_SHOWN = 100
# What the construct does, and what the whole program gets.
_OUTCOMES = {
    "output": ("gives a wrong result", "a wrong output"),
    "error": ("stops with an error", "an error"),
    "refused": ("is refused", "a refusal"),
    "accepted": ("is accepted", "no refusal"),
    "timeout": ("does not finish", "no answer"),
    "signal": ("crashes", "a crash"),
    "flood": ("prints without end", "an endless output"),
    "unread": ("gives a syntax error", "a syntax error"),
    "no error": ("gives no error", "no error"),
}
_SORTS = {
    "zero": "0",
    "one": "1",
    "negative": "a negative integer",
    "boolean": "a boolean",
    "function": "a function",
    "vector": "a vector",
    "variable": "a variable",
}
_FIELDS = {
    "test": "condition",
    "yes": "first branch",
    "no": "second branch",
    "left": "left side",
    "right": "right side",
}
_UNDEFINED = {
    "unbound": "a name that is not defined",
    "upper-case": "a name in upper case that is not defined",
}
_COUNTED = {"application": "arguments", "call": "arguments", "block": "commands"}
_WHEN = {
    (Detail.OPERANDS, "equal"): "on equal integers",
    (Detail.OPERANDS, "rising"): "when the first integer is the smaller",
    (Detail.OPERANDS, "falling"): "when the first integer is the larger",
    (Detail.GIVES, "return"): "when a `RETURN` is inside it",
    (Detail.AFTER, "output"): "after an earlier `ECHO`",
    (Detail.AFTER, "cell"): "when a variable or a vector already exists",
    (Detail.EFFECT, "store"): "when an expression in it changes the store",
    (Detail.EFFECT, "output"): "when an expression in it echoes",
    (Detail.REPEATS, "never"): "when its condition is false from the start",
    (Detail.REPEATS, "twice"): "when it turns more than once",
    (Detail.REPEATS, "long"): "when it turns thousands of times",
    (Detail.STUCK, "division-by-zero"): "on a division by zero",
    (Detail.STUCK, "bad-size"): "on a size that is not positive",
    (Detail.STUCK, "uninitialised"): "on a cell that was never set",
    (Detail.STUCK, "out-of-bounds"): "on an index outside the vector",
    (Detail.STUCK, "mismatch"): "despite a wrong type inside it",
    (Detail.STUCK, "arity"): "with the wrong number of arguments",
    (Detail.STUCK, "address"): "when a `var` parameter and its argument do not match",
    (Detail.STUCK, "missing-return"): "although it may not return",
    (Detail.STUCK, "not-callable"): "although what it calls has the wrong type",
    (Detail.READ_BACK, ""): "when the cell is read afterwards",
    (Detail.MIXES, ""): "when its arguments have different types",
    (Detail.MISFITS, ""): "where another type is needed",
    (Detail.REBINDS, ""): "when a name hides another",
    (Detail.NAME_ACROSS, ""): "when a name from before it is used after it",
}
_WHEN_EVALUATED_BY = {
    **dict.fromkeys(["IF1", "LOOP1", "LOOP1A"], "when its condition is true"),
    **dict.fromkeys(["IF0", "LOOP0"], "when its condition is false"),
    **dict.fromkeys(["AND1", "OR1"], "when its left side is true"),
    **dict.fromkeys(["AND0", "OR0"], "when its left side is false"),
    **dict.fromkeys(["APPR", "CALLR", "AFP", "AFPR"], "when it is called"),
    **dict.fromkeys(["LOOP1B", "STATS1"], "when a `RETURN` leaves it"),
    "LNTH2": "when its vector must first be read from the store",
}


def title(blames: Sequence[Blame]) -> str:
    first = blames[0]
    outcome = _outcome(first)
    does, gets = _OUTCOMES[outcome]
    was_varied = first.works or first.trait.is_plain or not first.example.must_succeed
    if not (first.is_sure and was_varied):
        text = first.example.text
        return f"{gets} on {text if len(text) <= _LONGEST_SHOWN else 'a long program'}"
    subject, when = words_for(first.trait.topic), _when(first.trait, first.example.stage)
    trait = first.trait
    # Many programs use a construct and never look at its result, so those that pass say little.
    is_partial = first.tally.reach <= 0 and not (trait.is_plain and outcome == "output")
    if trait.topic == "boolean" and trait.which in ("TRUE", "FALSE"):
        subject = f"`{trait.which.lower()}`"
    elif first.companions:
        subject = f"a program with {listed([*map(words_for, first.companions), subject], 'and')}"
        when = "" if trait.which == "variable" else when
    elif trait[:2] == ("name", Detail.NAMED):
        subject = "a name that the program defines"
    elif trait.detail is Detail.NAMED:
        subject = f"using a name defined by {subject}"
    elif trait.topic == "name" and trait.which in _UNDEFINED:
        subject = _UNDEFINED[trait.which]
    elif outcome == "accepted" and trait.detail is not Detail.MISFITS:
        subject = f"an ill-typed program with {subject}"
        when = when.replace("with ", "when there is ", 1) if trait.detail is Detail.HOLDS else when
    elif outcome == "refused" and not when:
        programs = "some well-typed programs" if is_partial else "a well-typed program"
        return f"{subject} is refused in {programs}"
    return f"{subject} {does} {when}".rstrip() + ", in some programs" * is_partial


def other_failures(blames: Sequence[Blame]) -> str:
    """Sentences on what else was seen to fail, and on where else the fault may lie."""
    first = blames[0]
    spread = [
        trait.topic for trait in first.spread if trait.topic not in (first.trait.topic, *GROUPS)
    ]
    others = [f"`{each.example.text}`" for each in blames[1:3]]
    others = [f"most programs with {listed(list(map(words_for, spread)))}"] * bool(spread) + others
    sentences = [f"These fail too, and may have another cause: {'; '.join(others)}."] * bool(others)
    if first.companions:
        sentences.append("These constructs cannot be tested apart, so the fault may be in any.")
    return " ".join(sentences)


def _outcome(blame: Blame) -> str:
    if blame.symptom.unread_by:
        return "unread"
    is_missed = blame.symptom.expected == "error" and blame.symptom.seen == "output"
    return "no error" if is_missed else blame.symptom.seen


def _when(trait: Trait, stage: Stage) -> str:
    field, sort = _FIELDS.get(trait.which, trait.which), _SORTS.get(trait.which)
    match trait.detail:
        case Detail.RULE if stage == "run":
            return _WHEN_EVALUATED_BY.get(trait.which, "")
        case Detail.TAKES if sort:
            return f"when it is given {sort}"
        case Detail.GIVES if sort:
            return f"when it should give {sort}"
        case Detail.DECLARES:
            return f"when it declares {sort}"
        case Detail.SEVERAL:
            return f"with {trait.which} {_COUNTED.get(trait.topic, 'parameters')} or more"
        case Detail.PASSES:
            return f"when it is called with {trait.which} arguments or more"
        case Detail.NAME_IN if field in ("own name", "parameter"):
            return f"when its body uses its {field}"
        case Detail.NAME_IN:
            return f"when a name from outside is used in its {field}"
        case Detail.HOLDS if trait.other == trait.topic:
            return "when it is nested"
        case Detail.HOLDS:
            return f"with {words_for(trait.other)} in its {field}"
        case Detail.INSIDE:
            return f"in the {field} of {words_for(trait.other)}"
        case Detail.AROUND if field:
            return f"when the error is in its {field}"
    return _WHEN.get((trait.detail, trait.which), "")

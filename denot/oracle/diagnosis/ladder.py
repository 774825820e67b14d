"""The constructs of APS in the order in which they are tested.

The constructs of one step need each other to be observed. They need nothing from a later step.
"""

from typing import NamedTuple


class Topic(NamedTuple):
    """A construct, as a report calls it. `absent` is the id for an implementation that lacks it.

    It cannot be observed without the constructs that it `needs`, so the fault may be theirs.
    """

    words: str
    absent: str = ""
    needs: tuple[str, ...] = ()


def _primitives(*names: str) -> dict[str, Topic]:
    return {name: Topic(f"`{name}`", f"no-{name}") for name in names}


_STEPS: tuple[dict[str, Topic], ...] = (
    {"block": Topic("a block"), "echo": Topic("`ECHO`"), "number": Topic("a number")},
    {
        "compound": Topic("an expression of a function type or a vector type"),
        "any-application": Topic("an application"),
        "operator": Topic("a primitive operator"),
        **_primitives("add", "sub", "mul", "div"),
    },
    {
        "if": Topic("the expression `if`", "no-if"),
        "boolean": Topic("`true` or `false`"),
        **_primitives("eq", "lt", "not"),
    },
    _primitives("and", "or"),
    {
        "definition": Topic("a definition"),
        "const": Topic("`CONST`", "no-const"),
        "name": Topic("a name", needs=("const",)),
    },
    {
        "arrow": Topic("a function type"),
        "abstraction": Topic("an abstraction", "no-abstraction", ("application",)),
        "fun": Topic("`FUN`", "no-fun"),
        "application": Topic("the application of a function"),
    },
    {"fun-rec": Topic("`FUN REC`", "no-fun-rec")},
    {"sequence": Topic("a sequence of statements")},
    {
        "allocation": Topic("making a cell with `VAR` or `alloc`"),
        "reading": Topic("reading a variable or a cell"),
        "var": Topic("`VAR`", "no-variable"),
        "set": Topic("`SET`", "no-set", ("var",)),
        "variable": Topic("reading a variable", needs=("var", "set")),
    },
    {"if-statement": Topic("the statement `IF`", "no-if-statement")},
    {"while": Topic("`WHILE`", "no-while")},
    {"proc": Topic("`PROC`", "no-proc"), "call": Topic("`CALL`", "no-call", ("proc",))},
    {"proc-rec": Topic("`PROC REC`", "no-proc-rec")},
    {
        "var-parameter": Topic("a `var` parameter", "no-var-parameter"),
        "address": Topic("`adr`", "no-adr", ("var-parameter",)),
    },
    {
        "vec": Topic("a vector type"),
        **_primitives("alloc"),
        "len": Topic("`len`", "no-len", ("alloc",)),
    },
    {
        "cell": Topic("`SET (nth …)`", "no-set-nth", ("alloc",)),
        "vset": Topic("`vset`", "no-vset", ("alloc",)),
        "nth": Topic("`nth`", "no-nth", ("alloc", "cell", "vset")),
    },
    {
        "fun-block": Topic("a `FUN` with a block"),
        "return": Topic("`RETURN`", "no-return", ("fun-block",)),
    },
    {"fun-block-rec": Topic("a `FUN REC` with a block", "no-fun-rec-block")},
    {"primitive": Topic("a primitive used as an ordinary name", "keyword-primitives")},
)
# These stand for several constructs at once.
GROUPS = ("operator", "any-application", "compound", "definition", "allocation", "reading")
TOPICS = {key: topic for step in _STEPS for key, topic in step.items()}
_STEP_OF = {key: number for number, step in enumerate(_STEPS) for key in step}
_POSITION = {key: number for number, key in enumerate(TOPICS)}

# The rules of each group share a premise, which an implementation often writes only once.
_SHARING = (
    "any-application operator add sub mul div eq lt not",
    "and or",
    "any-application application",
    "abstraction fun application fun-rec proc call proc-rec fun-block fun-block-rec",
    "block sequence",
    "name variable",
    "variable nth",
    "if-statement while",
    "var alloc",
    "set address",
    "var-parameter address",
    "cell nth vset",
    "fun-block return",
)


def step_of(topic: str) -> int:
    """A construct of an extension comes after those of APS."""
    return _STEP_OF.get(topic, len(_STEPS))


def position(topic: str) -> int:
    return _POSITION.get(topic, len(TOPICS))


def words_for(topic: str) -> str:
    return TOPICS[topic].words if topic in TOPICS else f"the construct `{topic}`"


def relatives(topic: str) -> list[str]:
    """The other constructs whose rules share a premise with this one's."""
    groups = [words for group in _SHARING if topic in (words := group.split())]
    return [other for group in groups for other in group if other != topic]


def needs(topic: str) -> tuple[str, ...]:
    return TOPICS[topic].needs if topic in TOPICS else ()

"""The usual slips in APS text. Each function knows one, and gives the corrected text."""

import re
from collections.abc import Callable
from dataclasses import replace

from denot.messages.problem import Note, Problem
from denot.messages.source import Span
from denot.messages.words import near_miss, quoted, shortened
from denot.syntax.expected import Vocabulary, plain_problem
from denot.syntax.grammar import END, Mismatch
from denot.syntax.hints.surroundings import Scene
from denot.syntax.scopes import OPERATORS
from denot.syntax.words import CLOSING, COMMANDS, FORMS, KEYWORDS, is_name, is_number

_NAMES = frozenset({"IDENT", "var", "vec", "void", "nth"})
VOCABULARY: Vocabulary = {
    "a command": frozenset(COMMANDS),
    "an expression": _NAMES | {"NUM", "(", "["},
    "a type": frozenset({"int", "bool", "void", "("}),
    "a name": _NAMES,
}
_INFIX = {"+": "add", "-": "sub", "*": "mul", "/": "div", "<": "lt", ">": "lt", "=": "eq"}
_INFIX |= {"&": "and", "|": "or", "and": "and", "or": "or"}
_LONGEST_HINT = 100
_TAKE_EXPRESSION = {"ECHO", "RETURN", "IF", "WHILE"}


def explain(mismatch: Mismatch) -> Problem:
    problem = plain_problem(mismatch, VOCABULARY)
    if problem.kind in ("empty", "character"):
        return problem
    scene = Scene(mismatch)
    return next(filter(None, (slip(scene, problem) for slip in _SLIPS)), problem)


def _write(problem: Problem, why: str, text: str) -> Problem:
    return replace(problem, hint=f"{why}: write `{shortened(text, _LONGEST_HINT)}`")


def _comment(scene: Scene, problem: Problem) -> Problem | None:
    if scene.word().startswith("(*"):
        start = scene.span()._replace(end=scene.span().start + 2)
        message = "this comment is never closed: expected `*)`, found the end of the text"
        return Problem("syntax-error", "unclosed", message, start, hint="end it with `*)`")
    if comment := re.match(r"(?://+|#+|/\*+|--+|%+)(.*)", scene.rest_of_line()):
        text = comment[1].strip().removesuffix("*/").strip()
        return _write(problem, "a comment goes between `(*` and `*)`", f"(* {text} *)")
    return None


def _unusual_name(scene: Scene, problem: Problem) -> Problem | None:
    if scene.word() not in ("_", "'") or not (whole := scene.joined_word()):
        return None
    first, *others = re.findall(r"[^\W_]+", whole) or ["x"]
    name = first + "".join(other[0].upper() + other[1:] for other in others)
    return _write(problem, "a name has letters and digits only", name)


def _after_the_end(scene: Scene, problem: Problem) -> Problem | None:
    if scene.expected != {END} or scene.word(-1) != "]":
        return None
    if scene.word() == ";" and not scene.word(1):
        return _write(problem, "nothing follows the final `]`, so remove this `;`", "]")
    notes = (Note(scene.span(-1), "the program ends here"),)
    return replace(problem, notes=notes, hint="remove this, or move it before the final `]`")


def _no_brackets(scene: Scene, problem: Problem) -> Problem | None:
    if scene.position > 0 or scene.expected != {"["}:
        return None
    example = f"[ {scene.source.text.strip()} ]" if scene.word() in COMMANDS else "[ ECHO 42 ]"
    return _write(problem, "a program stands between brackets", example)


def _wrong_conditional(scene: Scene, problem: Problem) -> Problem | None:
    if scene.word() not in ("if", "IF"):
        return None
    if "if" in scene.expected:
        corrected = f"(if {scene.text(1, scene.end_of_operands(1))})"
        return _write(problem, "`IF` is the statement, `if` the expression", corrected)
    after_test = scene.after_operand(1)
    has_blocks = scene.word(after_test) == "[" and scene.word(after_test + 2) != ":"
    if "IF" in scene.expected and has_blocks:
        corrected = f"IF {scene.text(1, after_test)} […] […]"
        return _write(problem, "`if` is the expression, `IF` the statement", corrected)
    corrected = f"(if {scene.text(1, scene.end_of_operands(1))})"
    if "IF" in scene.expected:
        why = "`[ ]` hold commands; the expression `if` takes parentheses instead"
        return _write(problem, why, corrected)
    if "NUM" in scene.expected:
        return _write(problem, "the expression is `if`, in parentheses", corrected)
    return None


def _misspelt_keyword(scene: Scene, problem: Problem) -> Problem | None:
    # In `FUN rec f int …`, the parser takes `rec` for the name and stops at `f`.
    if scene.word(-2) in ("FUN", "PROC") and scene.word(-1).upper() == "REC" != scene.word(-1):
        return _write(problem, "keywords have one spelling", f"{scene.word(-2)} REC")
    words = sorted(word for word in scene.expected if word in (*KEYWORDS, "vec"))
    word = {"integer": "int", "print": "ECHO"}.get(scene.word().lower(), scene.word())
    if not word.isalpha() or (word in KEYWORDS and "IDENT" in scene.expected):
        return None
    keyword = word if word in words else near_miss(word, words)
    return _write(problem, "keywords have one spelling", keyword) if keyword else None


def _infix(scene: Scene, problem: Problem) -> Problem | None:
    sign = scene.word()
    if sign not in _INFIX or scene.expects_type or (left := scene.before_operand()) is None:
        return None
    if sign == "=" and not scene.in_parentheses and scene.command() not in _TAKE_EXPRESSION:
        return None
    start = 2 if scene.word(1) in ("=", "&", "|") else 1
    if not (scene.starts_operand(start) and scene.word(left) not in (*OPERATORS, "nth")):
        return None
    operands = [scene.text(left, 0), scene.text(start, scene.after_operand(start))]
    strict_opposite = sign in "<>" and start == 2
    if (sign == ">") != strict_opposite:
        operands.reverse()
    corrected = f"({_INFIX[sign]} {' '.join(operands)})"
    corrected = f"(not {corrected})" if strict_opposite else corrected
    return _write(problem, "an operator is a name, and comes first", corrected)


def _operator_sign(scene: Scene, problem: Problem) -> Problem | None:
    sign = scene.word()
    if sign in ("+", "-", "/", "<", "=") and scene.word(-1) == "(":
        corrected = f"({_INFIX[sign]} {scene.text(1, scene.end_of_operands(1))})"
        return _write(problem, "an operator is a name", corrected)
    if sign == "-" and scene.starts_operand(1):
        operand = scene.text(1, scene.after_operand(1))
        corrected = f"-{operand}" if is_number(operand) else f"(sub 0 {operand})"
        return _write(problem, "`-` is only the sign of a number", corrected)
    return None


def _call_with_parentheses(scene: Scene, problem: Problem) -> Problem | None:
    opening = 0 if scene.word() == "(" else scene.opening
    if opening is None or scene.word() not in "(,)" or not scene.word():
        return None
    name = scene.word(opening - 1)
    if scene.word(opening) != "(" or not is_name(name) or not scene.touches(opening):
        return None
    if scene.word(opening - 2) == "(" or scene.word(opening + 2) == ":":
        return None
    inside = scene.text(opening + 1, scene.after_operand(opening) - 1).replace(",", " ")
    if scene.word(opening - 2) == "CALL":
        return _write(problem, "arguments follow the name, with spaces", f"CALL {name} {inside}")
    if scene.word(opening - 2) in {*COMMANDS, "REC"} - _TAKE_EXPRESSION:
        return None
    return _write(problem, "the function goes inside the parentheses", f"({name} {inside})")


def _lone_parentheses(scene: Scene, problem: Problem) -> Problem | None:
    opening = scene.opening
    if scene.word() != ")" or opening is None or scene.word(opening) != "(" or opening == -1:
        return None
    if scene.after_operand(opening + 1) != 0 or scene.word(opening + 1) in FORMS:
        return None
    inside = scene.text(opening + 1, 0)
    if "->" in scene.expected:
        return _write(problem, "only a function or vector type has parentheses", inside)
    message = f"expected an argument after {quoted(inside)}, found `)`"
    problem = replace(problem, message=message, span=scene.span(opening).until(scene.span()))
    return _write(problem, "parentheses apply a function, they do not group", inside)


def _unclosed(scene: Scene, problem: Problem) -> Problem | None:
    if (opening := scene.opening) is None:
        return None
    bracket, word = scene.word(opening), scene.word()
    ends_command = word in (";", *COMMANDS) and bracket == "(" and ")" in scene.expected
    if not (word == "" or (word == "]" and bracket == "(") or ends_command):
        return None
    if bracket == "[":
        opening = scene.misaligned_block() or opening
    span = scene.span(opening)
    closing, found = CLOSING[bracket], quoted(word) if word else "the end of the text"
    after = scene.span(-1)
    needed = Note(Span(after.source, after.end, after.end), f"expected `{closing}` by here")
    hint = f"add the missing `{closing}`"
    if bracket == "(":
        hint += f": write {quoted(span.until(after).text + ')')}"
    message = f"this `{bracket}` is never closed: expected `{closing}`, found {found}"
    return Problem("syntax-error", "unclosed", message, span, hint=hint, notes=(needed,))


def _missing_semicolon(scene: Scene, problem: Problem) -> Problem | None:
    if scene.word() not in COMMANDS or ";" not in scene.expected:
        return None
    before = scene.span(-1)
    problem = replace(
        problem,
        message=f"expected `;` between two commands, found `{scene.word()}`",
        notes=(Note(Span(before.source, before.end, before.end), "`;` is missing here"),),
    )
    return _write(problem, "commands are separated by `;`", f"{before.text}; {scene.word()}")


def _missing_parentheses(scene: Scene, problem: Problem) -> Problem | None:
    if scene.word() in ("and", "or", "adr") and "NUM" in scene.expected:
        start = 0
    elif scene.starts_operand(0) and is_name(scene.word(-1)) and "NUM" not in scene.expected:
        start = -1
    else:
        return None
    if start and (scene.in_parentheses or not scene.expected & {";", "[", END}):
        return None
    if start and scene.word(-2) in ("VAR", "CONST", "FUN", "PROC", "REC"):
        return None
    corrected = f"({scene.text(start, scene.end_of_operands(start + 1))})"
    return _write(problem, "an application goes in parentheses", corrected)


def _reserved_word(scene: Scene, problem: Problem) -> Problem | None:
    names_something = scene.word(-1) in ("CONST", "VAR", "FUN", "PROC", "REC", ",")
    if scene.word() not in KEYWORDS or not (names_something or scene.word(1) == ":"):
        return None
    return replace(problem, hint=f"`{scene.word()}` is reserved and cannot be a name")


def _missing_command(scene: Scene, problem: Problem) -> Problem | None:
    if "ECHO" not in scene.expected:
        return None
    if scene.word() == ";":
        return replace(problem, hint="remove this `;`")
    if scene.word() == "]":
        return _write(problem, "a block cannot be empty", "[ECHO 0]")
    if not scene.starts_operand(0):
        return None
    first = 1 if scene.word() == "(" else 0
    name, text = scene.word(first), scene.text(first, scene.end_of_operands(first))
    if is_name(name) and re.search(rf"\bPROC\s+(REC\s+)?{name}\b", scene.source.text):
        return _write(problem, "only `CALL` runs a procedure", f"CALL {text}")
    if is_name(name) and scene.word(1) in ("=", ":"):
        start = 2 if scene.word(1) == "=" else 3
        value = scene.text(start, scene.end_of_operands(start))
        return _write(problem, "an assignment starts with `SET`", f"SET {name} {value}")
    text = text if scene.end_of_operands(first) == first + 1 else f"({text})"
    return _write(problem, "an expression alone is not a command", f"ECHO {text}")


def _shape(scene: Scene, problem: Problem) -> Problem | None:
    """Failing all else, recall the form of what is being written."""
    word = scene.word()
    if word in ("*", "->") and not scene.in_parentheses:
        return _write(problem, "a function type goes in parentheses", "(int * int -> int)")
    if word == "," and "NUM" in scene.expected:
        return replace(problem, hint="arguments are separated by spaces: remove this `,`")
    if word == ")" and not scene.in_parentheses and "NUM" not in scene.expected:
        return replace(problem, hint="no `(` is open here: remove this `)`")
    if scene.expected == {":"} or (scene.word(-1) in ("[", ",") and scene.expected >= _NAMES):
        return replace(problem, hint="parameters, one or more, are written `[x:int, y:bool]`")
    opening = scene.opening or 0
    head = scene.word(opening + 1) if scene.in_parentheses else scene.command()
    if head not in FORMS:
        return None
    hint = f"the form is `{FORMS[head]}`"
    if scene.in_parentheses and scene.word(opening + 2) in OPERATORS:
        hint += f", and each application has its own parentheses: `({scene.word(opening + 2)} …)`"
    return replace(problem, hint=hint)


_SLIPS: tuple[Callable[[Scene, Problem], Problem | None], ...] = (
    _comment,
    _unusual_name,
    _after_the_end,
    _no_brackets,
    _reserved_word,
    _missing_semicolon,
    _wrong_conditional,
    _misspelt_keyword,
    _infix,
    _operator_sign,
    _call_with_parentheses,
    _lone_parentheses,
    _unclosed,
    _missing_parentheses,
    _missing_command,
    _shape,
)

"""The usual mistakes in APS text. Each function detects one, and suggests a correction."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import takewhile

from denot.messages.hint import Edit, Hint, correction, with_first_that_helps
from denot.messages.problem import Note, Problem
from denot.messages.source import Span
from denot.messages.words import near_miss, quoted
from denot.syntax.expected import Vocabulary, in_ascii, plain_problem
from denot.syntax.grammar import END, Mismatch
from denot.syntax.hints.other_languages import what_aps_has
from denot.syntax.hints.surroundings import Surroundings
from denot.syntax.productions import UNRESERVED, Keywords
from denot.syntax.scopes import OPERATORS, PRIMITIVES
from denot.syntax.words import CLOSING, is_number, words

Hints = Iterator[Hint]

_NAMES = frozenset({"IDENT", *UNRESERVED})
_VOCABULARY: Vocabulary = {
    "an expression": _NAMES | {"NUM", "(", "["},
    "a type": frozenset({"int", "bool", "void", "("}),
    "a name": _NAMES,
}
_INFIX = {"+": "add", "-": "sub", "*": "mul", "/": "div", "<": "lt", ">": "lt", "=": "eq"}
_INFIX |= {"&": "and", "|": "or", "and": "and", "or": "or"}
_TAKE_EXPRESSION = {"ECHO", "RETURN", "IF", "WHILE"}


def explain(mismatch: Mismatch, keywords: Keywords) -> Problem:
    problem = plain_problem(mismatch, {"a command": frozenset(keywords.commands), **_VOCABULARY})
    if not problem.span:
        return problem
    if problem.kind == "character":
        return _respelt(mismatch, keywords, problem, in_ascii(problem.span))
    near = Surroundings(mismatch, keywords)
    helps = partial(_gets_past, mismatch, near.span())
    for guess in _GUESSES:
        if hints := list(guess(near)):
            reworded = _REWORDINGS[guess](near, problem) if guess in _REWORDINGS else problem
            if hinted := with_first_that_helps(reworded, hints, helps):
                return hinted
            problem = reworded
    return problem


def _respelt(mismatch: Mismatch, keywords: Keywords, problem: Problem, edit: Edit) -> Problem:
    """In `(2 × 3)`, the ASCII `*` would be an error too. So give the hint for that error."""
    source = edit.applied()
    if edit.text and mismatch.offset_in(source.text) == mismatch.offset:
        return replace(problem, hint=explain(replace(mismatch, source=source), keywords).hint)
    return problem


def _gets_past(mismatch: Mismatch, offending: Span, edit: Edit) -> bool:
    """Whether the parser then accepts the offending word, the new text and one more word."""
    source = edit.applied()
    if (offset := mismatch.offset_in(source.text)) is None:
        return True
    edit_end = edit.span.start + len(edit.text)
    following = next((word for word in words(source) if word.start >= edit_end), None)
    return following is not None and offset >= max(following.end, edit.moved(offending)[1])


def _removal(near: Surroundings, why: str) -> Hint:
    return Hint(f"{why} remove this `{near.word()}`".strip(), Edit(near.span(), " "))


def _open_comment(near: Surroundings) -> Hints:
    if near.word().startswith("(*"):
        if (product := re.match(r"\(\*([^][;]*)\)", near.word())) and "NUM" in near.expected:
            span = near.span()._replace(end=near.span().start + product.end())
            why = "`(*` starts a comment, and an operator is a name"
            yield correction(why, span, f"(mul {product[1].strip()})")
        yield Hint("end it with `*)`")


def _end_of_comment_expected(near: Surroundings, problem: Problem) -> Problem:
    message = "this comment is never closed: expected `*)`, found the end of the text"
    start = near.span()._replace(end=near.span().start + 2)
    return Problem("syntax-error", "unclosed", message, start)


def _comment(near: Surroundings) -> Hints:
    pattern = r"/\*+(.*?)(?:\*/|$)|(?://+|#+|--+|%+)(.*)"
    if (comment := re.match(pattern, near.rest_of_line())) and not near.is_remainder():
        span = near.span()._replace(end=near.span().start + comment.end())
        text = (comment[1] or comment[2] or "").strip()
        why = "a comment goes between `(*` and `*)`"
        yield correction(why, span, f"(* {text} *)")
        if not near.in_parentheses and comment[0].startswith(("//", "/*")):
            yield Hint(why)


def _unusual_name(near: Surroundings) -> Hints:
    if near.word() in ("_", "'"):
        whole = near.joined_word()
        first, *others = re.findall(r"[^\W_]+", whole.text) or ["x"]
        name = first + "".join(other[0].upper() + other[1:] for other in others)
        yield correction("a name has letters and digits only", whole, name)


def _after_the_end(near: Surroundings) -> Hints:
    if near.expected == {END} and near.word(-1) == "]":
        yield _removal(near, "nothing follows the final `]`, so")
        notes = (Note(near.span(-1), "the program ends here"),)
        yield Hint("remove all that follows, or move it before the final `]`", notes=notes)


def _no_brackets(near: Surroundings) -> Hints:
    if near.position == 0 and near.expected == {"["}:
        why, whole = "a program stands between brackets", near.rest_of_text()
        yield correction(why, whole, f"[ {whole.text} ]")
        if whole.text.count("[") < whole.text.count("]"):
            yield correction(why, near.span(), f"[ {near.word()}")
        yield Hint(f"{why}, as in `[ ECHO 42 ]`")


def _another_language(near: Surroundings) -> Hints:
    for word in dict.fromkeys(map(near.word, range(near.start_of_command(), 1))):
        is_keyword = word in near.reserved or (
            word == near.word() and word.upper() in near.expected
        )
        if not is_keyword and (instead := what_aps_has(word)) and not near.declares(word):
            yield Hint(instead)


def _reserved_word(near: Surroundings) -> Hints:
    names_something = near.word(-1) in ("CONST", "VAR", "FUN", "PROC", "REC", ",")
    if near.word() in near.reserved and (names_something or near.word(1) == ":"):
        yield Hint(f"`{near.word()}` is reserved and cannot be a name")


def _missing_semicolon(near: Surroundings) -> Hints:
    if near.word() in near.commands and ";" in near.expected:
        corrected = f"{near.word(-1)}; {near.word()}"
        yield correction("commands are separated by `;`", near.between(-1, 1), corrected)


def _semicolon_expected(near: Surroundings, problem: Problem) -> Problem:
    message = f"expected `;` between two commands, found `{near.word()}`"
    return replace(problem, message=message, notes=(Note(near.gap(), "`;` is missing here"),))


def _wrong_conditional(near: Surroundings) -> Hints:
    if near.word() not in ("if", "IF"):
        return
    end, after_test = near.end_of_operands(1), near.after_operand(1)
    corrected = f"(if {near.text(1, end)})"
    if "if" in near.expected:
        why = "`IF` is the statement, `if` the expression"
        yield correction(why, near.between(-1, end + 1), corrected)
        yield Hint(f"{why}: the form is `{near.usage['if']}`")
    elif "IF" in near.expected:
        why, test = "`if` is the expression, `IF` the statement", near.text(1, after_test)
        yield correction(why, near.between(0, after_test), f"IF {test}")
        why = "`[ ]` hold commands; the expression `if` takes parentheses instead"
        if (near.word(-1), near.word(end)) == ("[", "]"):
            yield correction(why, near.between(-1, end + 1), corrected)
        why = "an expression alone is not a command"
        yield correction(why, near.between(0, end), f"ECHO {corrected}")
    elif "NUM" in near.expected:
        yield correction("the expression is `if`, in parentheses", near.between(0, end), corrected)


def _misspelt_keyword(near: Surroundings) -> Hints:
    why = "keywords have one spelling"
    # In `FUN rec f int …`, the parser takes `rec` for the name and stops at `f`.
    if near.word(-2) in ("FUN", "PROC") and near.word(-1).upper() == "REC" != near.word(-1):
        yield correction(why, near.between(-2, 0), f"{near.word(-2)} REC")
    keywords = sorted(word for word in near.expected if word in (*near.reserved, "vec"))
    word = {"integer": "int", "print": "ECHO"}.get(near.word().lower(), near.word())
    is_spelt_right = word in near.reserved and "IDENT" in near.expected
    if word.isalpha() and not is_spelt_right and not near.declares(word):
        keyword = word if word in keywords else near_miss(word, keywords)
        if keyword:
            yield correction(why, near.span(), keyword)


def _infix(near: Surroundings) -> Hints:
    sign = near.word()
    if sign not in _INFIX or near.expects_type or (left := near.before_operand()) is None:
        return
    if sign == "=" and not near.in_parentheses and near.command() not in _TAKE_EXPRESSION:
        return
    start = 2 if near.word(1) in ("=", "&", "|") else 1
    if not near.starts_operand(start) or near.word(left) in (*OPERATORS, "nth"):
        return
    end = near.after_operand(start)
    operands = [near.text(left, 0), near.text(start, end)]
    strict_opposite = sign in "<>" and start == 2
    if (sign == ">") != strict_opposite:
        operands.reverse()
    corrected = f"({_INFIX[sign]} {' '.join(operands)})"
    corrected = f"(not {corrected})" if strict_opposite else corrected
    why = "an operator is a name, and comes first"
    is_grouped = (near.word(left - 1), near.word(end)) == ("(", ")")
    yield correction(why, near.between(left - is_grouped, end + is_grouped), corrected)
    if near.word(end) in _INFIX:
        yield Hint(f"{why}, as in `(add a (mul b c))`")


def _operator_sign(near: Surroundings) -> Hints:
    sign = near.word()
    if sign in ("+", "-", "/", "<", "=") and near.word(-1) == "(":
        end = near.end_of_operands(1)
        corrected = f"({_INFIX[sign]} {near.text(1, end)})"
        yield correction("an operator is a name", near.between(-1, end + 1), corrected)
        yield correction("an operator is a name", near.span(), _INFIX[sign])
    elif sign == "-" and near.starts_operand(1):
        operand = near.text(1, end := near.after_operand(1))
        corrected = f"-{operand}" if is_number(operand) else f"(sub 0 {operand})"
        yield correction("`-` is only the sign of a number", near.between(0, end), corrected)


def _call_with_parentheses(near: Surroundings) -> Hints:
    opening = 0 if near.word() == "(" else near.opening
    if opening is None or near.word() not in ("(", ",", ")"):
        return
    name, before = near.word(opening - 1), near.word(opening - 2)
    if near.word(opening) != "(" or not near.is_name(name) or not near.touches(opening):
        return
    if before == "(" or near.word(opening + 2) == ":":
        return
    end = near.after_operand(opening)
    inside = near.text(opening + 1, end - 1).replace(",", " ")
    if before == "CALL":
        why = "arguments follow the name, with spaces"
        yield correction(why, near.between(opening - 2, end), f"CALL {name} {inside}")
    elif before not in {*near.commands, "REC"} - _TAKE_EXPRESSION:
        why = "the function goes inside the parentheses"
        yield correction(why, near.between(opening - 1, end), f"({name} {inside})")
        yield Hint(f"{why}, as in `(f x (g y))`")


def _lone_parentheses(near: Surroundings) -> Hints:
    opening = near.opening
    if near.word() != ")" or not near.in_parentheses or opening is None or opening == -1:
        return
    if near.after_operand(opening + 1) == 0 and near.word(opening + 1) not in near.usage:
        why = "parentheses apply a function, they do not group"
        if "->" in near.expected:
            why = "only a function or vector type has parentheses"
        yield correction(why, near.between(opening, 1), near.text(opening + 1, 0))


def _argument_expected(near: Surroundings, problem: Problem) -> Problem:
    if "->" in near.expected or near.opening is None:
        return problem
    message = f"expected an argument after {quoted(near.text(near.opening + 1, 0))}, found `)`"
    return replace(problem, message=message, span=near.between(near.opening, 1))


def _unclosed(near: Surroundings) -> Hints:
    word = near.word()
    ends_command = word == "]" or (word in (";", *near.commands) and ")" in near.expected)
    if near.opening is not None and not word:
        closers = "".join(CLOSING[near.word(index)] for index in near.unclosed)
        yield Hint(f"add the missing {quoted(closers)}", Edit(near.gap(), closers))
    elif near.in_parentheses and ends_command:
        openings = list(takewhile(lambda index: near.word(index) == "(", near.unclosed))
        group = near.between(openings[-1], 0)
        corrected = group.text + ")" * len(openings)
        yield correction("add the missing `)`", group, corrected)
        yield correction("add the missing `)` and `;`", group, corrected + ";")


def _closing_expected(near: Surroundings, problem: Problem) -> Problem:
    opening = near.unclosed[0]
    if (bracket := near.word(opening)) == "[":
        opening = near.misaligned_block() or opening
    closing, found = CLOSING[bracket], quoted(near.word()) if near.word() else "the end of the text"
    message = f"this `{bracket}` is never closed: expected `{closing}`, found {found}"
    needed = Note(near.gap(), f"expected `{closing}` by here")
    return Problem("syntax-error", "unclosed", message, near.span(opening), notes=(needed,))


def _missing_parentheses(near: Surroundings) -> Hints:
    if near.word() in ("and", "or", "adr") and "NUM" in near.expected:
        start = 0
    elif near.starts_operand(0) and near.is_name(near.word(-1)) and "NUM" not in near.expected:
        start = -1
        if near.in_parentheses or not near.expected & {";", "[", END}:
            return
        if near.word(-2) in ("VAR", "CONST", "FUN", "PROC", "REC") or near.is_plain(near.word(-1)):
            return
    else:
        return
    span = near.between(start, near.end_of_operands(start + 1))
    yield correction("an application goes in parentheses", span, f"({span.text})")


def _missing_command(near: Surroundings) -> Hints:
    if "ECHO" not in near.expected:
        return
    if near.word() == ";":
        yield _removal(near, "")
    elif (near.word(-1), near.word()) == ("[", "]"):
        yield correction("a block cannot be empty", near.between(-1, 1), "[ECHO 0]")
    elif near.starts_operand(0):
        yield from _command_meant(near)


def _command_meant(near: Surroundings) -> Hints:
    """A command starts with an operand. Guess the missing keyword from how its name is declared."""
    first = 1 if near.word() == "(" else 0
    name, end = near.word(first), near.end_of_operands(first)
    whole, text = near.between(0, end + first), near.text(first, end)
    if near.declares(name, "PROC"):
        yield correction("only `CALL` runs a procedure", whole, f"CALL {text}")
    elif (
        not first
        and near.is_name(name)
        and (near.word(1) in ("=", ":") or near.declares(name, "VAR"))
    ):
        start = {"=": 2, ":": 3}.get(near.word(1), 1)
        end = near.end_of_operands(start)
        corrected = f"SET {name} {near.text(start, end)}"
        yield correction("an assignment starts with `SET`", near.between(0, end), corrected)
    if first or not near.is_name(name) or name in PRIMITIVES or near.declares(name):
        is_alone = end == near.after_operand(first)
        if is_alone or not (is_number(name) or near.is_plain(name)):
            corrected = f"ECHO {text}" if is_alone else f"ECHO ({text})"
            yield correction("an expression alone is not a command", whole, corrected)
    yield Hint(f"a command starts with one of {', '.join(near.commands)}")


def _shape(near: Surroundings) -> Hints:
    """The last resort: remind the user of the syntax of the construct that they are writing."""
    word = near.word()
    if word in ("*", "->") and not near.in_parentheses:
        yield Hint("a function type goes in parentheses, as in `(int * int -> int)`")
    if word == "," and "NUM" in near.expected:
        yield _removal(near, "arguments are separated by spaces:")
    if word == ";" and "," in near.expected and near.word(2) == ":":
        yield Hint("parameters are separated by commas: write `,`", Edit(near.span(), ","))
    if word == ")" and not near.in_parentheses and "NUM" not in near.expected:
        yield _removal(near, "no `(` is open here:")
    if near.expected == {":"} or (near.word(-1) in ("[", ",") and near.expected >= _NAMES):
        yield Hint("parameters, one or more, are written `[x:int, y:bool]`")
    opening = near.opening or 0
    head = near.word(opening + 1) if near.in_parentheses else near.command()
    if head and head in near.usage:
        hint, inner = f"the form is `{near.usage[head]}`", near.word(opening + 2)
        if near.in_parentheses and inner in OPERATORS:
            hint += f", and each application has its own parentheses: `({inner} …)`"
        yield Hint(hint)


Guess = Callable[[Surroundings], Hints]
_GUESSES: tuple[Guess, ...] = (
    _open_comment,
    _comment,
    _unusual_name,
    _after_the_end,
    _no_brackets,
    _another_language,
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
# These guesses also reword the error message, even when their correction is not offered.
_REWORDINGS: dict[Guess, Callable[[Surroundings, Problem], Problem]] = {
    _open_comment: _end_of_comment_expected,
    _missing_semicolon: _semicolon_expected,
    _lone_parentheses: _argument_expected,
    _unclosed: _closing_expected,
}

"""Every mechanical edit of the source of formulary.py, with the rules that its line implements."""

import ast
from copy import copy
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from itertools import pairwise
from pathlib import Path
from textwrap import indent

from tests.oracle import formulary

SOURCE = Path(formulary.__file__).read_bytes()
LINES = SOURCE.splitlines(keepends=True)
STAGE_OF = {"π": "run", "Evaluation": "run", "Γ0": "check", "common": "check", "Typing": "check"}
# A variable is only ever taken for another of its own sort.
SORTS = [
    "e e1 e2 e3 size vector index value function body argument",
    "block block1 block2",
    "t t1 t2 tp s found both result",
    "ts ts1 ts2 heads tails stay",
    "n n1 n2 a i",
    "place inner",
    "x p",
    "v closure",
]
OTHER_VALUES = {"ρ": ["{}"], "Γ": ["Γ0"], "ANY": ["'int'"], "t": ["ANY"], "tp": ["ANY"]}
OTHER_WORDS = {
    "int": ["'bool'", "ANY"],
    "bool": ["'int'", "ANY"],
    "void": ["'int'", "ANY"],
    "true": ["'false'"],
}
OTHER_OPERATORS = {
    ast.Add: [ast.Sub, ast.Mult],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.FloorDiv: [ast.Mod, ast.Mult],
    ast.BitOr: [ast.BitAnd],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
    ast.NotEq: [ast.Eq],
    ast.Lt: [ast.LtE, ast.Gt, ast.NotEq],
    ast.LtE: [ast.Lt],
    ast.Gt: [ast.GtE, ast.NotEq],
}
PREMISES = {"expression", "integer", "block", "statement", "enter", "argument", "place"}


@dataclass(frozen=True)
class Edit:
    """The bytes of the source from `start` to `end` become `new`."""

    id: str
    stage: str
    rules: frozenset[str]
    kind: str
    line: int
    start: int
    end: int
    new: str

    def __str__(self):
        old = " ".join(SOURCE[self.start : self.end].decode().split())
        return f"line {self.line}, {self.kind}: `{old}` becomes `{' '.join(self.new.split())}`"


def edited(edits):
    source = SOURCE
    for edit in sorted(edits, key=lambda edit: -edit.start):
        source = source[: edit.start] + edit.new.encode() + source[edit.end :]
    return source


@cache
def all_edits():
    """By id. An id depends on the text of the edit, so it survives a change to other lines."""
    found, rules = {}, _rules_by_line()
    for top in ast.parse(SOURCE).body:
        name = top.targets[0] if isinstance(top, ast.Assign) else top
        stage = STAGE_OF.get(getattr(name, "id", None) or getattr(name, "name", None))
        for node, names in _nodes(top, set()) if stage else ():
            if not rules[node.lineno]:
                continue
            for kind, last, new in _changes(node, names, stage):
                start = _offset(node.lineno, node.col_offset)
                end = _offset(last.end_lineno, last.end_col_offset)
                if isinstance(node, ast.stmt):
                    new = indent(new, " " * node.col_offset).lstrip()
                text = f"{LINES[node.lineno - 1].strip()} {node.col_offset} {kind} {new}"
                id = sha256(f"{stage} {sorted(rules[node.lineno])} {text}".encode()).hexdigest()[:8]
                found[id] = Edit(id, stage, rules[node.lineno], kind, node.lineno, start, end, new)
    return found


def _rules_by_line():
    rules, open_comments = {}, []
    for number, line in enumerate(map(bytes.decode, LINES), 1):
        depth, words = len(line) - len(line.lstrip()), line.split()
        while words and open_comments and open_comments[-1][0] > depth:
            open_comments.pop()
        if words[:2] == ["#", "Rules:"]:
            open_comments.append((depth, frozenset(() if words[2] == "none" else words[2:])))
        rules[number] = open_comments[-1][1] if open_comments else frozenset()
    return rules


def _offset(line, column):
    return sum(map(len, LINES[: line - 1])) + column


def _nodes(node, names):
    """Each statement and expression, with the variables of the case or function around it."""
    if isinstance(node, ast.match_case | ast.FunctionDef | ast.Lambda):
        inside = list(ast.walk(node))
        names = {n.id for n in inside if isinstance(n, ast.Name)}
        names |= {n.name for n in inside if isinstance(n, ast.MatchAs)}
    if isinstance(node, ast.stmt | ast.expr) and not isinstance(getattr(node, "ctx", 0), ast.Store):
        yield node, names
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.pattern | ast.JoinedStr):
            _note_role(node, child)
            yield from _nodes(child, names)


def _note_role(parent, child):
    is_needed = _is_call_of(parent, {"need"}) and child is parent.args[0]
    tests = [getattr(parent, "test", 0), getattr(parent, "guard", 0), *getattr(parent, "ifs", ())]
    child.is_test = is_needed or any(child is test for test in tests)
    child.is_loop_test = isinstance(parent, ast.While)
    is_zipped = _is_call_of(parent, {"zip"}) and child is not parent.func
    child.is_sequence = is_zipped or isinstance(parent, ast.Starred)
    child.is_sequence |= child is getattr(parent, "iter", None)
    body = getattr(parent, "body", None)
    pairs = pairwise(body) if isinstance(body, list) else ()
    child.following = next((second for first, second in pairs if first is child), None)


def _is_call_of(node, names):
    function = getattr(node, "func", None)
    return (getattr(function, "id", None) or getattr(function, "attr", None)) in names


def _with(node, **fields):
    other = copy(node)
    vars(other).update(fields)
    return other


def _text(node):
    return (
        ast.unparse(node) if isinstance(node, ast.stmt | ast.Starred) else f"({ast.unparse(node)})"
    )


def _changes(node, names, stage):
    """Each is its kind, the last node that it replaces, and the new text."""
    if isinstance(node, ast.stmt):
        yield from _statement_changes(node)
    elif not isinstance(node, ast.Starred | ast.Slice):
        for kind, new in (*_role_changes(node, stage), *_expression_changes(node, names)):
            yield kind, node, f"({new})" if isinstance(new, str) else _text(new)


def _statement_changes(node):
    simple = ast.Expr | ast.Assign | ast.AugAssign
    if isinstance(node, simple | ast.If | ast.While | ast.Return):
        yield "drop a line", node, "pass"
    if isinstance(node, ast.Return) and isinstance(node.value, ast.Call):
        yield "drop a result", node, _text(node.value) + "\nreturn None"
    if isinstance(node, simple):
        yield "repeat a line", node, f"{_text(node)}\n{_text(node)}"
        if isinstance(node.following, simple):
            yield "swap two lines", node.following, f"{_text(node.following)}\n{_text(node)}"
    if isinstance(node, ast.While):
        yield "change a loop", node, _text(ast.If(node.test, node.body, []))
        yield "change a loop", node, "\n".join(map(_text, [*node.body, node]))


def _role_changes(node, stage):
    text = _text(node)
    if node.is_test:
        yield "negate a test", f"not {text}"
        for constant in () if node.is_loop_test else (True, False):
            yield "fix a test", f"({text}, {constant})[1]"
    if node.is_sequence:
        for part in ("[::-1]", "[1:]", "[:-1]", "[:1]", "[:2]"):
            yield "change a sequence", f"list({text}){part}"
    # σ and ω change in place here. An evaluator that passes them on can use the older one.
    if stage == "run" and _is_call_of(node, PREMISES):
        yield "use the old store", f"forgetting(self.σ, self.σ.copy(), {text})"
        yield "use the old output", f"forgetting(self.ω, self.ω.copy(), {text})"


def _expression_changes(node, names):
    match node:
        case ast.Name(name):
            sort = next((sort.split() for sort in SORTS if name in sort.split()), ())
            for other in [x for x in sort if x in names and x != name] + OTHER_VALUES.get(name, []):
                yield "use the wrong variable", other
        case ast.Constant(bool()):
            yield "change a constant", str(not node.value)
        case ast.Constant(int(n)):
            yield from (("change a constant", str(other)) for other in (n - 1, n + 1))
        case ast.Constant(str(word)):
            yield from (("change a constant", other) for other in OTHER_WORDS.get(word, ()))
        case ast.BinOp(left, operator, right):
            yield "swap two operands", _with(node, left=right, right=left)
            yield from (("drop an operand", side) for side in (left, right))
            for other in OTHER_OPERATORS.get(type(operator), ()):
                yield "change an operator", _with(node, op=other())
        case ast.BoolOp(operator, values):
            yield "swap two operands", _with(node, values=values[::-1])
            yield from (("drop an operand", side) for side in values)
            yield "change an operator", _with(node, op=OTHER_OPERATORS[type(operator)][0]())
            both = ", ".join(map(_text, values))
            yield (
                "change an operator",
                f"{'min' if isinstance(operator, ast.And) else 'max'}({both})",
            )
        case ast.Compare(_, operators):
            for n, operator in enumerate(operators):
                for other in OTHER_OPERATORS.get(type(operator), ()):
                    ops = [*operators[:n], other(), *operators[n + 1 :]]
                    yield "change an operator", _with(node, ops=ops)
        case ast.IfExp(_, yes, no):
            yield from (("drop a branch", side) for side in (yes, no))
        case ast.Call() if _is_call_of(node, {"any", "all"}):
            other = ast.Name("all" if node.func.id == "any" else "any")
            yield "change an operator", _with(node, func=other)
        case ast.Call(_, [_, _, t]) if _is_call_of(node, {"expect"}):
            yield "drop a premise", t
    is_number = _is_call_of(node, {"integer", "allocate", "len", "cell"})
    if is_number or ast.unparse(node) in ("v[2]", "vector[2]", "vector[1]", "n"):
        yield from (("off by one", f"{_text(node)} {sign} 1") for sign in "+-")

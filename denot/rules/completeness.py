"""What a language needs before it can be used, and the message for each thing that it lacks."""

from dataclasses import is_dataclass

from lark import GrammarError

from denot.kernel.blame import extension_error
from denot.kernel.form import Form
from denot.kernel.ladder import LEVELS
from denot.kernel.language import Language, Layer
from denot.kernel.rule_text import Unreadable
from denot.messages.words import listed
from denot.semantics.domains import Summand
from denot.syntax import tree
from denot.syntax.parser import parser_of
from denot.syntax.productions import CATEGORIES

_BASES = (tree.Expr, tree.Statement, tree.Definition, tree.Type, tree.Place)
_NOTATION = (
    "judgements look like `gamma |- e : t` and `rho |- b ~> epsilon`. The variables are e for an "
    "expression, b a block, x a name, n an integer, v a value, c a value or ε, t a type, and k the "
    "type of a block"
)
_FIELDS = "tree.Expr, tree.Block, tree.Type, tree.Place, tree.Identifier, tree.Parameter or int"


def check(language: Language) -> None:
    """Raise an ExtensionError if the language is incomplete. Only its rules are optional."""
    for layer in language.extensions:
        for form in layer.forms:
            if fault := _fault_in(form) or _part_missing(form, language):
                needle = f"class {form.node.__name__}"
                raise extension_error(f"{form.node.__name__}: {fault}", layer, needle)
        for kind in layer.summands:
            if not (issubclass(kind, Summand) and is_dataclass(kind) and "__init__" in vars(kind)):
                message = "a summand has the base class `Summand`, and `@dataclass(frozen=True)`"
                raise extension_error(
                    f"{kind.__name__}: {message}", layer, f"class {kind.__name__}"
                )
    if language.extensions:
        _check_whole(language, language.extensions[-1])


def _fault_in(form: Form) -> str | None:
    fields: tuple[str, ...] = form.node.__match_args__
    holes = [hole.field for hole in form.holes]
    if not issubclass(form.node, _BASES):
        return f"its base class must be {listed([f'tree.{base.__name__}' for base in _BASES])}"
    if form.since not in (None, *LEVELS):
        return f"`since` must be one of {', '.join(LEVELS)}"
    binders = [name for names in form.binds.values() for name in names]
    if unknown := [name for name in (*holes, *form.binds, *binders) if name not in fields]:
        return f"its form names `{unknown[0]}`, but the class has no such field"
    if absent := [name for name in fields if holes.count(name) + (name in form.fixed) != 1]:
        return f"its form must have the hole `{{{absent[0]}}}`, once"
    for hole in form.holes:
        if not hole.symbol and form.category(hole) not in CATEGORIES:
            how = "a tuple[…, ...] of " * (hole.separator is not None)
            return f"the field `{hole.field}` must be {how}{_FIELDS}"
        is_defined = issubclass(form.node, tree.Definition) and hole.field == "name"
        binds = form.category(hole) in (tree.Identifier, tree.Parameter) and not is_defined
        if binds and hole.field not in binders:
            example = f'binds={{"body": "{hole.field}"}}'
            return (
                f"say where the name `{hole.field}` is known, as in {example}. "
                "For a name that is only used, the field is a tree.Name or a tree.Place"
            )
    return None


def _part_missing(form: Form, language: Language) -> str | None:
    tables = {"typing": language.typing, "equations": language.equations}
    for argument, table in tables.items():
        if not issubclass(form.node, tree.Type) and not callable(table.get(form.node)):
            what = "typing function" if argument == "typing" else "equation"
            return f"it has no {what}: add `{argument}={{{form.node.__name__}: …}}` to `extended`"
    return None


def _check_whole(language: Language, last: Layer) -> None:
    from denot.rules.books import evaluation_rules, typing_rules

    nodes = {form.node for form in language.forms}
    for key in (*language.typing, *language.equations):
        if isinstance(key, type) and key not in nodes:
            message = f"{key.__name__} is not in the language: write `extended({key.__name__}, …)`"
            raise extension_error(message, last)
    try:
        parser_of(language.forms).grammar.lark  # noqa: B018
    except GrammarError:
        message = "two constructs are written too much alike: give each a keyword of its own"
        raise extension_error(message, last) from None
    try:
        typing_rules(language), evaluation_rules("static", language)
    except Unreadable as error:
        raise extension_error(str(error), last, error.text, _NOTATION) from None

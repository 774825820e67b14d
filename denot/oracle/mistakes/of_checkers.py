"""The mistakes of type checkers: each is some operators at some sites."""

from dataclasses import replace
from functools import partial

from denot.oracle.mistakes import sites, typing
from denot.oracle.mistakes.mistake import Mistake, RuleSite
from denot.oracle.mistakes.sites import EVERY, defined

_Mistake = partial(Mistake, stage="check")
_CALL = RuleSite("any-proc-arguments", "`CALL`", "CALL", "e₁ …")
_APPLIED_AT_ONCE = RuleSite(
    "on-abstraction-arguments", "an abstraction that is applied", "APP", "e₁ …"
)
_BLOCK_FUNCTIONS = defined("fun-block fun-block-rec", "-body")
_PROGRAM = RuleSite("program-block", "the main program", "PROG", "cs")
# A body that saw no names would not even see its parameters.
_SEEING_NAMES = [
    site
    for site in (sites.TYPED_ECHO, *sites.TYPED_BRANCHES, *sites.TYPED_EXPRESSIONS)
    if not site.role.endswith("-body")
]

MISTAKES = (
    _Mistake(
        "shadowed-type-visible",
        "a hidden name still lends its type",
        "A binding that is hidden can still give a name its type. In Γ[x : t], x has the type t "
        "alone.",
        "A lookup that goes on into older bindings when the type does not fit, as Prolog's "
        "`member` does. It must stop at the first binding of the name.",
        typing.backtracking.at(*[replace(site, rule="ID", about="Γ(x)") for site in sites.BINDERS]),
    ),
    _Mistake(
        "outer-type-wins",
        "the outer name's type wins",
        "A name keeps its older type when it is bound again. In Γ[x : t], x has the type t.",
        "A list that is appended to, but searched from its head.",
        typing.older_type.at(*sites.BINDERS),
    ),
    _Mistake(
        "first-parameter-type-wins",
        "of two equal names in a heading the first wins",
        "When a heading binds one name twice, the first gives the type. The rule adds the "
        "parameters from left to right, then the function's own name.",
        "The order in which those names join Γ: the last must be found first.",
        typing.earlier_parameter_type.at(*defined(EVERY)),
        is_corner=True,
    ),
    _Mistake(
        "type-scope-leak",
        "a name is still typed outside its scope",
        "A name can be used after its block or its function has ended. The rule gives back Γ "
        "without it.",
        "A rule that gives back the extended context, or a table of names that only grows.",
        typing.context_leak.at(*sites.TYPED_BLOCKS, *defined("fun fun-rec proc proc-rec")),
    ),
    _Mistake(
        "definition-typed-with-itself",
        "a definition without `REC` sees itself",
        "A definition without `REC` can use its own name. The rule types it in the Γ from before.",
        "A context that is extended with the name before the body is typed.",
        typing.typed_with_itself.at(
            RuleSite("const", "`CONST`", "CONST", "e"), *defined("fun proc")
        ),
    ),
    _Mistake(
        "empty-context",
        "a premise is typed in an empty context",
        "Names that are in scope are refused in one place. The rule types that premise in Γ.",
        "`[]` or the initial context, given where the current one is meant.",
        typing.empty_context.at(*_SEEING_NAMES, *sites.TYPED_BLOCKS),
    ),
    _Mistake(
        "unbound-name-accepted",
        "a name that is not defined is accepted",
        "A name that nothing defines is accepted, with whatever type is wanted. The rule needs it "
        "in Γ.",
        "A context that is a free variable, in whole or in part, or a lookup that succeeds on the "
        "empty context.",
        typing.unbound_accepted.at(
            RuleSite("program-block", "the whole program", "ID", "Γ(x)"),
            *defined("abstraction fun fun-rec proc proc-rec", "-body", "the body of {}"),
        ),
    ),
    _Mistake(
        "names-unchecked",
        "every name takes any type",
        "A name is accepted with whatever type is wanted, whether it is defined or not. The rule "
        "gives it the one type that Γ has for it.",
        "An initial context whose tail is a free variable, as `member` or `subset` leave it, or "
        "names printed so that Prolog reads them as variables.",
        typing.open_context.at(RuleSite("program-block", "the whole program", "ID", "Γ(x)")),
    ),
    _Mistake(
        "upper-case-name-unchecked",
        "a name in upper case takes any type",
        "A name that starts in upper case is accepted with a type that it does not have, or when "
        "it is not defined.",
        "Names printed without quotes in the term for Prolog, which reads `B` as a variable.",
        typing.any_name.at(RuleSite("upper-case-name", "a name in upper case", "ID", "Γ(x)")),
        is_corner=True,
    ),
    _Mistake(
        "every-expression-accepted",
        "every expression is accepted",
        "Your checker accepts any expression with any type, so its other rules for expressions "
        "make no difference.",
        "A clause for expressions whose head holds only variables and that has no body. A full "
        "stop written in place of a comma or of `:-` makes one.",
        typing.any_expression.at(RuleSite("expression", "every expression", "ID")),
    ),
    _Mistake(
        "echo-any-type",
        "`ECHO` takes any type",
        "Your checker accepts `ECHO true`. The rule needs an int.",
        "`_` or a free variable where the rule for `ECHO` should have `int`.",
        typing.any_type.at(sites.TYPED_ECHO) + typing.skipped.at(sites.TYPED_ECHO),
        case_of=("type-unchecked", "premise-skipped"),
    ),
    _Mistake(
        "if-branches-unchecked",
        "the branches of `if` may differ in type",
        "Your checker lets the branches of `if` differ in type. The rule has one t for both.",
        "Two type variables in the rule for `if`, or a result that is computed and never compared.",
        typing.any_type.at(*sites.TYPED_BRANCHES) + typing.skipped.at(*sites.TYPED_BRANCHES),
        case_of=("type-unchecked", "premise-skipped"),
    ),
    _Mistake(
        "type-unchecked",
        "a type is not checked",
        "An expression of the wrong type is accepted. The rule says which type it must have.",
        "`_` or a free variable in that premise, or a type that is found and never compared.",
        typing.any_type.at(*sites.TYPED_EXPRESSIONS),
    ),
    _Mistake(
        "premise-skipped",
        "a part of the program is not checked",
        "Anything is accepted in one place, whatever its type and its names. The rule has a "
        "premise for it.",
        "A premise that is missing from that rule, or a clause that matches before it.",
        typing.skipped.at(*sites.TYPED_EXPRESSIONS, *sites.TYPED_COMMANDS),
    ),
    _Mistake(
        "abstraction-parameters-unchecked",
        "an abstraction's parameter types are not checked",
        "An abstraction is accepted whatever parameters are expected of it. The rule puts their "
        "types in its type.",
        "`_` or a free variable for the parameters, in the type that this rule concludes.",
        typing.parameter_types_lost.at(RuleSite("abstraction", "an abstraction", "ABS")),
    ),
    _Mistake(
        "abstraction-arity-unchecked",
        "an abstraction takes any number of arguments",
        "An abstraction that is applied at once takes too many arguments. The rule has one for "
        "each parameter.",
        "A rule for an applied abstraction that never compares the two lists.",
        typing.extra_arguments.at(_APPLIED_AT_ONCE),
        part_of=("arity-unchecked", "abstraction-parameters-unchecked"),
    ),
    _Mistake(
        "arity-unchecked",
        "the number of arguments is not checked",
        "Your checker accepts too many or too few arguments. The rule has one for each parameter.",
        "A walk over two lists that succeeds as soon as one of them is empty.",
        typing.extra_arguments.at(*sites.TYPED_CALLS)
        + typing.missing_arguments.at(*sites.TYPED_CALLS),
    ),
    _Mistake(
        "function-shape-refused",
        "only some shapes of function can be applied",
        "An application is refused for the shape of its function. The rule applies any "
        "expression that has a function type.",
        "One rule for each shape of function: a single one that types the expression serves all.",
        typing.refused.at(
            RuleSite("on-if-arguments", "an `if`", "APP", "e"),
            RuleSite("on-abstraction-arguments", "an abstraction", "APP", "e"),
            RuleSite("on-application-arguments", "an application", "APP", "e"),
        ),
    ),
    _Mistake(
        "set-on-constant",
        "`SET` is accepted on a constant",
        "Your checker accepts `SET` on a name that is no variable. From APS1a, the name must have "
        "a `ref` type.",
        "The rule for `SET`: it may type its left side as an ordinary expression, where it must "
        "find `(ref t)` in Γ. For that, `VAR` must put a `ref` there.",
        typing.as_variable.at(
            RuleSite("set-constant", "constants", "LVAR", "Γ(x)"),
            RuleSite("set-parameter", "plain parameters", "LVAR", "Γ(x)"),
        ),
        rule="SET",
    ),
    _Mistake(
        "adr-optional",
        "a `var` parameter takes a bare variable",
        "Your checker accepts a bare variable for a `var` parameter. Only `(adr x)` has a `ref` "
        "type.",
        "A rule for names that can give `(ref t)` itself: rule IDR gives `t`.",
        typing.adr_implied.at(_CALL),
    ),
    _Mistake(
        "adr-on-constant",
        "`adr` is accepted on a constant",
        "Your checker accepts `(adr x)` when x is no variable. The rule needs a `ref` in Γ.",
        "The rule for `adr`: it may type x as an ordinary expression.",
        typing.as_variable.at(RuleSite("address", "`adr`", "REF", "p is")),
    ),
    _Mistake(
        "ref-ignored",
        "`(ref t)` is taken for `t` in a call",
        "A `var` parameter takes any expression, or a plain one takes `(adr x)`. The rules give "
        "`var x:t` and `(adr x)` the type `(ref t)`.",
        "The types given to a `var` parameter and to `(adr x)`: either may be the plain `t`.",
        typing.adr_ignored.at(_CALL),
        part_of=("set-on-constant",),
    ),
    _Mistake(
        "missing-return-accepted",
        "a function need not return",
        "Your checker accepts a function whose block need not return. The rule needs the type t.",
        "Where a block gets its type: commands that never return are `void`, and those that only "
        "may are `t + void`. Neither is `t`.",
        typing.never_for_always.at(*_BLOCK_FUNCTIONS)
        + typing.sometimes_for_always.at(*_BLOCK_FUNCTIONS),
    ),
    _Mistake(
        "stray-return-accepted",
        "`RETURN` is accepted outside a function",
        "Your checker accepts `RETURN` outside a function. The rule needs the type `void`.",
        "`_` or a free variable where that rule should ask for `void`.",
        typing.return_ignored.at(_PROGRAM, *defined("proc proc-rec", "-body")),
    ),
)

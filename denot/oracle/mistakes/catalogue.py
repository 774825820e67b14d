"""Every known mistake. They apply in this order, so a later variant wraps an earlier one."""

from denot.oracle.mistakes import checking, order, primitives, scope, sharing
from denot.oracle.mistakes.mistake import Mistake
from denot.semantics.dynamic import dynamic_binding

MISTAKES = (
    Mistake(
        "place-before-value",
        "SET",
        "Your `SET` finds the place, then computes the value. Rule SET takes the value first.",
        "The case for `SET`: evaluate the right side, and give its store to the place.",
        order.place_before_value,
    ),
    Mistake(
        "dynamic-binding",
        "APP",
        "A function's body runs in its caller's environment. Rule APP says it runs in the "
        "closure's.",
        "The case for application: the environment to extend is the one kept in the closure.",
        dynamic_binding,
    ),
    Mistake(
        "dynamic-procedures",
        "CALL",
        "A procedure's body runs in its caller's environment. Rule CALL says it runs in the "
        "closure's.",
        "The case for `CALL`: a variable named like the caller's environment may hide the "
        "closure's.",
        scope.dynamic_procedures,
    ),
    Mistake(
        "outer-name-wins",
        "ID",
        "An older binding hides a newer one, or a parameter. In ρ[x = v], x is v.",
        "A list that is appended to but searched from its head, or an insertion that keeps the "
        "old entry.",
        scope.outer_name_wins,
    ),
    Mistake(
        "fun-is-recursive",
        "FUN",
        "A `FUN` without `REC` sees itself. Rule FUN closes over the environment from before it.",
        "A closure built after its name is bound, or one case that handles both `FUN` and `FUN "
        "REC`.",
        scope.fun_is_recursive,
    ),
    Mistake(
        "unshadowable-primitives",
        "ID",
        "`add` stays the primitive after the program binds that name. The primitives are "
        "ordinary names.",
        "A match on the name of the function before the environment is searched, or a keyword "
        "in the lexer.",
        scope.unshadowable_primitives,
        strict=True,
    ),
    Mistake(
        "primitives-not-values",
        "APPPRIM",
        "A primitive fails when it is passed, returned or chosen by `if`. It is a value like "
        "any function.",
        "An initial environment that is empty: bind each primitive's name to a value.",
        scope.primitives_not_values,
        strict=True,
    ),
    Mistake(
        "strict-and-or",
        "AND0",
        "Your `and` and `or` evaluate both sides. Rules AND0 and OR1 say they must not.",
        "`and` and `or` treated as primitives, whose arguments are all evaluated first.",
        order.strict_and_or,
    ),
    Mistake(
        "strict-if",
        "IF1",
        "Your `if` evaluates both branches. Rules IF1 and IF0 evaluate one.",
        "Both branches bound to local names before the condition is looked at.",
        order.strict_if,
    ),
    Mistake(
        "floor-division",
        "PRIM2",
        "Your `div` rounds down. We round toward zero: `(div -7 2)` is -3.",
        "The host's division: Python's `//`, or Haskell's `div` where `quot` is meant.",
        primitives.floor_division,
        strict=True,
    ),
    Mistake(
        "right-to-left-arguments",
        "APP",
        "The last argument is evaluated first. Rule APP goes from left to right.",
        "`List.fold_right`, or a `::` or a tuple whose parts OCaml evaluates from the right.",
        order.right_to_left,
    ),
    Mistake(
        "argument-effects-lost",
        "APP",
        "What an argument echoes or sets is dropped. Each premise passes its σ and ω to the next.",
        "A `map` over the arguments, which gives each the same store, where a fold is needed.",
        order.argument_effects_lost,
    ),
    Mistake(
        "reversed-output",
        "ECHO",
        "Your output is printed newest first, as the notes write ω. If you mean that, add "
        "`--reversed`.",
        "The last step: ω is built with `n :: ω`, so it must be reversed to be printed.",
        order.reversed_output,
    ),
    Mistake(
        "loop-output-lost",
        "LOOP1",
        "What a `WHILE` body echoes is dropped. Rule LOOP1 goes on with the body's ω.",
        "The recursive call of the loop: it may be given the output from before the body.",
        order.loop_output_lost,
    ),
    Mistake(
        "closure-copies-variables",
        "ID1",
        "A closure keeps a variable's value. It should keep the address, and rule ID1 reads it "
        "at each use.",
        "Variables held in the environment itself, with no store, or a store copied into the "
        "closure.",
        sharing.closure_copies_variables,
    ),
    Mistake(
        "const-aliases-variable",
        "CONST",
        "`CONST c int x` follows later changes of `x`. Rule CONST binds the value that `x` has "
        "now.",
        "A name that evaluates to its address: rule ID1 gives what the address holds.",
        sharing.const_aliases_variable,
    ),
    Mistake(
        "var-by-value",
        "REF",
        "The caller does not see a `SET` on a `var` parameter. Rule REF passes the address itself.",
        "The case for `(adr x)`: it may read the variable, or allocate a new cell.",
        sharing.var_by_value,
    ),
    Mistake(
        "var-copy-in-copy-out",
        "REF",
        "A `SET` on a `var` parameter is seen only when the call ends. Rule REF shares the cell "
        "at once.",
        "Code that writes the parameters back after the body: pass the address instead.",
        sharing.var_copy_in_copy_out,
    ),
    Mistake(
        "vectors-copied",
        "CONST",
        "Binding or passing a vector copies it. A vector is inB(a, n): its cells stay in the "
        "store.",
        "A value that holds the cells themselves, where it should hold an address and a size.",
        sharing.vectors_copied,
    ),
    Mistake(
        "vset-write-lost",
        "VSET",
        "`vset` leaves the vector as it was. Rule VSET writes in place.",
        "The case for `vset`: it may return the store from before the write.",
        primitives.vset_write_lost,
    ),
    Mistake(
        "any-alloc-size",
        "ALLOC",
        "`(alloc n)` accepts a size that is not positive. Rule ALLOC needs n > 0.",
        "The case for `alloc`: it must fail unless the size is 1 or more.",
        primitives.any_alloc_size,
    ),
    Mistake(
        "return-does-not-leave",
        "STATS1",
        "Commands still run after a nested `RETURN`. Rule STATS1 ends the sequence there.",
        "The case for `s; cs`: it must look at the result of `s` before it runs `cs`.",
        order.return_does_not_leave,
    ),
    Mistake(
        "block-scope-leak",
        "BLOCK",
        "A definition made in an `IF` or `WHILE` block outlives it. Rule BLOCK gives back no "
        "environment.",
        "A function for blocks or statements that returns an environment, or one mutable table "
        "of names.",
        scope.block_scope_leak,
    ),
    Mistake(
        "set-on-constant",
        "SET",
        "Your checker accepts `SET` on a constant or a plain parameter. Rule SET needs a `ref`.",
        "`VAR x t` giving `x` the type `t`, where it should give `(ref t)`.",
        checking.set_on_constant,
        stage="check",
    ),
    Mistake(
        "adr-optional",
        "CALL",
        "Your checker accepts a bare variable for a `var` parameter. Only `(adr x)` has a `ref` "
        "type.",
        "A rule for names that can give `(ref t)` itself: rule IDR gives `t`.",
        checking.adr_optional,
        stage="check",
    ),
    Mistake(
        "if-branches-unchecked",
        "IF",
        "Your checker lets the branches of `if` differ in type. Rule IF has one t for both.",
        "Two type variables in the rule for `if`, or a result that is computed and never compared.",
        checking.if_branches_unchecked,
        stage="check",
    ),
    Mistake(
        "arity-unchecked",
        "APP",
        "Your checker accepts too many or too few arguments. Rule APP has one for each parameter.",
        "A walk over two lists that succeeds as soon as one of them is empty.",
        checking.arity_unchecked,
        stage="check",
    ),
    Mistake(
        "echo-any-type",
        "ECHO",
        "Your checker accepts `ECHO true`. Rule ECHO needs an int.",
        "`_` or a free variable where the rule for `ECHO` should have `int`.",
        checking.echo_any_type,
        stage="check",
    ),
    Mistake(
        "missing-return-accepted",
        "FUNP",
        "Your checker accepts a function whose block need not return. Rule FUNP needs the type t.",
        "`void` or `t + void` allowed as the type of a function's block.",
        checking.missing_return_accepted,
        stage="check",
    ),
    Mistake(
        "shadowed-type-visible",
        "ID",
        "In your checker, a hidden binding can still give a name its type. Γ[x : t](x) is t alone.",
        "A lookup such as Prolog's `member`, which backtracks into older bindings: it needs a cut.",
        checking.shadowed_type_visible,
        stage="check",
    ),
)

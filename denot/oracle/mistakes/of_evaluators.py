"""The mistakes of evaluators: each is some operators at some sites."""

from denot.oracle.mistakes import closures, effects, order, primitives, scope, sharing, sites
from denot.oracle.mistakes.mistake import Mistake, RuleSite
from denot.oracle.mistakes.sites import EVERY, FUNCTIONS, NAMED, PROCEDURES, RECURSIVE, entered

_PREMISES = [*sites.EXPRESSIONS, *sites.BLOCKS, *sites.BODIES]
_MAKING_VECTORS = [*sites.BRANCHES, *[s for s in sites.BODIES if s.role == "fun-body"]]
_PASSING_VECTORS = [s for s in sites.ARGUMENTS if s.role in ("fun-last", "proc-last")]
_ALLOC = RuleSite("primitive-alloc", "`alloc`", "ALLOC", "n > 0")
_OWN_NAMES = entered(RECURSIVE, words="the own name of {}", family="recursive functions' own names")
_EVALUATED = [s for s in (*sites.EXPRESSIONS, *sites.OPERANDS) if s.outcome is not False]
_CALLS = sites.passed(NAMED, "-arguments")

MISTAKES = (
    Mistake(
        "dynamic-binding",
        "a body runs in its caller's environment",
        "A function's body runs in its caller's environment. The rule runs it in the closure's.",
        "The case for application: the environment to extend is the one kept in the closure.",
        closures.callers_environment.at(*entered(FUNCTIONS)),
    ),
    Mistake(
        "dynamic-procedures",
        "a procedure runs in its caller's environment",
        "A procedure's body runs in its caller's environment. The rule runs it in the closure's.",
        "The case for `CALL`: the environment to extend is the one kept in the closure.",
        closures.callers_environment.at(*entered(PROCEDURES)),
        part_of=("dynamic-binding",),
    ),
    Mistake(
        "recursion-changes-environment",
        "a recursive call runs in the first caller's environment",
        "The first call runs in the closure's environment, but the recursive calls run in the "
        "caller's. The rule binds the function's name to the very same closure.",
        "The closure that a call builds again for the function's own name: it must keep the "
        "closure's environment, not the current one.",
        closures.closed_again.at(*entered(RECURSIVE)),
    ),
    Mistake(
        "recursion-by-name",
        "a recursive function finds itself by its name, at the call",
        "A recursive body takes its own name from the caller's environment, where it may be "
        "missing or mean something else. The rule binds it to the closure that is being applied.",
        "The case for applying a recursive closure: add that closure itself to the environment.",
        closures.own_name_looked_up.at(*entered(RECURSIVE))
        + closures.own_name_left_to_caller.at(*entered(RECURSIVE)),
        beside=("dynamic-binding", "dynamic-procedures"),
        case_of=("dynamic-binding", "dynamic-procedures"),
    ),
    Mistake(
        "closure-sees-later-definitions",
        "a closure sees what is defined after it",
        "A closure sees definitions that come after it. The rule keeps ρ as it is at that moment.",
        "A mutable table of names that the closure keeps without copying it.",
        scope.live_environment.at(*sites.defined(EVERY)),
    ),
    Mistake(
        "closure-environment-lost",
        "a body sees only its parameters",
        "A body cannot see the names around its definition. The rule extends the closure's ρ.",
        "An environment for the body that is built from the parameters alone.",
        closures.empty_environment.at(*entered(EVERY)),
    ),
    Mistake(
        "outer-name-wins",
        "the outer name wins",
        "An older binding hides a newer one. In ρ[x = v], x is v.",
        "A list that is appended to but searched from its head, or an insertion that keeps the "
        "old entry.",
        scope.older_definition.at(*sites.DEFINITIONS)
        + closures.outer_name.at(*sites.PARAMETERS)
        + closures.outer_over_own_name.at(*_OWN_NAMES),
        rule="ID",
    ),
    Mistake(
        "parameters-reversed",
        "the parameters are bound backwards",
        "The first parameter gets the last argument. The rule binds x₁ to v₁.",
        "A list of names or of values that is built by adding at its head, and never reversed.",
        closures.parameters_reversed.at(*entered(EVERY)),
    ),
    Mistake(
        "first-parameter-wins",
        "of two equal parameters the first wins",
        "Of two parameters with one name, the body sees the first. In ρ[x = v₁; x = v₂], x is v₂.",
        "The order in which the parameters join the environment: the last must be found first.",
        closures.first_parameter.at(*entered(EVERY)),
        is_corner=True,
    ),
    Mistake(
        "parameter-hides-function",
        "a parameter hides the function's own name",
        "In a `REC` body, a parameter hides the function's own name. The rule adds that name last.",
        "The order of the two extensions: the parameters first, then the function's own name.",
        closures.parameter_over_own_name.at(*entered(RECURSIVE)),
        is_corner=True,
        part_of=("outer-name-wins",),
        beside=("dynamic-binding",),
    ),
    Mistake(
        "arguments-in-wrong-environment",
        "the arguments are evaluated in the wrong environment",
        "An argument is evaluated among the callee's names. The rule evaluates each in the "
        "caller's ρ.",
        "One loop that both evaluates the arguments and builds the body's environment.",
        closures.arguments_see_parameters.at(*_CALLS) + closures.arguments_in_closure.at(*_CALLS),
    ),
    Mistake(
        "fun-is-recursive",
        "a definition without `REC` sees itself",
        "A definition without `REC` sees itself. The rule closes over the environment from before.",
        "A closure built after its name is bound, or one case for definitions with and without "
        "`REC`.",
        closures.sees_itself.at(*sites.defined("fun proc fun-block")),
    ),
    Mistake(
        "block-scope-leak",
        "a block's definitions outlive it",
        "A definition made in an `IF` or `WHILE` block outlives it. The rule for a block gives "
        "back no environment.",
        "A function for blocks or statements that returns an environment, or one mutable table "
        "of names.",
        scope.leak.at(*sites.BLOCKS, sites.LOOP_BODY),
        rule="BLOCK",
    ),
    Mistake(
        "call-scope-leak",
        "parameters outlive the call",
        "After a call, the caller sees the callee's names. The rule gives back no environment.",
        "A call that returns its environment, or that adds to a mutable table and never removes.",
        scope.leak.at(*entered(EVERY, "-body")),
    ),
    Mistake(
        "unshadowable-primitives",
        "a primitive's name cannot be bound again",
        "`add` stays the primitive after the program binds that name. The primitives are "
        "ordinary names.",
        "A match on the name of the function before the environment is searched, or a keyword "
        "in the lexer.",
        primitives.first_binding.at(RuleSite("hidden-primitive", "a primitive's name", "ID")),
    ),
    Mistake(
        "primitives-not-values",
        "a primitive is not a value",
        "A primitive fails when it is passed, returned or chosen by `if`. It is a value like "
        "any function.",
        "An initial environment without the primitives, or a keyword in the lexer.",
        scope.undefined.at(RuleSite("primitive-value", "a primitive as a value", "APPPRIM", "e")),
    ),
    Mistake(
        "strict-and-or",
        "`and` and `or` evaluate both sides",
        "The right side of `and` or `or` is evaluated when the left has decided. Rules AND0 and "
        "OR1 have no premise for it.",
        "The right side evaluated before the left is tested: by a `let`, or because `and` and "
        "`or` are treated as primitives.",
        order.eager.at(RuleSite("and", "`and`", "AND0"), RuleSite("or", "`or`", "OR1")),
    ),
    Mistake(
        "strict-if",
        "`if` evaluates both branches",
        "Your `if` evaluates both branches. Rules IF1 and IF0 evaluate one.",
        "Both branches bound to local names before the condition is looked at.",
        order.eager.at(RuleSite("if", "`if`", "IF1")),
    ),
    Mistake(
        "evaluated-twice",
        "an expression is evaluated twice",
        "An expression is evaluated twice, so its effects happen twice. The rule has one premise "
        "for it.",
        "Two calls of the evaluator on one expression: keep the first result.",
        effects.evaluated_twice.at(*_EVALUATED),
    ),
    Mistake(
        "floor-division",
        "`div` rounds down",
        "Your `div` rounds down. We round toward zero: `(div -7 2)` is -3.",
        "The host's division: Python's `//`, or Haskell's `div` where `quot` is meant.",
        primitives.rounded_down.at(RuleSite("primitive-div", "`div`", "PRIM2")),
    ),
    Mistake(
        "right-to-left-arguments",
        "the last argument is evaluated first",
        "The last argument is evaluated first. The rule goes from left to right.",
        "`List.fold_right`, or a `::` or a tuple whose parts OCaml evaluates from the right.",
        order.right_to_left.at(*sites.ARGUMENT_LISTS),
    ),
    Mistake(
        "arguments-before-function",
        "the arguments are evaluated before the function",
        "The arguments are evaluated before the function. The rule takes the function first.",
        "The first lines of the case for application.",
        order.function_last.at(RuleSite("any-fun-arguments", "an application", "APP", "e")),
        is_corner=True,
    ),
    Mistake(
        "place-before-value",
        "`SET` finds its place before its value",
        "Your `SET` finds the place, then computes the value. The rule takes the value first.",
        "The case for `SET`: evaluate the right side, and give its store to the place.",
        order.place_first.at(RuleSite("set", "`SET`", "SET", "e")),
        is_corner=True,
    ),
    Mistake(
        "store-dropped",
        "the store is dropped",
        "The store that a premise gives back is dropped, and what it did to it is lost. Each "
        "premise passes its σ to what follows.",
        "A store that is ignored (`_`, `fst`), or the older one used again after that evaluation.",
        effects.store_dropped.at(*_PREMISES, sites.LOOP_BODY)
        + effects.cells_dropped.at(*_MAKING_VECTORS),
    ),
    Mistake(
        "argument-effects-lost",
        "the effects of an argument are lost",
        "What an argument does to the store or the output is lost. Each premise passes its σ and ω "
        "to the next, and the last to the body.",
        "The store given to each argument and to the body: it must be the one that the argument "
        "before gave back.",
        effects.store_dropped.at(*sites.ARGUMENTS, *sites.ARGUMENT_LISTS)
        + effects.cells_dropped.at(*_PASSING_VECTORS),
    ),
    Mistake(
        "output-dropped",
        "the output is dropped",
        "What a premise echoes is lost. Each premise passes its ω to what follows.",
        "An output that is ignored (`_`), or the older one used again after that evaluation.",
        effects.output_dropped.at(*_PREMISES, *sites.ARGUMENTS, sites.SEQUENCE),
        beside=("store-dropped", "argument-effects-lost"),
        case_of=("argument-effects-lost",),
    ),
    Mistake(
        "loop-output-lost",
        "what a loop echoes is lost",
        "What a `WHILE` body echoes is dropped. The rule goes on with the body's ω.",
        "The recursive call of the loop: it may be given the output from before the body.",
        effects.output_dropped.at(sites.LOOP_BODY),
    ),
    Mistake(
        "reversed-output",
        "the last `ECHO` is printed first",
        "Your output is printed newest first, as the notes write ω. If you mean that, add "
        "`--reversed`.",
        "The last step: each `ECHO` goes in front of ω, so ω must be reversed to be printed.",
        effects.output_reversed.at(RuleSite("program", "the program", "ECHO")),
    ),
    Mistake(
        "only-last-echo",
        "only the last `ECHO` is printed",
        "Your program prints only the last integer that was echoed. The output is all of them.",
        "An `ECHO` that replaces ω instead of adding to it, or a last step that prints only the "
        "head of ω.",
        effects.last_echo_only.at(RuleSite("program", "the program", "ECHO")),
    ),
    Mistake(
        "no-separator",
        "the echoes are printed with nothing between them",
        "Two echoes of 4 come out as `44`, so they cannot be told from one echo of 44.",
        "The place where you print: put a newline after each integer.",
        effects.run_together.at(RuleSite("program", "the program", "ECHO")),
    ),
    Mistake(
        "return-does-not-leave",
        "`RETURN` does not leave the function",
        "Commands still run after a nested `RETURN`. The rule ends the sequence or the loop there.",
        "The cases for `s; cs` and `WHILE`: each must look at the result before it goes on.",
        effects.result_dropped.at(
            RuleSite("statement", "a sequence", "STATS1", "s"),
            RuleSite("while-body", "`WHILE`", "LOOP1B", "b"),
        ),
    ),
    Mistake(
        "closure-copies-variables",
        "a closure keeps a variable's old value",
        "A closure keeps a variable's value. It should keep the address, which rule ID1 reads at "
        "each use.",
        "Variables held in the environment itself, with no store, or a store copied into the "
        "closure.",
        sharing.variables_copied.at(*sites.defined(EVERY)),
        rule="ID1",
    ),
    Mistake(
        "const-aliases-variable",
        "a constant follows a variable",
        "`CONST c int x` follows later changes of `x`. The rule binds the value that `x` has now.",
        "A name that evaluates to its address: rule ID1 gives what the address holds.",
        sharing.address_kept.at(sites.CONST_VALUE),
    ),
    Mistake(
        "variable-passed-by-address",
        "a bare variable is passed by address",
        "A plain parameter follows later changes of the variable that was passed. Only `(adr x)` "
        "passes an address.",
        "A case for arguments that looks a name up in the environment, without reading the store.",
        sharing.address_kept.at(*sites.passed("proc proc-rec fun-block fun-block-rec", "-each")),
    ),
    Mistake(
        "var-by-value",
        "a `var` parameter is a copy",
        "The caller does not see a `SET` on a `var` parameter. The rule passes the address itself.",
        "The case for `(adr x)`: it may read the variable, or allocate a new cell.",
        sharing.variable_copied.at(RuleSite("address", "`adr`", "REF")),
    ),
    Mistake(
        "var-copy-in-copy-out",
        "a `var` parameter is copied in and out",
        "A `SET` on a `var` parameter is seen only when the call ends. The rule shares the cell "
        "at once.",
        "Code that writes the parameters back after the body: pass the address instead.",
        sharing.copy_in_copy_out.at(RuleSite("any-proc-arguments", "`CALL`", "REF")),
    ),
    Mistake(
        "vectors-copied",
        "a vector is copied",
        "Binding or passing a vector copies it. A vector is inB(a, n): its cells stay in the "
        "store.",
        "A value that holds the cells themselves, where it should hold an address and a size.",
        sharing.vector_copied.at(sites.CONST_VALUE, *sites.passed(PROCEDURES, "-each")),
    ),
    Mistake(
        "booleans-undefined",
        "`true` and `false` have no value",
        "Evaluating `true` or `false` fails, though a comparison gives a boolean.",
        "The case for names, or the initial environment: if your lexer reads the two as names, "
        "they must be bound there.",
        scope.undefined.at(RuleSite("boolean", "`true` and `false`", "TRUE")),
    ),
    Mistake(
        "vector-in-variable-missed",
        "a place misses a vector that a variable holds",
        "`SET (nth v i)` does not reach the cell when `v` is a variable. The rule reads the "
        "vector that the variable holds.",
        "The case for the place `(nth x e)`: when x is an address, read the store first.",
        sharing.missed.at(RuleSite("vector-variable", "a vector in a variable", "LNTH2", "σ(a′)")),
    ),
    Mistake(
        "row-not-replaced",
        "a cell that holds a vector cannot be set again",
        "`SET (nth m i)` misses its cell when that already holds a vector. The place is the "
        "address a + i, whatever is there.",
        "The case for the place `(nth p e)`: it must read the store at p, and not at its result.",
        sharing.row_followed.at(RuleSite("set-cell", "a row of a matrix", "LNTH1", "⇝ a + i")),
        part_of=("vector-in-variable-missed",),
    ),
    Mistake(
        "vset-write-lost",
        "`vset` does not write",
        "`vset` leaves the vector as it was. The rule writes in place.",
        "The case for `vset`: it may return the store from before the write, or write at another "
        "address.",
        primitives.write_lost.at(RuleSite("primitive-vset", "`vset`", "VSET")),
    ),
    Mistake(
        "any-alloc-size",
        "`alloc` takes a size that is not positive",
        "`(alloc n)` accepts a size that is not positive. The rule needs n > 0.",
        "The case for `alloc`: it must fail unless the size is 1 or more.",
        primitives.negative_size.at(_ALLOC) + primitives.zero_size.at(_ALLOC),
        is_corner=True,
    ),
)

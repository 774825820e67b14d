"""Constructs of other languages, and what APS has instead."""

_INSTEAD = {
    "for foreach": "count with `WHILE`, as in "
    "`VAR i int; SET i 1; WHILE (lt i 4) [ECHO i; SET i (add i 1)]`",
    "repeat until do loop": "its one loop is `WHILE`, as in `WHILE (lt i 4) [SET i (add i 1)]`",
    "break continue": "to end a loop, make its condition false, as in `SET going false`",
    "let letrec where": "name a value with `CONST`, as in `CONST k int 2; ECHO k`, or apply an "
    "abstraction, as in `([k:int]k 2)`",
    "then else": "the branches follow the test, as in `IF b [ECHO 1] [ECHO 2]` or `(if b 1 2)`",
    "elif elsif switch match cond": "put one choice inside another, as in `(if a 1 (if b 2 3))`",
    "lambda fn fun": "an abstraction is its parameters, then its body, as in `[x:int](add x 1)`",
    "def define function": "define a function with `FUN`, as in `FUN f int [x:int] (add x 1)`",
    "begin": "a block stands between brackets, as in `[ECHO 1; ECHO 2]`",
    "read input scanf": "a program has no input, so give it a constant, as in `CONST n int 5`",
}
WORDS = {word: instead for words, instead in _INSTEAD.items() for word in words.split()}


def what_aps_has(word: str) -> str | None:
    instead = WORDS.get(word.lower())
    return f"APS has no `{word}`: {instead}" if instead else None

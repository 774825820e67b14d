"""A recursion is the limit of its finite approximations. papers/recursion.md explains.

Every cell of the tables is one APS program. Only the last row of each uses REC or WHILE.
"""

import denot

BOTTOM = "(div 1 0)"  # No rule gives it a value.
BODY = "(if (eq n 0) 1 (mul n (f (sub n 1))))"
TURN = "SET r (mul r i); SET i (sub i 1)"
ARGUMENTS = range(6)
POWERS = ["⊥", "F(⊥)", "F²(⊥)", "F³(⊥)", "F⁴(⊥)", "F⁵(⊥)"]


def print_row(label, program):
    """`program` has {} for its argument."""
    outcomes = [denot.run(program.format(n)) for n in ARGUMENTS]
    cells = ["⊥" if outcome.error else outcome.output[0] for outcome in outcomes]
    print(f"{label:8}" + "".join(f"{cell:>5}" for cell in cells))


def print_heading(title):
    print(f"{title:8}" + "".join(f"{n:>5}" for n in ARGUMENTS))


def functions():
    print_heading("n")
    functional, f = f"FUN F (int -> int) [f:(int -> int)] [n:int]{BODY}", f"[n:int]{BOTTOM}"
    for power in POWERS:
        print_row(power, f"[{functional}; ECHO ({f} {{}})]")
        f = f"(F {f})"
    print_row("FUN REC", f"[FUN REC f int [n:int] {BODY}; ECHO (f {{}})]")


def loops():
    print_heading("i")
    around = "[VAR i int; VAR r int; SET i {{}}; SET r 1; {}; ECHO r]"
    loop = f"SET r {BOTTOM}"
    for power in POWERS:
        print_row(power, around.format(loop))
        loop = f"IF (lt 0 i) [{TURN}; {loop}] [SET r r]"
    print_row("WHILE", around.format(f"WHILE (lt 0 i) [{TURN}]"))


functions()
print()
loops()

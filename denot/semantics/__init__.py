"""What a program means. Read `domains`, then `aps0`; each later level is a variant of that.

ρ  an environment, `Env`
σ  the state: the store, with the output ω in it
φ  what a recursive closure inFR(φ) holds: a function from a value to a closure
r  what a closure inF(e, r) holds: a function from its arguments to an environment
ε  the result of a command that does not return
"""

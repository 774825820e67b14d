"""From the failures of an implementation to their causes. A wrong accusation is worse than none.

`inquiry` takes the failures in the order of the `ladder`, from the simplest up. It gives a failure
a name if `naming` can confirm one. Otherwise it shrinks the program in the `laboratory`, and blames
one of its `traits`. The cases that pass through a fault are blocked, unless there is a way round it
(`detours`). docs/diagnosis.md describes the method.
"""

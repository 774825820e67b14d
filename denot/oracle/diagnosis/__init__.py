"""From the failures of an implementation to their causes. A wrong accusation is worse than none.

What is simply missing is set aside first (`missing`). Then faults of the rules are accused, where
their variants predict what was seen (`accusation`). The rest is left to `experiments`.
"""

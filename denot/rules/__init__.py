"""The inference rules of APS, in one file for each level: start with `aps0.rules`.

They are written from the course's formularies, and not from the checker or the equations, so that
the tests can compare two independent versions.
"""

"""The fast engine: a checked program, translated to a Python syntax tree. It uses no equation."""

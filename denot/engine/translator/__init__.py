"""--fast: a checked program, translated to a Python syntax tree. It uses none of the equations."""

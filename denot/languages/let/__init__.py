"""The language of the slides on binding: let, functions of one argument, and a stack."""

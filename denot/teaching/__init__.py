"""Showing what a program means: derivations, comparisons, the small languages and the prompt."""

"""Derivations: recorded from a run, checked against the rules, and drawn."""

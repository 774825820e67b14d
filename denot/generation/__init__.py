"""Generates programs and reduces them, for the oracle and for teaching."""

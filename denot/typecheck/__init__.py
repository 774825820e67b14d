"""The type checker: one function for each construct. Γ is a context, and t a type.

The rules that it follows are in `denot/rules`. Each error names the rule that does not apply.
"""

"""The mistakes that implementations make, each a variant of the equations or of the checker.

Where a mistake can be read narrowly or broadly, its variant takes the broad reading, and the cases
that single it out the narrow one. So an implementation is recognised under either.
"""

"""The mistakes that implementations make.

Most are one premise of one rule, wired wrongly. So a few *operators* (drop the store, take the
caller's ρ, leave a type unchecked) are applied at many *sites*. One operator at one site is a
*fault*, and a variant of the equations or of the typing rules. A *mistake* names some faults.
"""

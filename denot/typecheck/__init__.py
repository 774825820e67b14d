"""The typing rules. Γ is a context, t a type. A rule's docstring reads `premises ⟹ conclusion`."""

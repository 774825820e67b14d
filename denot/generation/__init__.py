"""Making programs and making them smaller, for the oracle and for teaching."""

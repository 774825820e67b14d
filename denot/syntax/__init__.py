"""From bytes to a syntax tree, and back to text."""

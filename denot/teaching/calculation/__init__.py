"""A denotation worked out line by line, from watching the equations."""

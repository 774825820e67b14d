"""A denotation calculated line by line, from a recording of the equations at work."""

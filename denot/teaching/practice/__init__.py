"""A derivation as an exercise, which the student builds from the conclusion up."""

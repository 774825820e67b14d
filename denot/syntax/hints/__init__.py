"""Guesses at what the author of a text that does not parse meant."""

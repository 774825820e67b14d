"""What the prompt remembers from one entry to the next."""

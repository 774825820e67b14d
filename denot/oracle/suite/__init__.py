"""The programs that an implementation is tried on, and what each should give."""

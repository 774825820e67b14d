"""Generated programs: making them, searching with them, and shrinking the ones that fail."""

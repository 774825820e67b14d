"""The phases of a run, from bytes to an outcome, and the limits that wrap the equations."""

"""From the failures of an implementation to their causes."""

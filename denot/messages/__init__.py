"""The errors of a program: their kind, position and wording. Every other package uses this one."""

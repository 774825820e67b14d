"""What goes wrong with a program, where, and how it is said. Every other package builds on it."""

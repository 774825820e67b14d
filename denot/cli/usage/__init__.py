"""What each command accepts, as data: the flags, the operands and the help."""

"""The limits on the size of a program and of its run."""

MAX_SOURCE = 1_000_000
MAX_NESTING = 1_000
MAX_DEPTH = 200_000
MAX_CELLS = 10_000_000
MAX_DIGITS = 100_000


def has_too_many_digits(n: int) -> bool:
    # A digit is more than 3 bits. The cheap first test usually avoids computing the power of ten.
    return n.bit_length() > 3 * MAX_DIGITS and abs(n) >= 10**MAX_DIGITS

"""`repr` refuses integers of more than 4,300 digits, but an APS program can compute them."""


def in_full(part: object) -> str:
    """Like `repr`, but for integers of any length, including those inside a tuple."""
    if isinstance(part, tuple):
        return f"({', '.join(map(in_full, part))}{',' * (len(part) == 1)})"
    try:
        return repr(part)
    except ValueError:
        if not isinstance(part, int):
            raise
        from decimal import Decimal

        return str(Decimal(part))

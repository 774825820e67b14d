"""`repr` refuses an integer of more than 4,300 digits, and APS has them."""


def in_full(part: object) -> str:
    """As `repr`, with the integers of a tuple written out too."""
    if isinstance(part, tuple):
        return f"({', '.join(map(in_full, part))}{',' * (len(part) == 1)})"
    try:
        return repr(part)
    except ValueError:
        if not isinstance(part, int):
            raise
        from decimal import Decimal

        return str(Decimal(part))

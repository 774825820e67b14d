"""Environments and stores that remember how they were made, and the notation that shows them."""

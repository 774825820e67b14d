"""What the oracle found, and the forms in which it says so."""

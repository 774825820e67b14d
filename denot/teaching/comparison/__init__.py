"""Two runs of one program side by side, and the first place where they part."""

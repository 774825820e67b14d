"""Two runs of one program side by side, and the first step at which they diverge."""

"""A static site that runs this package in the browser. `views` runs there; the rest builds it."""

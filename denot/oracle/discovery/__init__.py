"""Finding out, by trying, how to build and run a project."""

"""Testing another implementation: the cases, the runner, the diagnosis, and generated programs."""

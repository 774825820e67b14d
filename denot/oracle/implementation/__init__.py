"""Running another implementation's command, and reading what it prints."""

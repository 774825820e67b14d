"""Sheets for a class: questions about programs, and their answers, from one TOML file."""

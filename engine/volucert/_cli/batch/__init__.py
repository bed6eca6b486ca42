"""Run a command over many records."""

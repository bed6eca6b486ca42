"""The commands that start files, and those on standards."""

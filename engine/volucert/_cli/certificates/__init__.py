"""The commands that print, issue, verify and find certificates."""

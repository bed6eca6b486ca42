"""Print, issue, verify and look up certificates."""

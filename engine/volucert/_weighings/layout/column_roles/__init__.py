"""Settle the role of each column."""

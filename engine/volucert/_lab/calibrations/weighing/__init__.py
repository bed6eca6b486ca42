"""Weighing straight from the balance, step by step."""

"""Balances: what their lines mean, talking to one, and a simulated one."""

from .lines import BalanceLine, LineKind
from .protocols import PROTOCOLS
from .saved_lines import recognise

__all__ = ["PROTOCOLS", "BalanceLine", "LineKind", "recognise"]

"""What was issued: one SQLite file."""

from .register import Register
from .stored import Issued

__all__ = ["Issued", "Register"]

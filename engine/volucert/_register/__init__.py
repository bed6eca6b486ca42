"""What was issued: one SQLite file."""

from .issuing import Issued
from .register import Register

__all__ = ["Issued", "Register"]

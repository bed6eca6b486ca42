"""What was issued: one SQLite file."""

from .lookup.stored import Issued
from .register import Register

__all__ = ["Issued", "Register"]

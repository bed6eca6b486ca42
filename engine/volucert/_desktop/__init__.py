"""A launcher on the user's desktop."""

from .launcher import write_launcher

__all__ = ["write_launcher"]

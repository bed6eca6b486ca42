"""Certificates of format 1, which do not list what their pages show. So their layout and words are kept here."""

from .old_pages import misprints

__all__ = ["misprints"]

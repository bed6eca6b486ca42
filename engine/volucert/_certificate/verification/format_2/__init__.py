"""Certificates of format 2, which list what their pages show.

Each passage is looked for on the pages and held against the result, so the pages' layout and words may change.
"""

from .claimed_pages import misprints

__all__ = ["misprints"]

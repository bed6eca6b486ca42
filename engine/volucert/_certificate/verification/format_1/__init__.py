"""Certificates of format 1, by that format's own rules and words.

Issued PDFs depend on every detail here, so nothing is shared with today's judging, tables or catalogues.
"""

from .old_pages import misprints
from .old_result import recompute

__all__ = ["misprints", "recompute"]

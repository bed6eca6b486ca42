"""Make up records under a standard, so that its author sees it work before owning any readings."""

from .made_up_records import MadeUpRecord, made_up_records

__all__ = ["MadeUpRecord", "made_up_records"]

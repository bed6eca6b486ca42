"""How a weighing file was read, as the record keeps it."""

from .._weighings import FileAccount

__all__ = ["FileAccount"]

"""The reader's former home."""

from ..._weighings import TableOptions

__all__ = ["TableOptions"]

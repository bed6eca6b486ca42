"""Read weighings as labs keep them: tables, workbooks and balance logs."""

from .options import TableOptions
from .read import SIZE_LIMIT, Weighings, read_weighings

__all__ = ["SIZE_LIMIT", "TableOptions", "Weighings", "read_weighings"]

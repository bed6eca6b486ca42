"""Read weighings as labs keep them, in three steps: cells, then a layout, then readings.

Every record needs the names below. The reader itself, `read`, is imported only when there is a file to read.
"""

from .account import FileAccount, account_lines
from .table_options import SIZE_LIMIT, TableOptions

__all__ = ["SIZE_LIMIT", "FileAccount", "TableOptions", "account_lines"]

"""The history's table, and what every feature's tables share.

Each table has one key column. Times and days are ISO text, which every database stores and sorts alike.
"""

from typing import Any

from sqlalchemy import Column, Index, Integer, MetaData, Table, Text

metadata = MetaData()
Row = dict[str, Any]
# For a column that steers the screen and is no evidence. A change to it needs no entry in the history.
NOT_AUDITED = {"audited": False}
# For a table that holds only what is going on now. It is neither in the history nor in a backup.
NOT_SEALED = {"sealed": False}


def is_sealed(table: Table) -> bool:
    return bool(table.info.get("sealed", True))


def row_number() -> Column[int]:
    """Given by the writer, who holds the lock, so that a copy of the database needs no sequences."""
    return Column("id", Integer, primary_key=True, autoincrement=False)


def texts(*names: str) -> list[Column[str]]:
    return [Column(name, Text, nullable=False) for name in names]


def key_column(table: Table) -> Column[Any]:
    (column,) = table.primary_key.columns
    return column


history = Table(
    "history",
    metadata,
    row_number(),
    *texts("time", "person", "action", "area", "subject"),
    *texts("changes", "reason"),  # JSON
    *texts("seals"),  # JSON: each row that the entry wrote, with its hash before and after
    *texts("hash"),  # of this entry and of the hash of the one before it
    Index("history_by_subject", "area", "subject", "id"),
)

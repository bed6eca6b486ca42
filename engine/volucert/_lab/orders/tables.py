"""The orders' table."""

from sqlalchemy import Column, Index, Integer, Table, Text

from ..database.tables import metadata, texts

orders = Table(
    "orders",
    metadata,
    Column("key", Text, primary_key=True),  # the number, whatever its case
    *texts("content"),  # TOML, as an order's file has it
    Column("changed", Integer, nullable=False),  # the entry of the history that saved it last
    Index("orders_by_change", "changed"),
)

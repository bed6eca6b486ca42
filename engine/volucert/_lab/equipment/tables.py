"""Which calibration each balance serves now."""

from sqlalchemy import Column, Table, Text

from ..database.tables import NOT_SEALED, metadata, texts

balance_claims = Table(
    "balance_claims",
    metadata,
    Column("port", Text, primary_key=True),
    *texts("calibration", "bench"),
    *texts("server"),  # the process that has the port open
    info=NOT_SEALED,
)

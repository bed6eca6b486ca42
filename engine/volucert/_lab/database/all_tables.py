"""Every feature's tables, for the work that covers them all."""

from sqlalchemy import Table

from ..calibrations import tables as calibrations
from ..certificates import tables as certificates
from ..orders import tables as orders
from ..reviews import tables as reviews
from ..settings import tables as settings
from .tables import history, metadata

__all__ = ["SEALED_TABLES", "calibrations", "certificates", "metadata", "orders", "reviews", "settings"]

SEALED_TABLES: dict[str, Table] = {
    table.name: table for table in metadata.sorted_tables if table is not history
}

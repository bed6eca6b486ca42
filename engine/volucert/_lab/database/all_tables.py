"""Every feature's tables, for the work that covers them all."""

from sqlalchemy import Table

from ..calibrations import tables as calibrations
from ..certificates import tables as certificates
from ..equipment import tables as equipment
from ..orders import tables as orders
from ..people import tables as people
from ..reviews import tables as reviews
from ..settings import tables as settings
from .tables import history, is_sealed, metadata

__all__ = [
    "SEALED_TABLES",
    "calibrations",
    "certificates",
    "equipment",
    "metadata",
    "orders",
    "people",
    "reviews",
    "settings",
]

SEALED_TABLES: dict[str, Table] = {
    table.name: table for table in metadata.sorted_tables if table is not history and is_sealed(table)
}

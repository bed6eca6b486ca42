"""The checks of equipment, whether it is in service, and which calibration each balance serves now."""

from sqlalchemy import Column, Table, Text

from ..database.tables import NOT_SEALED, metadata, row_number, texts

balance_claims = Table(
    "balance_claims",
    metadata,
    Column("port", Text, primary_key=True),
    *texts("calibration", "bench"),
    *texts("server"),  # the process that has the port open
    info=NOT_SEALED,
)

# In both, `equipment` is the id in the lab file.
equipment_checks = Table(
    "equipment_checks",
    metadata,
    row_number(),
    *texts("equipment", "serial", "time", "person", "reference", "tolerance", "value"),
    *texts("line"),  # as the balance sent it; empty where it was typed
    *texts("outcome"),  # pass or fail
)
service_changes = Table(
    "service_changes",
    metadata,
    row_number(),
    *texts("equipment", "serial", "time", "person"),
    *texts("state"),  # out or in
    *texts("reason"),  # JSON
)

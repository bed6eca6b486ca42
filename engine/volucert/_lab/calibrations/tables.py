"""A calibration, its readings and its log."""

from sqlalchemy import Column, Index, Integer, Table, Text

from ..database.tables import NOT_AUDITED, metadata, row_number, texts

calibrations = Table(
    "calibrations",
    metadata,
    Column("name", Text, primary_key=True),
    *texts("state"),  # open, issued or discarded
    Column("number", Text),  # of its certificate
    Column("changed", Integer, nullable=False),  # the entry of the history that changed it last
    Column("sent", Integer),  # the entry that last sent it for review, returned it or approved it
    Column("review", Text),  # waiting, returned or approved; or changed, once it is edited after that
    *texts("worksheet"),  # JSON: all but the readings and the log
    *texts("summary"),  # JSON: what the lists show
    *texts("order_key", "serial_key", "asset_key"),
    Column("bench", Text, nullable=False, info=NOT_AUDITED),  # JSON: the tare, and the page's receipts
    Index("calibrations_by_change", "state", "changed"),
    Index("calibrations_by_review", "state", "sent"),
    Index("calibrations_by_order", "order_key", "state"),
    Index("calibrations_by_serial", "serial_key"),
    Index("calibrations_by_asset", "asset_key"),
    Index("calibrations_by_number", "number"),
)
# Only ever appended. A cell of the grid shows its latest row.
readings = Table(
    "readings",
    metadata,
    row_number(),
    *texts("calibration", "series"),
    *texts("part"),  # readings or blank
    Column("cell", Integer, nullable=False),
    *texts("text"),  # empty where the reading was taken away
    Column("replaces", Integer),
    *texts("person", "reason"),
    Index("readings_by_calibration", "calibration", "id"),
)
# The log that the record carries, and that the raw record prints.
log_entries = Table(
    "log_entries",
    metadata,
    row_number(),
    *texts("calibration", "entry"),
    Index("log_by_calibration", "calibration", "id"),
)

# So that a reading that a program sends twice counts once.
reading_keys = Table(
    "reading_keys",
    metadata,
    Column("key", Text, primary_key=True),  # the calibration's name, and the program's key
    *texts("reading"),  # the series and the value that came with it
)

"""The steps of each review."""

from sqlalchemy import Column, Index, Table, Text

from ..database.tables import metadata, row_number, texts

events = Table(
    "events",
    metadata,
    row_number(),
    *texts("job"),  # the calibration's name
    *texts("action"),  # submitted, checked, approved, returned or issued
    *texts("person", "time", "note", "digest"),
    Column("number", Text),
    Column("login", Text),  # none where the name was only typed
    Index("by_job", "job"),
    Index("by_number", "number"),
)
# A calibration that an earlier release sent for review, unchanged since: its digest then, and now.
carried_reviews = Table(
    "carried_reviews", metadata, Column("earlier_digest", Text, primary_key=True), *texts("digest")
)

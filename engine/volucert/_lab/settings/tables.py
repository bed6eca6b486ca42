"""The versions of the files that people edit, and the files of earlier releases that were read."""

from sqlalchemy import Column, Index, LargeBinary, Table, Text

from ..database.tables import metadata, row_number, texts

file_versions = Table(
    "file_versions",
    metadata,
    row_number(),
    *texts("name", "sha256"),
    Column("content", LargeBinary, nullable=False),
    Index("versions_by_name", "name", "id"),
)
taken_files = Table("taken_files", metadata, Column("sha256", Text, primary_key=True), *texts("name"))

"""Users, and what they prove themselves with. No secret is stored as it is."""

from sqlalchemy import Column, Integer, Table, Text

from ..database.tables import NOT_SEALED, metadata, texts

users = Table(
    "users",
    metadata,
    Column("login", Text, primary_key=True),
    *texts("name"),
    *texts("roles"),  # with spaces between them
    *texts("state"),  # active or disabled
    *texts("password"),  # its Argon2 hash
    *texts("password_chosen"),  # the day; empty while it is one that someone else has set
)

tokens = Table("tokens", metadata, Column("sha256", Text, primary_key=True), *texts("login", "made"))

sessions = Table(
    "sessions",
    metadata,
    Column("sha256", Text, primary_key=True),
    *texts("login"),
    *texts("active"),  # when it was last used
    info=NOT_SEALED,
)

failed_logins = Table(
    "failed_logins",
    metadata,
    Column("key", Text, primary_key=True),
    Column("count", Integer, nullable=False),  # in a row
    *texts("time"),  # of the last
    info=NOT_SEALED,
)

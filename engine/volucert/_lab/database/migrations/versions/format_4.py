"""Format 4: users and their logins, the keys of readings that programs send, who has which balance, the checks of
equipment, withdrawals, and the revisions of own standards.
"""

import sqlalchemy as sa
from alembic import op
from volucert._lab.database.migrations.protection import append_only

revision = "4"
down_revision = "3"


def upgrade() -> None:
    op.create_table(
        "users",
        sa.Column("login", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("roles", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("password", sa.Text(), nullable=False),
        sa.Column("password_chosen", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("login"),
    )
    op.create_table(
        "tokens",
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("login", sa.Text(), nullable=False),
        sa.Column("made", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("sha256"),
    )
    op.create_table(
        "sessions",
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("login", sa.Text(), nullable=False),
        sa.Column("active", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("sha256"),
    )
    op.create_table(
        "failed_logins",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("count", sa.Integer(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("key"),
    )
    op.create_table(
        "reading_keys",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("reading", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("key"),
    )
    op.create_table(
        "balance_claims",
        sa.Column("port", sa.Text(), nullable=False),
        sa.Column("calibration", sa.Text(), nullable=False),
        sa.Column("bench", sa.Text(), nullable=False),
        sa.Column("server", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("port"),
    )
    op.add_column("events", sa.Column("login", sa.Text(), nullable=True))
    for table, columns in (
        ("equipment_checks", ("reference", "tolerance", "value", "line", "outcome")),
        ("service_changes", ("state", "reason")),
    ):
        op.create_table(
            table,
            sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
            *(
                sa.Column(name, sa.Text(), nullable=False)
                for name in ("equipment", "serial", "time", "person", *columns)
            ),
            sa.PrimaryKeyConstraint("id"),
        )
    op.create_table(
        "withdrawals",
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("number", "time", "person", "reason")),
        sa.PrimaryKeyConstraint("number"),
    )
    op.create_table(
        "issued_revisions",
        *(sa.Column(name, sa.Text(), nullable=False) for name in ("key", "content", "number")),
        sa.PrimaryKeyConstraint("key"),
    )
    append_only("issued_revisions", "reading_keys", "equipment_checks", "service_changes", "withdrawals")

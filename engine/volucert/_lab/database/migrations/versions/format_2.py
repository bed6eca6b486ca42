"""Format 2: their particulars, and the steps of review."""

import sqlalchemy as sa
from alembic import op
from volucert._lab.database.migrations.protection import append_only

revision = "2"
down_revision = "1"


def upgrade() -> None:
    op.create_table(
        "particulars",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("original", sa.Text(), nullable=True),
        sa.Column("pdf_sha256", sa.Text(), nullable=False),
        sa.Column("dcc_sha256", sa.Text(), nullable=False),
        sa.Column("order_key", sa.Text(), nullable=False),
        sa.Column("order_number", sa.Text(), nullable=False),
        sa.Column("maker", sa.Text(), nullable=False),
        sa.Column("nominal", sa.Text(), nullable=False),
        sa.Column("decision_rule", sa.Text(), nullable=False),
        sa.Column("client", sa.Text(), nullable=False),
        sa.Column("used", sa.Text(), nullable=False),
        sa.Column("wording", sa.Text(), nullable=False),
        sa.Column("specimen", sa.Integer(), nullable=False),
        sa.Column("as_found_verdict", sa.Text(), nullable=True),
        sa.Column("seal", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("by_dcc", "particulars", ["dcc_sha256"])
    op.create_index("by_order", "particulars", ["order_key"])
    op.create_index("by_original", "particulars", ["original"])
    op.create_table(
        "events",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("job", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("person", sa.Text(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("number", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("by_job", "events", ["job"])
    op.create_index("by_number", "events", ["number"])
    append_only("particulars", "events")

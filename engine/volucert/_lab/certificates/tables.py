"""The register's tables."""

from sqlalchemy import Column, Index, Integer, LargeBinary, Table, Text, UniqueConstraint

from ..database.tables import metadata, row_number, texts

certificates = Table(
    "certificates",
    metadata,
    row_number(),
    Column("number", Text, nullable=False, unique=True),
    *texts("run"),  # the number without its sequence: a new run starts at 1
    Column("sequence", Integer, nullable=False),
    Column("fingerprint", Text, nullable=False, unique=True),  # of the record, so that none is issued twice
    Column("sha256", Text, nullable=False, unique=True),  # of the PDF
    Column("replaces", Text, unique=True),
    Column("reason", Text),
    *texts("issued", "date"),
    Column("due", Text),
    *texts(
        "instrument",
        "serial_key",
        "asset_key",
        "serial",
        "asset",
        "model",
        "customer",
        "standard",
        "verdict",
        "lang",
    ),
    *texts("points"),  # JSON: each series' error, U and limit
    UniqueConstraint("run", "sequence"),
    Index("by_serial", "serial_key"),
    Index("by_asset", "asset_key"),
    Index("by_instrument", "instrument", "date"),
)
documents = Table(
    "documents",
    metadata,
    row_number(),
    Column("pdf", LargeBinary, nullable=False),
    Column("dcc", LargeBinary, nullable=False),
    *texts("result"),
)
particulars = Table(
    "particulars",
    metadata,
    row_number(),
    Column("original", Text),  # `replaces` and `sha256` once more, so that one edit hides neither
    *texts("pdf_sha256", "dcc_sha256", "order_key", "order_number", "maker", "nominal", "decision_rule"),
    *texts("client", "used", "wording"),  # JSON: the customer, the equipment, and the verdict's words
    Column("specimen", Integer, nullable=False),
    Column("as_found_verdict", Text),
    *texts("seal"),  # a hash of this row and of the certificate's
    Index("by_original", "original"),
    Index("by_order", "order_key"),
    Index("by_dcc", "dcc_sha256"),
)
# Each instrument's latest calibration, and a routine check that is later still, so that `due` reads only its answer.
latest = Table(
    "latest",
    metadata,
    Column("instrument", Text, primary_key=True),
    Column("certificate", Integer, nullable=False),
    *texts("date"),
    Column("due", Text),
    Index("by_due", "due", "date"),
)
equipment = Table(
    "equipment", metadata, Column("key", Text, primary_key=True), *texts("name", "serial", "valid_until")
)
# The latest certificate that names each customer and each set of equipment, for the lists that suggest them.
last_named = Table(
    "last_named",
    metadata,
    Column("key", Text, primary_key=True),
    *texts("what"),  # client or used
    Column("certificate", Integer, nullable=False),
)
# Where a person has said that a run goes on after a number that this database does not hold.
skipped_numbers = Table(
    "skipped_numbers", metadata, row_number(), *texts("run"), Column("sequence", Integer, nullable=False)
)

withdrawals = Table(
    "withdrawals", metadata, Column("number", Text, primary_key=True), *texts("time", "person", "reason")
)

# Each revision of the lab's own standards that has been issued under, with the first certificate.
issued_revisions = Table(
    "issued_revisions", metadata, Column("key", Text, primary_key=True), *texts("content", "number")
)

"""The register's tables, by the format that brought them."""

FORMAT = 2
APPLICATION_ID = int.from_bytes(b"VOLU", "big")


def _unchangeable(*tables: str) -> tuple[str, ...]:
    refusal = "BEGIN SELECT RAISE(ABORT, 'an issued certificate is never changed'); END"
    return tuple(
        f"CREATE TRIGGER keep_{table}_{change} BEFORE {change} ON {table} {refusal}"
        for table in tables
        for change in ("update", "delete")
    )


FORMAT_1 = (
    """CREATE TABLE certificates (
        id INTEGER PRIMARY KEY,
        number TEXT NOT NULL UNIQUE,
        run TEXT NOT NULL,                  -- the number without its sequence: a new run starts at 1
        sequence INTEGER NOT NULL,
        fingerprint TEXT NOT NULL UNIQUE,   -- of the record, so that none is issued twice
        sha256 TEXT NOT NULL UNIQUE,        -- of the PDF
        replaces TEXT UNIQUE REFERENCES certificates (number),
        reason TEXT,
        issued TEXT NOT NULL,
        date TEXT NOT NULL,
        due TEXT,
        instrument TEXT NOT NULL,
        serial_key TEXT NOT NULL,
        asset_key TEXT NOT NULL,
        serial TEXT NOT NULL,
        asset TEXT NOT NULL,
        model TEXT NOT NULL,
        customer TEXT NOT NULL,
        standard TEXT NOT NULL,
        verdict TEXT NOT NULL,
        lang TEXT NOT NULL,
        points TEXT NOT NULL,               -- JSON: each series' error, U and limit, for the history
        UNIQUE (run, sequence))""",
    "CREATE INDEX by_serial ON certificates (serial_key)",
    "CREATE INDEX by_asset ON certificates (asset_key)",
    "CREATE INDEX by_instrument ON certificates (instrument, date)",
    "CREATE TABLE documents (id INTEGER PRIMARY KEY REFERENCES certificates, pdf BLOB NOT NULL, dcc BLOB NOT NULL, result TEXT NOT NULL)",
    # Each instrument's latest certificate, so that `due` reads only its answer.
    "CREATE TABLE latest (instrument TEXT PRIMARY KEY, certificate INTEGER NOT NULL REFERENCES certificates, date TEXT NOT NULL, due TEXT)",
    "CREATE INDEX by_due ON latest (due, date)",
    "CREATE TABLE equipment (key TEXT PRIMARY KEY, name TEXT NOT NULL, serial TEXT NOT NULL, valid_until TEXT NOT NULL)",
    *_unchangeable("certificates", "documents"),
    f"PRAGMA application_id = {APPLICATION_ID}",
)

TABLES_OF_FORMAT_2 = (
    """particulars (
        id INTEGER PRIMARY KEY REFERENCES certificates,
        original TEXT,                      -- `replaces` and `sha256` once more, so that one edit hides neither
        pdf_sha256 TEXT NOT NULL,
        dcc_sha256 TEXT NOT NULL,
        order_key TEXT NOT NULL,
        order_number TEXT NOT NULL,
        maker TEXT NOT NULL,
        nominal TEXT NOT NULL,
        client TEXT NOT NULL,               -- JSON: the customer's name and address, in every language given
        decision_rule TEXT NOT NULL,
        specimen INTEGER NOT NULL,
        as_found_verdict TEXT,
        used TEXT NOT NULL,                 -- JSON: the equipment
        wording TEXT NOT NULL,              -- JSON: the verdict's label and qualifications, in each language
        seal TEXT NOT NULL)                 -- a hash of this row and of the certificate's
    """,
    """events (
        id INTEGER PRIMARY KEY,
        job TEXT NOT NULL,
        action TEXT NOT NULL,               -- submitted, approved, returned or issued
        person TEXT NOT NULL,
        time TEXT NOT NULL,
        note TEXT NOT NULL,
        digest TEXT NOT NULL,
        number TEXT REFERENCES certificates (number))
    """,
)
INDEXES_OF_FORMAT_2 = (
    "CREATE INDEX by_original ON particulars (original)",
    "CREATE INDEX by_order ON particulars (order_key)",
    "CREATE INDEX by_dcc ON particulars (dcc_sha256)",
    "CREATE INDEX by_job ON events (job)",
    "CREATE INDEX by_number ON events (number)",
)
FORMAT_2 = (
    *(f"CREATE TABLE {table}" for table in TABLES_OF_FORMAT_2),
    *INDEXES_OF_FORMAT_2,
    *_unchangeable("particulars", "events"),
    "PRAGMA user_version = 2",
)

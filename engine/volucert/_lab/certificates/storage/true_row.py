"""A certificate's row, made again from its stored PDF."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import select

from ...._certificate.embedded import read_contents
from ...._ground.errors import InputError, excerpt
from ...._ground.messages import say
from ...database.tables import Row
from ...database.transaction import Transaction
from ..tables import documents
from .rows import Documents, described, sha256
from .verdict_wording import wording_from


def whole_pdf(database: Transaction, row: Mapping[str, Any]) -> bytes:
    pdf = database.value(select(documents.c.pdf).where(documents.c.id == row["id"]))
    hashes = {row["sha256"], row.get("pdf_sha256") or row["sha256"]}
    if not isinstance(pdf, bytes) or hashes != {sha256(pdf)}:
        raise _damaged(row)
    return pdf


def row_from_certificate(database: Transaction, row: Mapping[str, Any]) -> Row:
    """Raises InputError where the PDF is damaged, or is another certificate's."""
    pdf = whole_pdf(database, row)
    contents = read_contents(pdf)
    try:
        issued = Documents(pdf, contents.files["dcc.xml"], contents.files["result.json"].decode())
        columns = described(contents.record, issued, next(iter(contents.wordings)))
    except (LookupError, TypeError, ValueError):
        raise _damaged(row) from None
    if columns["number"] != row["number"]:
        raise _damaged(row)
    # The column has the languages as they were typed.
    if "".join(str(row["lang"]).replace("-", "_").lower().split()) != contents.lang.lower():
        columns["lang"] = contents.lang
    return {**row, **columns, "wording": wording_from(contents)}


def _damaged(row: Mapping[str, Any]) -> InputError:
    return InputError(
        say(
            "the stored PDF of {number} does not match its hash; restore the register from a backup",
            number=excerpt(row["number"]),
        )
    )

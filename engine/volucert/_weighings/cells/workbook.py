"""The sheets of an xlsx, xls or ods workbook."""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

from ..._ground.errors import InputError
from ..._ground.files import MEGABYTE
from ..._ground.messages import say
from ..._ground.quantities import narrow
from .grid import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Cell, Row, Sheet, too_large, without_plus_minus

UNPACKED_LIMIT = 200 * MEGABYTE
_SECONDS = 60
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = say(
    "cannot be read as a workbook: it is damaged or locked with a password. Save it again as xlsx or CSV"
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def workbook_sheets(data: bytes) -> list[Sheet]:
    if data.startswith(_ZIP):
        _check_unpacked_size(data)
    command = [
        sys.executable,
        "-P",
        str(Path(__file__).with_name("workbook_worker.py")),
        *map(str, (MAX_ROWS, MAX_COLUMNS, MAX_CELLS)),
    ]
    try:
        run = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise too_large() from None
    if run.stdout == b"null" or b"memory" in run.stderr.lower() or b"limit exceeded" in run.stderr:
        raise too_large()
    if run.returncode:
        raise InputError(_DAMAGED)
    return [_sheet(name, **parts) for name, parts in json.loads(run.stdout).items()]


def _sheet(
    name: str, cells: list[list[object]], is_hidden: bool, rows: list[int], columns: list[int]
) -> Sheet:
    """`rows` and `columns` are the hidden ones, counted from 0."""
    read = (Row(number, [_cell(value) for value in values]) for number, values in enumerate(cells, 1))
    texts = {value for values in cells for value in values if isinstance(value, str)}
    return Sheet(
        name,
        [row for row in read if row.cells.count("") < len(row.cells)],
        is_hidden=is_hidden,
        hidden_rows=frozenset(row + 1 for row in rows),
        hidden_columns=frozenset(columns),
        has_plus_minus=any(without_plus_minus(text) != text for text in texts),
    )


def _check_unpacked_size(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise InputError(_DAMAGED) from None
    if size > UNPACKED_LIMIT:
        raise InputError(
            say(
                "unpacks to more than the limit of {limit} MB; split the workbook",
                limit=UNPACKED_LIMIT // MEGABYTE,
            )
        )


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A spreadsheet shows 15 digits; the rest of a formula's result is noise.
        return float(f"{value:.15g}") if value % 1 else float(value)
    return without_plus_minus(narrow(str(value)).strip())

"""A worksheet as rows. Its readings and its log are only ever appended, and the grid is a view of them."""

import itertools
import json
import secrets
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from sqlalchemy import select

from ..._ground.errors import InputError
from ..._ground.files import MEGABYTE, check_size
from ..._ground.messages import english, say
from ..._record.log import LogEntry
from ..certificates.storage.rows import key_of
from ..database.chain import storable
from ..database.tables import Row
from ..database.transaction import Transaction
from .tables import log_entries, readings
from .worksheet.worksheet import Worksheet

SIZE_LIMIT = 20 * MEGABYTE
DAMAGED = say(
    "this calibration is damaged in the database; run `volucert audit`, and restore a backup or discard it"
)
_AT_THE_BENCH = {"tared", "latest_cell", "receipts"}
_PARTS = ("readings", "blank")
# A series' id, one of _PARTS, and the cell.
_Cell = tuple[str, str, int]


@dataclass(frozen=True)
class Summary:
    """What the lists show of a calibration, so that they need not open it."""

    description: str = ""
    date: str = ""
    entered: int = 0
    expected: int = 0
    instrument: dict[str, str] | None = None
    replaces: str = ""


def bench_column(worksheet: Worksheet) -> str:
    """Its stamp is new each time, so that a worksheet in memory can be told from one that was rolled back."""
    return json.dumps(
        {"stamp": secrets.token_hex(8), **worksheet.model_dump(mode="json", include=_AT_THE_BENCH)}
    )


def content_column(worksheet: Worksheet) -> str:
    left_out = {"log": True, "series": {"__all__": set(_PARTS)}, **dict.fromkeys(_AT_THE_BENCH, True)}
    content = worksheet.model_dump_json(exclude=left_out, exclude_none=True)  # type: ignore[arg-type]
    check_size(len(content), SIZE_LIMIT)
    return content


def columns_of(worksheet: Worksheet) -> Row:
    typed = worksheet.kept | {key: text for key, text in worksheet.fields.items() if text}
    described = ("serial", "asset", "maker", "model", "nominal")
    instrument = {key: english(typed.get(f"instrument.{key}", "")) for key in described}
    summary = Summary(
        worksheet.description,
        worksheet.fields.get("date", ""),
        *worksheet.progress(),
        instrument,
        worksheet.fields.get("certificate.replaces", ""),
    )
    return {
        "worksheet": content_column(worksheet),
        "bench": bench_column(worksheet),
        "summary": json.dumps(asdict(summary)),
        "order_key": key_of(worksheet.fields.get("certificate.order", "")),
        "serial_key": key_of(instrument["serial"]),
        "asset_key": key_of(instrument["asset"]),
    }


def summary_of(row: Row) -> Summary:
    """Empty for a damaged one, which must stay in the lists so that it can be discarded."""
    try:
        return Summary(**json.loads(row["summary"]))
    except (TypeError, ValueError):
        return Summary()


def changed_cells(before: Worksheet, after: Worksheet) -> Iterator[tuple[_Cell, str, str]]:
    """Each with its text before and after."""
    old, new = ({one.id: one for one in worksheet.series} for worksheet in (before, after))
    for series, part in itertools.product(new | old, _PARTS):
        previous, texts = (getattr(side.get(series), part, []) for side in (old, new))
        if previous == texts:
            continue
        for cell, (was, text) in enumerate(itertools.zip_longest(previous, texts, fillvalue="")):
            if was != text:
                yield (series, part, cell), was, text


def append_observations(
    database: Transaction, name: str, before: Worksheet, after: Worksheet, person: str
) -> None:
    """A cell that changes gets a new row, which names the old one."""
    entries = after.log[len(before.log) :]
    for (series, part, cell), previous, text in changed_cells(before, after):
        place = {"calibration": name, "series": series, "part": part, "cell": cell}
        reasons = (english(one.reason) for one in entries if previous and previous in one.previous)
        row = {"text": storable(text), "person": storable(person), "reason": next(reasons, "")}
        database.append(
            readings, {**place, **row, "replaces": _latest_row(database, place) if previous else None}
        )
    for entry in entries:
        database.append(
            log_entries, {"calibration": name, "entry": entry.model_dump_json(exclude_defaults=True)}
        )


def _latest_row(database: Transaction, place: Row) -> object:
    same_place = [readings.c[column] == value for column, value in place.items()]
    return database.value(select(readings.c.id).where(*same_place).order_by(readings.c.id.desc()).limit(1))


def read_worksheet(database: Transaction, row: Row) -> Worksheet:
    cells, entries = (
        database.rows(select(table).where(table.c.calibration == row["name"]).order_by(table.c.id))
        for table in (readings, log_entries)
    )
    try:
        bench = {key: value for key, value in dict(json.loads(row["bench"])).items() if key in _AT_THE_BENCH}
        worksheet = Worksheet.model_validate({**bench, **json.loads(row["worksheet"])})
        worksheet.log = [LogEntry.model_validate_json(one["entry"]) for one in entries]
        _fill_cells(worksheet, cells)
    except (TypeError, ValueError, RecursionError):
        raise InputError(DAMAGED) from None
    return worksheet


def _fill_cells(worksheet: Worksheet, rows: list[Row]) -> None:
    by_id = {series.id: series for series in worksheet.series}
    latest = {(row["series"], row["part"], row["cell"]): row["text"] for row in rows}
    for (series, part, cell), text in sorted(latest.items()):
        if not text or series not in by_id:
            continue
        if part == "blank":
            by_id[series].blank.append(text)
        else:
            by_id[series].write(cell, text)

"""Sum a sheet's ledger up as an account, which stays short however long the sheet is."""

import itertools
from collections.abc import Iterator

from .._ground.errors import excerpt
from .._ground.file_names import readable
from . import thresholds
from .account import MOST_ENTRIES, AccountNote, ColumnAccount, FileAccount, SetAside
from .cells.grid import is_text, letter, text_of
from .layout.sheet_table import SheetTable
from .ledger import Ledger
from .roles import REASONS, WEIGHED

_MOST_PLACES = 20
_MOST_TEXTS = 12
_QUOTED = ("text", "requested", "message")


def account_of(ledger: Ledger, file: str, sha256: str) -> FileAccount:
    columns = list(dict.fromkeys(entry for table in ledger.tables for entry in _columns(table)))
    left_off = max(0, len(columns) - MOST_ENTRIES) + max(0, len(ledger.values) - MOST_ENTRIES)
    notes = [AccountNote(id=name, value=value) for name, value in ledger.notes][: MOST_ENTRIES - 1]
    return FileAccount(
        file=excerpt(readable(file)),
        sha256=sha256,
        sheet=excerpt(ledger.sheet.name),
        columns=columns[:MOST_ENTRIES],
        values=list(ledger.values)[:MOST_ENTRIES],
        set_aside=[*_rows_set_aside(ledger), *_cells_set_aside(ledger), *_remarks(ledger)][:MOST_ENTRIES],
        notes=notes + ([AccountNote(id="more", value=str(left_off))] if left_off else []),
    )


def _columns(table: SheetTable) -> Iterator[ColumnAccount]:
    return (column_account(table, column) for column in table.columns)


def column_account(table: SheetTable, column: int) -> ColumnAccount:
    one = table.columns[column]
    is_weighed = one.role in WEIGHED
    return ColumnAccount(
        column="" if table.turned else letter(column),
        row=column + 1 if table.turned else None,
        heading=excerpt(one.text.replace("@ ", "").replace("\n", " ")),
        role=one.role,
        unit=table.units.get(column) or one.unit or "",
        setting=str(one.setting) if one.setting and is_weighed else "",
        channel=one.channel if is_weighed else None,
        stage=(one.stage or "") if is_weighed else "",
    )


def _rows_set_aside(ledger: Ledger) -> Iterator[SetAside]:
    by_reason: dict[str, list[int]] = {}
    for number, reason in sorted(ledger.rows.items()):
        if reason in REASONS:
            by_reason.setdefault(reason, []).append(number)
    for reason, numbers in by_reason.items():
        wanted = set(numbers[: thresholds.MOST_QUOTED]) if reason in _QUOTED else set()
        texts = [row.text() for row in ledger.sheet.as_written() if row.number in wanted] if wanted else []
        yield SetAside(
            reason=reason, count=len(numbers), rows=_listed(runs_of(numbers)), texts=_quoted(texts)
        )


def _cells_set_aside(ledger: Ledger) -> Iterator[SetAside]:
    by_reason: dict[str, list[tuple[int, int]]] = {}
    for position, reason in sorted(ledger.cells.items()):
        if reason in REASONS:
            by_reason.setdefault(reason, []).append(position)
    rows = {row.number: row for row in ledger.sheet.as_written()} if by_reason else {}
    for reason, positions in by_reason.items():
        texts = [
            text_of(rows[number].at(column))
            for number, column in positions[: thresholds.MOST_QUOTED]
            if reason in _QUOTED
        ]
        places = [f"{letter(column)}{number}" for number, column in positions[: _MOST_PLACES + 1]]
        yield SetAside(reason=reason, count=len(positions), cells=_listed(places), texts=_quoted(texts))


def _remarks(ledger: Ledger) -> Iterator[SetAside]:
    """What a column of remarks or names says is shown, though it changes nothing."""
    for table in ledger.tables:
        for column in table.having("note", "label") if not table.turned else ():
            rows = [row for row in table.body if is_text(row.at(column)) and row.number not in ledger.rows]
            texts = list(dict.fromkeys(text_of(row.at(column)) for row in rows))
            if texts and (table.role_of(column) == "note" or len(texts) <= thresholds.FEW_CELLS):
                places = _listed([f"{letter(column)}{run}" for run in runs_of([row.number for row in rows])])
                yield SetAside(reason="text", count=len(rows), cells=places, texts=_quoted(texts))


def _quoted(texts: list[str]) -> list[str]:
    worded = [" ".join(text.split()) for text in texts if any(character.isalnum() for character in text)]
    distinct = list(dict.fromkeys(map(excerpt, worded)))
    return distinct[:_MOST_TEXTS] + ["…"] * (len(distinct) > _MOST_TEXTS)


def runs_of(numbers: list[int]) -> list[str]:
    ranges = []
    for _, run in itertools.groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        first, *rest = (number for _, number in run)
        ranges.append(f"{first}–{rest[-1]}" if rest else str(first))
    return ranges


def _listed(places: list[str]) -> str:
    return ", ".join(places[:_MOST_PLACES] + ["…"] * (len(places) > _MOST_PLACES))

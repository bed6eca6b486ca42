"""Read the cells that the user names, and nothing else."""

import functools
import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .._ground.errors import InputError, excerpt, located
from .._ground.messages import say
from .._ground.quantities import narrow, parse_quantity
from . import thresholds
from .cells.grid import MAX_CELLS, Row
from .hints import Hints
from .layout.heading.headings import Heading, heading
from .layout.sheet_table import SheetTable, Source
from .ledger import Ledger
from .questions import about_row, no_readings
from .readings.entries import Key, SeriesRows, Weighing
from .readings.notes import Notes
from .readings.series_finding import numbers_of

_BLOCK = r"\$?([A-Z]{1,3})\$?([1-9]\d{0,6})(?:\s*:\s*\$?([A-Z]{1,3})\$?([1-9]\d{0,6}))?"
_RANGE = re.compile(
    rf"(?:'?(?P<sheet>.+?)'?!)?(?P<cells>{_BLOCK}(?:\s*-\s*{_BLOCK})?)\s*(?:[=@](?P<meaning>.*))?",
    re.IGNORECASE,
)
# A row's number, and a column's index.
Position = tuple[int, int]


@dataclass(frozen=True)
class CellRange:
    """`before` has the cells of the empty vessel, where `cells` are those of the filled one."""

    text: str
    sheet: str
    cells: list[Position]
    before: list[Position]
    key: Key


def cell_range(text: str) -> CellRange:
    """Such as B6:B15, "Sheet 2!B6:B15=50 uL, as left", or C6:C15-B6:B15."""
    found = _RANGE.fullmatch(narrow(text).strip())
    blocks = [_cells(*block) for block in re.findall(_BLOCK, found["cells"].upper())] if found else []
    is_a_pair = len(blocks) == 2 and [number for number, _ in blocks[0]] == [
        number for number, _ in blocks[1]
    ]
    if not found or not (len(blocks) == 1 or is_a_pair):
        message = say(
            '"{value}" names no cells; write B6:B15, or "B6:B15=50 uL" with a setting, or C6:C15-B6:B15 for filled less empty',
            value=excerpt(text),
        )
        raise InputError(message, "--readings")
    return CellRange(
        text, found["sheet"] or "", blocks[0], blocks[1] if is_a_pair else [], _key(found["meaning"] or "")
    )


def _cells(left: str, top: str, right: str, bottom: str) -> list[Position]:
    """Row by row."""
    columns = sorted(
        functools.reduce(lambda index, sign: 26 * index + ord(sign) - 64, name, 0)
        for name in (left, right or left)
    )
    rows = sorted((int(top), int(bottom or top)))
    if (rows[1] - rows[0] + 1) * (columns[1] - columns[0] + 1) > MAX_CELLS:
        raise InputError(say("too many entries; the limit is {count}", count=MAX_CELLS), "--readings")
    return list(itertools.product(range(rows[0], rows[1] + 1), range(columns[0] - 1, columns[1])))


def _key(meaning: str) -> Key:
    """Its parts are a setting, a channel and a stage, in any order."""
    key = Key()
    for part in filter(None, re.split(r"\s*(?:;|,(?!\d))\s*", meaning.strip())):
        said = heading(part)
        with located("--readings"):
            setting = said.setting if said.names_series else parse_quantity(part)
        key = Key(setting=setting, channel=said.channel, stage=said.stage).over(key)
    return key


def series_of_ranges(
    ranges: Sequence[CellRange], ledger: Ledger, hints: Hints
) -> tuple[list[SeriesRows], Notes]:
    """Ranges with the same setting are one series."""
    rows = {row.number: row for row in ledger.sheet.rows}
    named = [cell for one in ranges for cell in one.cells]
    if len(set(named)) < len(named):
        raise InputError(say("a cell is named twice; name each reading once"), "--readings")
    by_key: dict[tuple[Key, bool], list[CellRange]] = {}
    for one in ranges:
        by_key.setdefault((one.key, bool(one.before)), []).append(one)
    ledger.note("cells", ", ".join(excerpt(one.text) for one in ranges[: thresholds.MOST_NAMED]))
    found_series = [_series_rows(own, rows, ledger, hints) for own in by_key.values()]
    for row in ledger.sheet.as_written():
        unmarked = [column for column in row.filled_columns() if (row.number, column) not in ledger.cells]
        if len(unmarked) == len(row.filled()):
            ledger.rows.setdefault(row.number, "outside")
        else:
            ledger.cells.update({(row.number, column): "outside" for column in unmarked})
    return found_series, Notes(ledger, hints, found_series[0].numbers)


def _series_rows(
    ranges: Sequence[CellRange], rows: Mapping[int, Row], ledger: Ledger, hints: Hints
) -> SeriesRows:
    weighings = [weighing for one in ranges for weighing in _weighings(one, rows, ledger)]
    roles = ("before", "after") if ranges[0].before else ("reading",)
    key = ranges[0].key
    columns = {
        column: Heading(role=role, setting=key.setting, channel=key.channel, stage=key.stage)
        for _, source in weighings
        for column, role in zip(source, roles, strict=True)
    }
    table = SheetTable([], [row for row, _ in weighings], columns, weighings[0][0].number)
    ledger.tables.append(table)
    series_rows = SeriesRows(key, table, numbers_of(table, ledger, hints))
    for row, source in weighings:
        ledger.cells.update({(row.number, column): role for column, role in zip(source, roles, strict=True)})
        entry = Weighing(row, source, tuple(series_rows.numbers.reading(row, column) for column in source))
        if ledger.stated.get(row.number) == "start" and not series_rows.entries and not series_rows.start:
            series_rows.start = entry
        else:
            series_rows.entries.append(entry)
    if not series_rows.entries:
        raise no_readings()
    return series_rows


def _weighings(named: CellRange, rows: Mapping[int, Row], ledger: Ledger) -> list[tuple[Row, Source]]:
    """Empty cells may end a range. A balance's own line that is no reading is left out, as in any log."""
    found: list[tuple[Row, Source]] = []
    for index, (number, column) in enumerate(named.cells):
        if number not in ledger.rows:
            source: Source = (named.before[index][1], column) if named.before else (column,)
            found.append((rows.get(number) or Row(number, []), source))
    while found and all(found[-1][0].at(column) == "" for column in found[-1][1]):
        found.pop()
    if not found:
        raise InputError(
            say(
                'the cells "{value}" are empty; check the sheet, the column and the rows',
                value=excerpt(named.text),
            ),
            "--readings",
        )
    for row, source in found:
        for column in source:
            if row.at(column) == "":
                raise about_row(say("empty, with readings after it"), row, column=column)
    return found

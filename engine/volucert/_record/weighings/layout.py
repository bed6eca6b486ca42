"""Find a sheet's heading row, with any row of units below it and of groups above it."""

import re

from ..._errors import InputError, excerpt
from ..._messages import say
from ..._quantities import known_unit
from .columns import counts_up, settle
from .grid import Row, Sheet, is_numeric, place, text_of
from .headers import WEIGHED, heading
from .options import TableOptions
from .preamble import labelled, record_key
from .table import Layout

_SEARCHED = 200


def find_header(rows: list[Row]) -> tuple[int | None, bool]:
    """The heading row's index, and whether it names a column of readings."""
    best: tuple[bool, int] = (False, 0)
    found = None
    for index, row in enumerate(rows[:_SEARCHED]):
        cells = row.filled()
        keyed = isinstance(cells[0], str) and heading(cells[0]).role in (
            "index",
            "repeat",
            "setting",
            "channel",
        )
        counted = len(cells) > 2 and [text_of(cell) for cell in cells[1:]] == [
            str(n) for n in range(1, len(cells))
        ]
        if record_key(row) or (labelled(row) and not counted) or (any(map(is_numeric, cells)) and not keyed):
            continue
        below = [other for other in rows[index + 1 : index + 3] if not _is_units(other)][:1]
        if (
            not below
            or (_is_units(row) and index and found == index - 1)
            or record_key(below[0])
            or labelled(below[0])
        ):
            continue
        headings = {column: heading(text_of(cell)) for column, cell in enumerate(row.cells) if cell != ""}
        weighed = any(
            one.role in (*WEIGHED, "tip_reading") and (is_numeric(below[0].at(column)) or one.unit)
            for column, one in headings.items()
        )
        covers = all(
            column in headings for column, cell in enumerate(below[0].cells) if column and is_numeric(cell)
        )
        if (weighed and covers) or (
            any(map(is_numeric, below[0].cells)) and (weighed or covers or len(cells) > 1)
        ):
            score = (
                weighed,
                2 * any(map(is_numeric, below[0].cells))
                + len(cells)
                + sum(bool(one.role) for one in headings.values()),
            )
            if score > best and not (
                best[0] and any(is_numeric(other.filled()[0]) for other in rows[(found or 0) + 1 : index])
            ):
                best, found = score, index
    return found, best[0]


def _is_units(row: Row) -> bool:
    return all(
        isinstance(cell, str) and (cell == "-" or known_unit(cell.strip("()[] "))) for cell in row.filled()
    )


def find_layout(sheet: Sheet, options: TableOptions) -> Layout:
    rows = sheet.rows
    index, _ = find_header(rows)
    start = next(
        (
            i
            for i, row in enumerate(rows)
            if any(map(is_numeric, row.cells)) and not labelled(row) and not record_key(row)
        ),
        None,
    )
    if index is None and start is None:
        raise InputError(
            say(
                "no readings found; the file needs a column of numbers, best under a heading such as “mass (mg)”"
            )
        )
    if (
        start is not None
        and (index is None or index > start)
        and (options.across == "settings" or counts_up(rows[start].filled()))
    ):
        index = start
    if index is None:
        return settle(Layout(rows[:start], None, rows[start:], {}), {}, options)
    above, header, body = rows[:index], rows[index], rows[index + 1 :]
    texts = {column: text_of(cell) for column, cell in enumerate(header.cells)}
    for column, text in texts.items():
        if re.match(r"[-+]?\d+[.,]\d", text) and not heading(text).role and options.across != "settings":
            raise InputError(
                say(
                    '"{value}" is not a number; correct it, or leave the row out with --skip-rows {row}',
                    value=excerpt(text),
                    row=header.number,
                ),
                place(header, column),
            )
    if body and _is_units(body[0]):
        texts = {
            column: f"{text} ({text_of(body[0].at(column)).strip('()[] ')})".removesuffix(" ()")
            for column, text in texts.items()
        }
        body = body[1:]
    groups = [heading(text_of(cell)) for cell in above[-1].filled()] if above else []
    if len(groups) > 1 and all(group.setting or group.stage for group in groups):
        # Merged cells over the heading: each one reaches to the next.
        spans: list[str] = []
        for column in texts:
            spans.append(text_of(above[-1].at(column)) or "".join(spans[-1:]))
        texts = {
            column: f"{text} {span}".strip() if text else ""
            for (column, text), span in zip(texts.items(), spans, strict=True)
        }
        above = above[:-1]
    return settle(Layout(above, header, body, {}), texts, options)

"""Settle what each column is, from its heading, its cells and the user's word."""

import itertools
import re
from dataclasses import replace

from ..._errors import InputError, excerpt, located, not_known
from ..._messages import say
from ..._validation import choose, fold
from .grid import Cell, Row, is_numeric, letter, text_of
from .headers import ROLES, WEIGHED, Heading, heading, is_summary, stage_in
from .options import TableOptions
from .reading_columns import settle_readings
from .table import Layout


def counts_up(cells: list[Cell]) -> bool:
    """1, 2, 3, …, perhaps starting again."""
    texts = [text_of(cell).rstrip(".") for cell in cells]
    if len(texts) < 2 or not all(text.isascii() and text.isdigit() and len(text) < 9 for text in texts):
        return False
    numbers = list(map(int, texts))
    return (
        numbers[0] <= 1
        and max(numbers) > numbers[0]
        and all(b <= 1 or b - a in (0, 1, 2) for a, b in itertools.pairwise(numbers))
    )


def settle(layout: Layout, texts: dict[int, str], options: TableOptions) -> Layout:
    body = [
        row
        for row in layout.body
        if not any(
            isinstance(cell, str) and not is_numeric(cell) and is_summary(cell) for cell in row.cells[:2]
        )
    ] or layout.body
    width = max((len(row.cells) for row in layout.body), default=0)
    numbers = {
        column: [
            row.cells[column] for row in body if column < len(row.cells) and is_numeric(row.cells[column])
        ]
        for column in range(max(width, len(texts)))
    }
    used = {column for row in layout.body for column, cell in enumerate(row.cells) if cell != ""}
    columns = {
        column: heading(texts.get(column, "")) for column in numbers if column in used or texts.get(column)
    }
    stated = _stated_roles(columns, options)
    for column, one in columns.items():
        if (
            one.role in ("", "repeat", "reading")
            and not one.unit
            and not one.setting
            and len(columns) > 1
            and counts_up(numbers[column])
        ):
            columns[column] = replace(one, role="index")
    for column in [
        column
        for column, one in columns.items()
        if one.role in ("", "ignore", "repeat") and not numbers[column]
    ]:
        cells = {text_of(row.at(column)) for row in body} - {""}
        if (
            cells
            and all(stage_in(cell) and len(cell) < 25 for cell in cells)
            and 2 * sum(row.at(column) != "" for row in body) > len(body)
        ):
            columns[column] = replace(columns[column], role="stage")
    columns |= stated
    layout = replace(layout, columns=columns, stated=frozenset(stated), one_series=options.across == "tips")
    if not layout.having(*WEIGHED, "tip_reading"):
        columns |= {
            column: replace(one, role="reading")
            for column, one in columns.items()
            if one.role in ("", "repeat") and numbers[column]
        }
    elif layout.header:
        for column in layout.having(""):
            if (
                not texts.get(column)
                and 2 * len(numbers[column]) > len(body)
                and column > min(layout.having(*WEIGHED, "tip_reading"))
            ):
                raise InputError(
                    say(
                        "column {column} has numbers but no heading. If commas mark both columns and decimals, save the file with semicolons; otherwise say what it is, as in --column {column}=ignore",
                        column=letter(column),
                    )
                )
    _refuse_unclaimed(layout, numbers)
    _settle_volumes(layout, body)
    for role in set(ROLES) - {*WEIGHED, "ignore"}:
        if len(twins := [column for column in layout.having(role) if column in used]) > 1 and not (
            own := [column for column in twins if column in stated]
        ):
            raise InputError(
                say(
                    "columns {columns} could each be “{role}”; set the others aside, as in --column {column}=ignore",
                    columns=list(map(letter, twins)),
                    role=role,
                    column=letter(twins[-1]),
                )
            )
        if len(twins) > 1:
            columns |= {
                column: replace(columns[column], role="ignore") for column in twins if column != own[0]
            }
    return settle_readings(
        layout,
        body,
        options,
        [column for column in layout.having("reading") if column in used or columns[column].setting],
    )


def _stated_roles(columns: dict[int, Heading], options: TableOptions) -> dict[int, Heading]:
    names = {letter(column).lower(): column for column in columns} | {
        fold(one.text): column for column, one in columns.items() if one.text
    }
    stated = {}
    with located("--column"):
        for name, meaning in options.columns.items():
            if fold(name) not in names:
                raise InputError(
                    not_known(
                        name,
                        [*map(letter, columns), *(excerpt(one.text) for one in columns.values() if one.text)],
                    )
                )
            column, said = columns[names[fold(name)]], heading(meaning)
            if said.setting or said.channel or said.stage:
                stated[names[fold(name)]] = replace(said, text=column.text, unit=said.unit or column.unit)
            else:
                stated[names[fold(name)]] = replace(
                    column, role=choose("reading" if fold(meaning) == "mass" else meaning, ROLES)
                )
    return stated


def _refuse_unclaimed(layout: Layout, numbers: dict[int, list[Cell]]) -> None:
    """A column that nothing explains, with numbers of the readings' size, may be readings too."""

    def size(column: int) -> float:
        found = (
            re.match(r"\d+\.?\d*", text_of(numbers[column][0]).replace(",", ".")) if numbers[column] else None
        )
        return float(found[0]) if found else 0.0

    for column in layout.having("", "repeat"):
        if (
            any(size(other) and 0.8 < size(column) / size(other) < 1.25 for other in layout.having("reading"))
            and len(set(numbers[column])) > 2
        ):
            raise InputError(
                say(
                    "column {column} may hold readings too; settle it with --column {column}=reading or --column {column}=ignore",
                    column=letter(column),
                )
            )


def _settle_volumes(layout: Layout, body: list[Row]) -> None:
    """A column headed just "volume" is the setting if it stays put while the readings vary, and worked out
    if it follows them.
    """
    weighed = layout.having(*WEIGHED, "tip_reading")
    for column in layout.having("volume") if weighed else ():
        pairs = {(row.at(column), row.at(weighed[-1])) for row in body if row.at(column) != ""}
        volumes, readings = len({pair[0] for pair in pairs}), len({pair[1] for pair in pairs})
        filled_down = all(row.at(column) != "" for row in body if is_numeric(row.at(weighed[-1])))
        follows = filled_down and volumes > 1 and 5 * volumes >= 4 * readings
        if layout.having("setting") or (follows and len(weighed) <= 2):
            role = "ignore"
        elif volumes == 1 or 2 * volumes <= len({row.at(weighed[-1]) for row in body}) or len(weighed) > 2:
            role = "setting"
        else:
            raise InputError(
                say(
                    "column {column} may be the setting or a calculated volume; settle it with --column {column}=setting or --column {column}=ignore",
                    column=letter(column),
                )
            )
        layout.columns[column] = replace(layout.columns[column], role=role)

"""Settle what each column is, from its heading, its cells and the user's word."""

import itertools
from dataclasses import dataclass, replace

from ..._errors import InputError, excerpt, located, not_known
from ..._messages import say
from ..._quantities import parse_quantity
from ..._validation import choose, fold
from .grid import Cell, Row, is_numeric, letter, text_of
from .headers import ROLES, WEIGHED, Heading, heading, is_summary
from .options import TableOptions


@dataclass(frozen=True)
class Layout:
    above: list[Row]
    header: Row | None
    body: list[Row]
    columns: dict[int, Heading]
    row_by_row: bool = False

    def having(self, *roles: str) -> list[int]:
        return [index for index, column in self.columns.items() if column.role in roles]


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
    columns |= stated
    layout = replace(layout, columns=columns)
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
    return _settle_readings(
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


def _settle_readings(layout: Layout, body: list[Row], options: TableOptions, readings: list[int]) -> Layout:
    columns = layout.columns
    before, after = layout.having("before"), layout.having("after")
    if len(before) != len(after):
        half = letter((before or after)[0])
        raise InputError(
            say(
                "column {column} is one half of a before-and-after pair; name the other half, as in --column C=after, or use --column {column}=ignore",
                column=half,
            )
        )
    if not before and not readings and not layout.having("tip_reading"):
        raise InputError(say("no column of readings found; name it, as in --column B=reading"))
    alike = len(
        {(columns[c].setting, columns[c].channel, columns[c].stage) for c in before or readings}
    ) < len(before or readings)
    keys = [
        tuple(
            row.at(column)
            for column in layout.having("setting", "nominal", "channel", "stage", "serial", "direction")
        )
        for row in body
    ]
    row_by_row = (
        alike
        and any(keys[:1][0] if keys else ())
        and len(set(keys)) == len(keys)
        and not options.across
        and not before
    )
    if alike and not row_by_row:
        if not options.across or (before and options.across == "settings"):
            raise InputError(
                say(
                    "columns {columns} may be channels, tips or settings; settle it with --across channels, --across tips or --across settings",
                    columns=list(map(letter, before or readings)),
                )
            )
        counts: dict[object, int] = {}
        for column in before or readings:
            one = columns[column]
            counts[one.setting, one.stage] = number = counts.get((one.setting, one.stage), 0) + 1
            if options.across == "channels":
                columns[column] = replace(one, channel=number)
            elif options.across == "settings":
                with located(letter(column)):
                    columns[column] = replace(one, setting=one.setting or parse_quantity(one.text))
    columns |= {column: replace(columns[column], role="reading") for column in layout.having("tip_reading")}
    return replace(layout, row_by_row=bool(row_by_row))

"""How one sheet of a weighing file was read: as the record keeps it, and in words."""

from collections.abc import Iterator

from pydantic import Field

from .._ground.messages import Message, say
from .._ground.validation import Model, String, Whole
from .roles import ALL_ROLES

MOST_ENTRIES = 300

NOTES = {
    "encoding": say("The text was read as {value}."),
    "decimal_comma": say("Commas are read as decimal signs."),
    "profile": say("The layout is that of the profile {value}."),
    "other_sheets": say("Sheets not read: {value}."),
    "unit_from_size": say("The readings have no unit; only {value} fits their size."),
    "setting_unit_from_size": say("The settings have no unit; only {value} fits the readings."),
    "setting_from_name": say("The setting is taken from “{value}”."),
    "nominal_setting": say("No setting is given, so it is the nominal volume."),
    "tared_withdrawal": say("The readings are negative: water drawn from a tared vessel."),
    "withdrawal": say("The readings fall: water drawn from the vessel."),
    "cumulative": say("The readings rise by one delivery each: they are running readings."),
    "vessel_once": say("Where the reading before is not given, it is carried on from the row above."),
    "water": say("The liquid is taken to be water, on request."),
    "cells": say("Only these cells were read, on request: {value}."),
    "plus_minus": say("Where a number is followed by ± and another, only the first is read."),
    "fraction": say("The humidity is stored as a fraction, and is read as a percentage."),
    "tared": say("The running readings start from a tared balance."),
    "hidden": say("Hidden rows, columns and sheets are read too, on request."),
    "more": say("{value} further entries are not listed."),
}


class ColumnAccount(Model):
    """A column; or a row, where the table runs across."""

    column: String = ""
    row: Whole | None = None
    heading: String = ""
    role: String
    unit: String = ""
    setting: String = ""
    channel: Whole | None = None
    stage: String = ""


class SetAside(Model):
    reason: String
    count: Whole
    rows: String = Field("", description="The first of them, as in 3, 14–16.")
    cells: String = ""
    texts: list[String] = Field([], max_length=MOST_ENTRIES)


class AccountNote(Model):
    id: String
    value: String = ""


class FileAccount(Model):
    """How one sheet of a weighing file was read."""

    file: String
    sha256: String = ""
    sheet: String = ""
    columns: list[ColumnAccount] = Field([], max_length=MOST_ENTRIES)
    values: list[String] = Field([], max_length=MOST_ENTRIES)
    set_aside: list[SetAside] = Field([], max_length=MOST_ENTRIES)
    notes: list[AccountNote] = Field([], max_length=MOST_ENTRIES)


STAGE_LABELS = {"as_found": say("As found"), "as_left": say("As left")}


def account_lines(account: FileAccount) -> Iterator[Message]:
    if account.sheet:
        yield say("Sheet “{name}”:", name=account.sheet)
    yield from map(_column_line, account.columns)
    if account.values:
        yield say("Read from outside the table: {values}", values=account.values)
    yield from map(_set_aside_line, account.set_aside)
    for note in account.notes:
        template = NOTES[note.id].template if note.id in NOTES else "{id} {value}"
        yield Message(template, {"id": note.id, "value": note.value})


def _role_words(role: str) -> Message | str:
    return ALL_ROLES[role].words if role in ALL_ROLES else role


def column_meaning(column: ColumnAccount) -> list[Message | str]:
    details = [_role_words(column.role), column.unit, column.setting]
    if column.channel:
        details.append(say("channel {number}", number=column.channel))
    details.append(STAGE_LABELS.get(column.stage, column.stage))
    return [detail for detail in details if detail]


def _column_line(column: ColumnAccount) -> Message:
    name = column.column or str(column.row)
    if column.heading:
        name += f" “{column.heading}”"
    if column.column:
        return say("Column {column}: {meaning}", column=name, meaning=column_meaning(column))
    return say("Row {row}: {meaning}", row=name, meaning=column_meaning(column))


def _set_aside_line(entry: SetAside) -> Message:
    places: Message | str = entry.rows or entry.cells
    if str(places).endswith("…"):
        places = say("{places} ({count} in all)", places=places, count=entry.count)
    if entry.texts:
        places = say("{label}: {value}", label=places, value=[f"“{text}”" for text in entry.texts])
    if entry.rows:
        return say("Rows set aside ({reason}): {rows}", reason=_role_words(entry.reason), rows=places)
    return say("Cells set aside ({reason}): {cells}", reason=_role_words(entry.reason), cells=places)

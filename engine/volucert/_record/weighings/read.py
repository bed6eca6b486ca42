"""From a file's bytes to series in the record's own terms, with an account of how it was read."""

from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from ..._encoding import decode
from ..._errors import InputError, excerpt, located, not_known
from ..._files import MEGABYTE, check_size
from ..._messages import Message, say
from ..._quantities import Quantity, dimension
from ..._validation import fold
from .account import account
from .delimited import text_sheet
from .entries import Entry
from .grid import Sheet, is_numeric
from .headers import CONDITIONS, WEIGHED, heading, settings_in
from .layout import find_header, find_layout
from .numbers import Numbers
from .options import TableOptions
from .preamble import read_preamble
from .rows import Walk
from .series import condition_fields, series_keys
from .workbook import is_workbook, workbook_sheets

SIZE_LIMIT = 20 * MEGABYTE


@dataclass
class Weighings:
    """One instrument's part of a file. `fields` are dotted keys of the record."""

    fields: dict[str, Any] = field(default_factory=dict)
    series: list[dict[str, Any]] = field(default_factory=list)
    setting_stated: bool = True


def read_weighings(
    data: bytes, name: str, options: TableOptions, nominal: Quantity | None = None
) -> tuple[dict[str | None, Weighings], list[Message]]:
    """The weighings by serial number, and the account.

    Only the last part of `name` is used, as a clue to the setting.
    """
    remarks: list[Message] = []
    found: dict[str | None, Weighings] = {}
    with located(file=name):
        check_size(len(data), SIZE_LIMIT)
        if is_workbook(data):
            sheets = _chosen(workbook_sheets(data), options, remarks)
        else:
            text, encoding, guessed = decode(data, options.encoding)
            remarks += (
                [say("The text was read as {encoding}; --encoding changes that.", encoding=encoding)]
                if guessed
                else []
            )
            sheets = [text_sheet(text, options)]
    for sheet in sheets:
        with located(file=f"{name} [{excerpt(sheet.name)}]" if sheet.name else name):
            _read_sheet(sheet, [sheet.name, PurePath(name).stem], options, nominal, found, remarks)
    return found, remarks


def _chosen(sheets: list[Sheet], options: TableOptions, remarks: list[Message]) -> list[Sheet]:
    if options.sheet:
        chosen = [sheet for sheet in sheets if fold(sheet.name) == fold(options.sheet)] or [
            sheet for number, sheet in enumerate(sheets, 1) if str(number) == options.sheet
        ]
        if not chosen:
            raise InputError(not_known(options.sheet, [excerpt(sheet.name) for sheet in sheets]), "--sheet")
    else:
        numeric = [
            sheet for sheet in sheets if any(is_numeric(cell) for row in sheet.rows for cell in row.cells)
        ]
        chosen = (
            [
                sheet
                for sheet in numeric
                if find_header(sheet.rows)[1] or heading(sheet.name).stage or heading(sheet.name).setting
            ]
            or numeric
            or sheets[:1]
            or [Sheet("", [])]
        )
        clues = {
            (one.setting, one.stage, one.channel) for one in (heading(sheet.name) for sheet in chosen)
        } - {(None, None, None)}
        if len(chosen) > max(1, len(clues)):
            raise InputError(
                say(
                    "several sheets hold numbers: {sheets}; choose one with --sheet",
                    sheets=[excerpt(sheet.name) for sheet in chosen],
                )
            )
    if others := [
        excerpt(sheet.name) for sheet in sheets if sheet.rows and all(sheet is not one for one in chosen)
    ]:
        remarks.append(say("Sheets not read: {sheets}.", sheets=others))
    return chosen


def _read_sheet(
    sheet: Sheet,
    names: list[str],
    options: TableOptions,
    nominal: Quantity | None,
    found: dict[str | None, Weighings],
    remarks: list[Message],
) -> None:
    skipped = set(options.skip_rows)
    for number in sorted(skipped):
        sheet.put_aside(number, say("left out on request"))
    sheet.rows = [row for row in sheet.rows if row.number not in skipped]
    layout = find_layout(sheet, options)
    numeric = layout.having(*WEIGHED, *CONDITIONS, "setting")
    numbers = Numbers(
        (row.at(column) for row in layout.body for column in numeric),
        options.decimal,
        comma_likely=sheet.decimal_comma,
    )
    preamble = read_preamble(sheet, layout.above, numbers)
    walked = Walk(sheet, layout, numbers, preamble.title).run() if layout.body else {}
    if not walked:
        raise InputError(
            say(
                "no readings found; the file needs a column of numbers, best under a heading such as “mass (mg)”"
            )
        )
    clue, named = _setting_clue([*names, preamble.title.text], nominal), heading(sheet.name)
    notes: list[Message] = []
    units: dict[int, str] = {}
    rooms: dict[str | None, list[Entry]] = {}
    for key, entries in walked.items():
        weighings = found.setdefault(key.serial, Weighings(dict(preamble.fields)))
        setting = key.setting or options.setting or preamble.setting or key.nominal
        if not setting:
            weighings.setting_stated, setting = False, clue[0] if clue else None
            notes.append(
                say(
                    "The setting, {setting}, is taken from “{name}”; --setting changes that.",
                    setting=clue[0].shown(),
                    name=excerpt(clue[1]),
                )
                if clue
                else say("No setting is given, so it is the nominal volume; --setting changes that.")
            )
        key = key._replace(
            setting=setting,
            channel=key.channel or named.channel or options.channel,
            stage=key.stage or named.stage or options.stage,
            direction=key.direction or options.direction,
        )
        weighings.series.append(series_keys(key, entries, layout, options, preamble, units))
        weighings.fields |= {
            f"instrument.{name}": str(value)
            for name, value in (("serial", key.serial), ("nominal", key.nominal))
            if value
        }
        rooms.setdefault(key.serial, []).extend(entries)
    for serial, entries in rooms.items():
        found[serial].fields |= condition_fields(sorted(entries, key=lambda entry: entry.row.number))
    remarks += [
        *account(
            sheet,
            layout,
            units,
            preamble,
            comma=numbers.comma and any("," in str(row.at(c)) for row in layout.body[:50] for c in numeric),
        ),
        *{repr(note): note for note in notes}.values(),
    ]


def _setting_clue(texts: list[str], nominal: Quantity | None) -> tuple[Quantity, str] | None:
    """A name such as P200_100uL holds the setting, perhaps beside the nominal volume."""
    for text in texts:
        settings = settings_in(text)
        if nominal and nominal.unit:
            settings = [
                one
                for one in settings
                if dimension(one.unit) != dimension(nominal.unit)
                or one.to(nominal.unit) < nominal.to(nominal.unit)
            ]
        if len(set(settings)) == 1:
            return settings[0], text
    return None

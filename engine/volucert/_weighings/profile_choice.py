"""Match profiles to a file by its headings, and make one of a file that was read."""

from collections.abc import Sequence
from dataclasses import replace

from .._ground.errors import InputError, excerpt
from .._ground.messages import Message, say
from .._ground.validation import fold
from . import thresholds
from .cell_ranges import cell_range
from .cells.grid import is_numeric, text_of
from .cells.sheets import OpenedFile
from .hints import Hints
from .layout.sheet_blocks import find_blocks
from .layout.stated import column_keys, row_label, stated_rows
from .ledger import Ledger
from .profile import Profile, new_profile
from .range_labels import labels_beside
from .sheet_choice import chosen_sheets, sheet_of


def with_profile(hints: Hints, profile: Profile) -> Hints:
    return replace(hints, options=profile.under(hints.options), profile=profile)


def headings_of(opened: OpenedFile, hints: Hints) -> dict[str, str]:
    """As they are written, by their folded form."""
    tables = [
        table
        for sheet in chosen_sheets(opened.sheets, hints.options)
        for table in find_blocks(sheet, hints).tables
    ]
    return {fold(key): key for table in tables for key in column_keys(table).values()}


def check_headings(profile: Profile, found: dict[str, str]) -> None:
    if set(found) == profile.headings:
        return
    new = [excerpt(text) for key, text in found.items() if key not in profile.headings]
    missing = [excerpt(text) for text in profile.columns if fold(text) not in found]
    raise InputError(
        say(
            "the file's headings are not those of the profile {profile}. Only in the file: {new}. Only in the profile: {missing}. Read it without the profile, and save one for it",
            profile=profile.name,
            new=new or "–",
            missing=missing or "–",
        )
    )


def check_labels(profile: Profile, opened: OpenedFile, hints: Hints) -> None:
    """A profile's cells are read only where the sheet around them is as it was."""
    for cell, label in profile.labels.items():
        named = cell_range(cell)
        (number, column), sheet = named.cells[0], sheet_of(named, opened.sheets, hints.options)
        found = next((text_of(row.at(column)) for row in sheet.rows if row.number == number), "")
        if fold(found[: thresholds.LONGEST_LABEL]) != fold(label):
            message = say(
                "the profile {profile} expects “{label}” here, and the file has “{found}”. Read it without the profile, and save one for it",
                profile=profile.name,
                label=excerpt(label),
                found=excerpt(found),
            )
            raise InputError(message, excerpt(cell))


def only_one(fitting: Sequence[Profile]) -> Profile | None:
    if len({profile.toml() for profile in fitting}) > 1:
        raise InputError(
            say(
                "several profiles fit this file, and differ: {profiles}. Keep one of them",
                profiles=[profile.name for profile in fitting],
            )
        )
    return fitting[0] if fitting else None


def profile_of(ledgers: Sequence[Ledger], hints: Hints) -> tuple[Profile, list[Message]]:
    """With a remark on what a profile cannot keep."""
    columns: dict[str, str] = {}
    rows: dict[str, str] = {}
    by_position = []
    labels: dict[str, str] = {}
    for named in map(cell_range, hints.options.readings):
        labels |= labels_beside(
            named,
            sheet_of(
                named, [ledger.sheet for ledger in ledgers], hints.options.model_copy(update={"sheet": None})
            ),
        )
    for ledger in ledgers:
        for table in () if hints.options.readings else ledger.tables:
            for column, key in column_keys(table).items():
                columns[key] = table.stated.get(column) or _lasting_role(table.role_of(column))
        stated = stated_rows(ledger.sheet, hints)
        for row in ledger.sheet.rows:
            meaning = stated.get(row.number)
            if meaning is None or (ledger.tables[0].turned and row.number - 1 in ledger.tables[0].stated):
                continue
            if is_numeric(row.filled()[0]) or _is_shared(row_label(row), ledger, stated):
                by_position.append(row.number)
            else:
                rows[row_label(row)] = meaning
    remarks = (
        [
            say(
                "These rows have no label, so the profile cannot remember them: {rows}.",
                rows=by_position[: thresholds.MOST_NAMED],
            )
        ]
        if by_position
        else []
    )
    return new_profile(hints.options, columns, rows, labels), remarks


def _lasting_role(role: str) -> str:
    """A column that was only found empty or unexplained this time is looked at afresh next time."""
    return "auto" if role == "ignore" else role


def _is_shared(label: str, ledger: Ledger, stated: dict[int, str]) -> bool:
    return any(row_label(row) == label and row.number not in stated for row in ledger.sheet.rows)

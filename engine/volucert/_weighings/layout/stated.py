"""What the user, or a profile, says of single columns and rows."""

from dataclasses import replace

from ..._ground.errors import InputError, excerpt, located, not_known
from ..._ground.validation import choose, fold
from ..cells.grid import Row, Sheet, letter, text_of
from ..hints import Hints
from ..roles import COLUMN_ROLES
from .heading.headings import Heading, heading
from .sheet_table import SheetTable

ROW_MEANINGS = ("delivery", "start", "heading", "ignore")


def stated_rows(sheet: Sheet, hints: Hints) -> dict[int, str]:
    """Rows are named by their number or, as in a profile, by the text of their first cell."""
    given = (hints.profile.rows if hints.profile else {}) | hints.options.rows
    by_label = {fold(name): meaning for name, meaning in given.items() if not name.isdecimal()}
    stated = {}
    for row in sheet.rows if by_label else ():
        if fold(row_label(row)) in by_label:
            stated[row.number] = by_label[fold(row_label(row))]
    stated |= {int(name[:9]): meaning for name, meaning in given.items() if name.isdecimal()}
    stated |= dict.fromkeys(hints.options.skip_rows, "ignore")
    return {
        number: fold(meaning) if fold(meaning) in ROW_MEANINGS else meaning
        for number, meaning in stated.items()
    }


def row_label(row: Row) -> str:
    return text_of(row.filled()[0])


def column_keys(table: SheetTable) -> dict[int, str]:
    """The name of each column in a profile: its heading, numbered if it comes again."""
    keys: dict[int, str] = {}
    seen: dict[str, int] = {}
    for column, one in table.columns.items():
        text = " ".join(excerpt(word) for word in one.text[:200].split()) or f"({table.address(column)})"
        seen[fold(text)] = count = seen.get(fold(text), 0) + 1
        keys[column] = text if count == 1 else f"{text} #{count}"
    return keys


def apply_stated(tables: list[SheetTable], rows: dict[int, str], hints: Hints) -> None:
    """Give columns the roles that were stated. A flag comes before a profile."""
    if hints.profile:
        remembered = {fold(key): meaning for key, meaning in hints.profile.columns.items()}
        for table in tables:
            for column, key in column_keys(table).items():
                if fold(key) in remembered:
                    with located(f"columns.{excerpt(key)}", hints.profile.path or ""):
                        _state(table, column, remembered[fold(key)])
    with located("--column"):
        for name, meaning in hints.options.columns.items():
            _state_column(tables, name, meaning, rows)
    with located("--row"):
        _state_rows(tables, rows)


def _state_column(tables: list[SheetTable], name: str, meaning: str, rows: dict[int, str]) -> None:
    found = False
    for table in tables:
        for column, key in column_keys(table).items():
            names = (
                fold(key),
                fold(table.columns[column].text),
                "" if table.turned else letter(column).lower(),
            )
            if name and fold(name) in names:
                _state(table, column, meaning)
                found = True
        for row in table.body if table.turned else ():
            if letter(row.number - 1) == name.upper():
                rows[-row.number] = choose(meaning, ROW_MEANINGS)
                found = True
    if not found:
        known = [letter(column) for column in tables[0].columns]
        known += [excerpt(one.text) for one in tables[0].columns.values() if one.text]
        raise InputError(not_known(name, known))


def _state_rows(tables: list[SheetTable], rows: dict[int, str]) -> None:
    for number, meaning in rows.items():
        if meaning in ROW_MEANINGS:
            continue
        if tables[0].turned and number - 1 in tables[0].columns:
            _state(tables[0], number - 1, meaning)
        elif not heading(meaning).names_series:
            choose(meaning, (*ROW_MEANINGS, "50 µL", "channel 2", "as left"))


def _state(table: SheetTable, column: int, meaning: str) -> None:
    if fold(meaning) == "auto":
        return
    table.columns[column] = _with_meaning(table.columns[column], meaning)
    table.stated[column] = meaning


def _with_meaning(own: Heading, meaning: str) -> Heading:
    if fold(meaning) == "observation" and own.role != "observation":
        choose(meaning, set(COLUMN_ROLES) - {"observation"})
    if fold(meaning) in COLUMN_ROLES:
        return replace(own, role=fold(meaning))
    said = heading(meaning)
    if not said.names_series:
        return replace(own, role=choose("reading" if fold(meaning) == "mass" else meaning, COLUMN_ROLES))
    role = said.role if said.role in ("before", "after") else "reading"
    return replace(said, text=own.text, role=role, unit=said.unit or own.unit, sizes=())

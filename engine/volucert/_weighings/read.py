"""From a file's bytes to series in the record's own terms, with an account of every cell."""

import hashlib
from collections.abc import Sequence
from pathlib import PurePath

from .._ground.errors import InputError, excerpt, located
from .._ground.messages import Message
from .account import FileAccount
from .accounting import account_of
from .cells.grid import Sheet
from .cells.sheets import OpenedFile, open_file
from .cells.workbook import is_workbook
from .hints import Hints
from .layout.column_roles.columns import settle_columns
from .layout.heading.headings import heading
from .layout.sheet_blocks import Blocks, find_blocks
from .layout.stated import apply_stated
from .ledger import Ledger
from .profile import Profile
from .profile_choice import check_headings, headings_of, only_one, profile_of, with_profile
from .readings.assembly import Weighings, assemble
from .readings.lanes import read_lanes
from .sheet_choice import chosen_sheets


class WeighingFile:
    """If `read` stops at a question, the ledgers hold what was understood until then."""

    def __init__(self, data: bytes, name: str, hints: Hints, profiles: Sequence[Profile] = ()) -> None:
        """Only the last part of `name` is used. Of the lab's `profiles`, one whose headings match is taken."""
        self.data = data
        self.name = name
        self.hints = hints
        self.profiles = profiles
        self.sheets: list[Sheet] = []
        self.ledgers: list[Ledger] = []
        self.serials: list[str] = []
        self._opened: dict[object, OpenedFile] = {}

    def read(self) -> dict[str | None, Weighings]:
        """The weighings, by serial number."""
        with located(file=self.name):
            self._choose_profile()
            opened = self._open(self.hints)
            self.sheets = opened.sheets
            chosen = chosen_sheets(opened.sheets, self.hints.options)
        by_sheet = len({heading(sheet.name).instrument for sheet in chosen}) > 1
        found: dict[str | None, Weighings] = {}
        for sheet in chosen:
            self.ledgers.append(self._new_ledger(sheet, opened, chosen))
            with located(file=f"{self.name} [{excerpt(sheet.name)}]" if sheet.name else self.name):
                self._read_sheet(self.ledgers[-1], found, by_sheet=by_sheet)
        self.serials = list(filter(None, found))
        return found

    def accounts(self) -> list[FileAccount]:
        digest = hashlib.sha256(self.data).hexdigest()
        return [account_of(ledger, PurePath(self.name).name, digest) for ledger in self.ledgers]

    def profile(self) -> tuple[Profile, list[Message]]:
        return profile_of(self.ledgers, self.hints)

    def _open(self, hints: Hints) -> OpenedFile:
        way = None if is_workbook(self.data) else (hints.options.encoding, hints.options.decimal)
        if way not in self._opened:
            self._opened[way] = open_file(self.data, hints.options)
        return self._opened[way]

    def _choose_profile(self) -> None:
        if self.hints.profile:
            profile = self.hints.profile
            self.hints = with_profile(self.hints, profile)
            check_headings(profile, headings_of(self._open(self.hints), self.hints))
            return
        known: dict[str, set[str]] = {}
        fitting = [
            one for one in self.profiles if one.has_headings and self._headings(one, known) == one.headings
        ]
        if chosen := only_one(fitting):
            self.hints = with_profile(self.hints, chosen)

    def _headings(self, profile: Profile, known: dict[str, set[str]]) -> set[str]:
        """As they are found with this profile's options, which most profiles share."""
        way = profile.model_dump_json(include={"sheet", "encoding", "decimal", "across", "rows"})
        if way not in known:
            hints = with_profile(self.hints, profile)
            try:
                known[way] = set(headings_of(self._open(hints), hints))
            except InputError:
                known[way] = set()
        return known[way]

    def _new_ledger(self, sheet: Sheet, opened: OpenedFile, chosen: list[Sheet]) -> Ledger:
        ledger = Ledger(sheet, rows=dict(sheet.no_readings))
        others = [one.name for one in opened.sheets if one.rows and all(one is not taken for taken in chosen)]
        if opened.guessed_encoding:
            ledger.note("encoding", opened.guessed_encoding)
        if self.hints.profile:
            ledger.note("profile", excerpt(self.hints.profile.name))
        if self.hints.options.liquid:
            ledger.note("water")
        if others and sheet is chosen[0]:
            ledger.note("other_sheets", ", ".join(map(excerpt, others[:30])))
        return ledger

    def _read_sheet(self, ledger: Ledger, found: dict[str | None, Weighings], *, by_sheet: bool) -> None:
        blocks = find_blocks(ledger.sheet, self.hints)
        _enter_blocks(ledger, blocks)
        apply_stated(blocks.tables, blocks.stated, self.hints)
        for table in blocks.tables:
            settle_columns(table, self.hints)
        lanes, notes = read_lanes(blocks, ledger, self.hints)
        assemble(lanes, notes, PurePath(self.name).stem, found, by_sheet=by_sheet)


def _enter_blocks(ledger: Ledger, blocks: Blocks) -> None:
    ledger.tables = blocks.tables
    for row in ledger.sheet.as_written() if blocks.stated else ():
        if blocks.stated.get(row.number) == "ignore":
            ledger.mark_row(row, "requested")
    for table in blocks.tables:
        for row in table.heading_rows:
            ledger.mark_row(row, "heading")
    for row in blocks.repeated_headings:
        ledger.mark_row(row, "repeated_heading")

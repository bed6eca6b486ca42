"""From a file's bytes to series in the record's own terms, with an account of every cell."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from .._ground.errors import InputError, excerpt, located
from .._ground.messages import Message, say
from . import thresholds
from .account import FileAccount
from .accounting import account_of
from .alternatives import Trials
from .cell_ranges import CellRange, cell_range, series_of_ranges
from .cells.grid import Sheet
from .cells.sheets import OpenedFile, open_file, without_hidden
from .cells.workbook import is_workbook
from .final_check import final_check
from .hints import Hints
from .layout.column_roles.columns import settle_columns
from .layout.heading.headings import heading
from .layout.sheet_blocks import Blocks, find_blocks
from .layout.stated import apply_stated, stated_rows
from .ledger import Ledger
from .profile import Profile
from .profile_choice import check_headings, check_labels, headings_of, only_one, profile_of, with_profile
from .questions import Question
from .readings.assembly import Weighings, assemble
from .readings.entries import SeriesRows
from .readings.notes import Notes
from .readings.outcome import ReadSeries
from .readings.series_finding import find_series
from .sheet_choice import chosen_sheets, sheet_of
from .sizes import is_volume
from .table_options import TableOptions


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
        """The weighings, by serial number. A question comes with the answers that were tried and work."""
        with located(file=self.name):
            try:
                self._choose_profile()
                return self._read()
            except Question as question:
                rows = sum(len(sheet.rows) for sheet in self.sheets)
                question.offer(Trials(self._read_with, self.hints.options, rows).alternatives(question))
                raise

    def _read_with(self, options: TableOptions) -> list[ReadSeries]:
        trial = WeighingFile(self.data, self.name, replace(self.hints, options=options))
        trial._opened = self._opened
        found = [series for weighings in trial._read().values() for series in weighings.by_point.values()]
        volume = options.setting.to("µL") if options.setting and is_volume(options.setting.unit) else None
        most = thresholds.OTHER_SIZE * (self.hints.capacity or math.inf)
        chosen = [series for series in found if volume in (None, series.volume)]
        return chosen if all((series.volume or 0) <= most for series in chosen) else []

    def _read(self) -> dict[str | None, Weighings]:
        options, opened = self.hints.options, self._open(self.hints)
        self.sheets = opened.sheets
        ranges: dict[int, list[CellRange]] = {}
        for named in map(cell_range, options.readings):
            ranges.setdefault(id(sheet_of(named, opened.sheets, options)), []).append(named)
        chosen = [sheet for sheet in opened.sheets if id(sheet) in ranges] or chosen_sheets(
            opened.sheets, options
        )
        by_sheet = not ranges and len({heading(sheet.name).instrument for sheet in chosen}) > 1
        found: dict[str | None, Weighings] = {}
        for sheet in chosen:
            self.ledgers.append(self._new_ledger(sheet, opened, chosen))
            with located(file=sheet.place_in(self.name)):
                found_series, notes = self._series_in(self.ledgers[-1], ranges.get(id(sheet), []))
                assemble(
                    found_series, notes, "" if ranges else PurePath(self.name).stem, found, by_sheet=by_sheet
                )
        final_check(
            [list(weighings.by_point.values()) for weighings in found.values()], self.name, self.hints
        )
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
        opened = self._opened[way]
        if hints.options.hidden != "skip":
            return opened
        return replace(opened, sheets=list(map(without_hidden, opened.sheets)))

    def _choose_profile(self) -> None:
        profile = self.hints.profile
        if profile:
            self._check_fit(profile, {})
        elif not self.hints.options.readings:
            known: dict[str, dict[str, str]] = {}
            profile = only_one([one for one in self.profiles if one.has_headings and self._fits(one, known)])
        if profile:
            self.hints = with_profile(self.hints, profile)

    def _fits(self, profile: Profile, known: dict[str, dict[str, str]]) -> bool:
        try:
            self._check_fit(profile, known)
        except InputError:
            return False
        return True

    def _check_fit(self, profile: Profile, known: dict[str, dict[str, str]]) -> None:
        """`known` has the headings as they are found with each set of options, which most profiles share."""
        hints = with_profile(self.hints, profile)
        if profile.readings:
            check_labels(profile, self._open(hints), hints)
            return
        way = profile.model_dump_json(include={"sheet", "encoding", "decimal", "across", "rows", "hidden"})
        if way not in known:
            known[way] = headings_of(self._open(hints), hints)
        check_headings(profile, known[way])

    def _new_ledger(self, sheet: Sheet, opened: OpenedFile, chosen: list[Sheet]) -> Ledger:
        ledger = Ledger(sheet, rows=dict(sheet.no_readings))
        others = [
            one.name
            for one in opened.sheets
            if one.as_written() and all(one is not taken for taken in chosen)
        ]
        if opened.guessed_encoding:
            ledger.note("encoding", opened.guessed_encoding)
        if self.hints.profile:
            ledger.note("profile", excerpt(self.hints.profile.name))
        if self.hints.options.liquid:
            ledger.note("water")
        if sheet.has_plus_minus:
            ledger.note("plus_minus")
        if self.hints.options.hidden == "read":
            ledger.note("hidden")
        elif self.hints.options.hidden == "skip":
            _mark_hidden(ledger)
        if others and sheet is chosen[0]:
            ledger.note("other_sheets", ", ".join(map(excerpt, others[:30])))
        return ledger

    def _series_in(self, ledger: Ledger, ranges: Sequence[CellRange]) -> tuple[list[SeriesRows], Notes]:
        ledger.stated = stated_rows(ledger.sheet, self.hints)
        for row in ledger.sheet.as_written() if ledger.stated else ():
            if ledger.stated.get(row.number) == "ignore":
                ledger.mark_row(row, "requested")
        if ranges and self.hints.options.columns:
            raise InputError(say("give either the cells of the readings or the roles of columns"), "--column")
        if ranges:
            return series_of_ranges(ranges, ledger, self.hints)
        blocks = find_blocks(ledger.sheet, self.hints)
        _enter_blocks(ledger, blocks)
        apply_stated(blocks.tables, blocks.stated, self.hints)
        for table in blocks.tables:
            settle_columns(table, self.hints)
        return find_series(blocks, ledger, self.hints)


def _mark_hidden(ledger: Ledger) -> None:
    sheet = ledger.sheet
    for row in sheet.as_written():
        if row.number in sheet.hidden_rows:
            ledger.mark_row(row, "hidden")
        for column in sheet.hidden_columns.intersection(row.filled_columns()):
            ledger.mark_cell(row, column, "hidden")


def _enter_blocks(ledger: Ledger, blocks: Blocks) -> None:
    ledger.tables, ledger.stated = blocks.tables, blocks.stated
    for table in blocks.tables:
        for row in table.heading_rows:
            ledger.mark_row(row, "heading")
    for row in blocks.repeated_headings:
        ledger.mark_row(row, "repeated_heading")

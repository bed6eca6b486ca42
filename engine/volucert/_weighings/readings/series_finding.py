"""From a sheet's blocks to its series, each one sifted and checked."""

from .. import thresholds
from ..cells.grid import Row, is_numeric
from ..cells.numbers import Numbers, decimal_signs
from ..hints import Hints
from ..layout.column_roles.sample import Sample
from ..layout.heading.heading_rows import has_numbers
from ..layout.heading.headings import heading
from ..layout.labelled_values import labelled_values, values_under_labels
from ..layout.sheet_blocks import Blocks
from ..layout.sheet_table import SheetTable
from ..ledger import Ledger
from ..questions import no_readings
from ..roles import CONDITIONS, WEIGHED
from ..sizes import could_deliver, in_base, is_mass
from .entries import SeriesRows
from .notes import Notes
from .row_reader import RowReader
from .screening.liquids import check_headings, check_name
from .screening.printouts import refuse_a_damaged_first_weight
from .screening.repeats import count_plateaus_once
from .screening.zeros import drop_zeros


def find_series(blocks: Blocks, ledger: Ledger, hints: Hints) -> tuple[list[SeriesRows], Notes]:
    check_name(ledger.sheet.name, hints)
    numbers = [numbers_of(table, ledger, hints) for table in blocks.tables]
    notes = Notes(ledger, hints, numbers[0])
    _take_notes(blocks.above, notes, blocks)
    refuse_a_damaged_first_weight(blocks.above, ledger)
    _take_notes(blocks.beside, notes, blocks)
    notes.titles_count = len(blocks.tables) > 1 or _has_sections(blocks)
    if not notes.titles_count and hints.options.setting:
        notes.key = notes.key._replace(setting=None)
    found_series: list[SeriesRows] = []
    for table, own_numbers in zip(blocks.tables, numbers, strict=True):
        check_headings(table, hints)
        for series_rows in RowReader(table, own_numbers, notes, blocks.stated).run():
            _sift(series_rows, ledger, hints)
            found_series.append(series_rows)
    if not found_series and not notes.failed_an_inspection():
        raise no_readings()
    ledger.unexplained = notes.unexplained
    return found_series, notes


def _take_notes(rows: list[Row], notes: Notes, blocks: Blocks) -> None:
    for taken, row in values_under_labels(rows):
        meaning = blocks.stated.get(row.number, "")
        if len(taken) > 1:
            notes.take_labelled(row)
            for original in taken:
                notes.ledger.mark_row(original, "value")
        elif heading(meaning).names_series and not row.partial:
            notes.take_section(row, meaning)
        else:
            notes.take(row)


def _has_sections(blocks: Blocks) -> bool:
    if any(heading(meaning).setting for meaning in blocks.stated.values()):
        return True
    worded = (row for row in blocks.tables[0].body if not is_numeric(row.cells[0]))
    return any(map(_is_a_section, worded))


def _is_a_section(row: Row) -> bool:
    if has_numbers(row):
        return len(row.filled()) <= thresholds.FEW_CELLS and any(
            one.label.role in ("setting", "volume") for one in labelled_values(row)
        )
    said = heading(row.text())
    return said.names_series or said.role == "setting"


def numbers_of(table: SheetTable, ledger: Ledger, hints: Hints) -> Numbers:
    columns = table.having(*WEIGHED, *CONDITIONS, "setting", "setting_from", "setting_to")
    signs = decimal_signs(row.at(column) for row in table.body for column in columns)
    comma_likely = ledger.sheet.decimal_comma or (not signs - {""} and _only_decimals_fit(table, hints))
    numbers = Numbers(signs, hints.options.decimal, comma_likely=comma_likely)
    has_commas = any(
        "," in str(row.at(column)) for row in table.body[: thresholds.SAMPLE] for column in columns
    )
    if numbers.comma and has_commas:
        ledger.note("decimal_comma")
    return numbers


def _only_decimals_fit(table: SheetTable, hints: Hints) -> bool:
    """4,985 g from a 5 mL pipette is no five kilograms. With no unit, the size settles both at once."""
    sample, source = Sample(table, hints), table.sources()[0]
    unit = sample.unit(source[-1])
    masses = [abs(mass) for mass in sample.deliveries(source) if mass]
    if not hints.capacity or not masses:
        return False
    if not unit:
        return True
    return (
        is_mass(unit)
        and could_deliver(in_base(max(masses), unit), hints.capacity)
        and in_base(max(masses), unit) > thresholds.LEAST_SETTING * hints.capacity
    )


def _sift(series_rows: SeriesRows, ledger: Ledger, hints: Hints) -> None:
    """Keep only what may be a delivery, or the start of running readings."""
    options = hints.options
    if len(series_rows.entries) < 2 or series_rows.entries[0].source != series_rows.entries[-1].source:
        return
    if len(series_rows.entries[0].source) == 1 and options.repeats != "keep":
        count_plateaus_once(series_rows, ledger, insisted=options.repeats == "once")
    if options.mode == "net" and is_mass(options.unit or "mg"):
        drop_zeros(series_rows, ledger)

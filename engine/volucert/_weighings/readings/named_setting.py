"""With no setting in the table, look for one in the names of the sheet and the file, and in the title."""

from ..._ground.errors import excerpt
from ..._ground.quantities import Quantity, dimension
from ..layout.heading.sizes_in_text import likeliest, sizes_in
from .entries import SeriesRows
from .notes import Notes
from .series_keys import lane_unit
from .units import typical_delivery


def hinted_setting(series_rows: SeriesRows, notes: Notes, file_stem: str) -> Quantity | None:
    """A name such as P200_100uL holds the setting, perhaps beside the nominal volume."""
    nominal = notes.hints.nominal
    mass = typical_delivery(series_rows, notes.hints.options.mode)
    names = [notes.sheet_name, file_stem]
    offers = [(name, [size for size in sizes_in(name) if size.quantity.unit]) for name in names]
    if not notes.titles_count:
        offers.append((notes.title, list(notes.sizes)))
    for name, sizes in offers:
        smaller = [size for size in sizes if not size.starts_range and _is_below(size.quantity, nominal)]
        if smaller:
            notes.ledger.note("setting_from_name", excerpt(name))
            return likeliest(smaller, mass, lane_unit(series_rows), nominal)
    notes.ledger.note("nominal_setting")
    return None


def _is_below(size: Quantity, nominal: Quantity | None) -> bool:
    if not nominal or not nominal.unit or dimension(size.unit or nominal.unit) != dimension(nominal.unit):
        return True
    return size.to(nominal.unit) < nominal.to(nominal.unit)

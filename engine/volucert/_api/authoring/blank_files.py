"""Files to fill in: a record, a bench sheet, a lab file, a catalogue."""

from collections.abc import Mapping, Sequence

from ..._authoring import bench_sheet as sheets
from ..._authoring import blank_record as records
from ..._authoring.catalogue_template import catalogue_template
from ..._ground.errors import InputError, located
from ..._ground.files import FilePath
from ..._ground.language import language
from ..._ground.messages import say
from ..._ground.quantities import check_unit, known_unit, parse_quantity
from ..._ground.resources import TEMPLATES
from ..._ground.validation import choose
from ..._standard import Catalogue, Standard
from ..evaluating.one_record import load_standard


def blank_lab_file() -> bytes:
    return (TEMPLATES / "new-lab.toml").read_bytes()


def blank_catalogue(code: str, *, standards_dirs: Sequence[FilePath] = ()) -> bytes:
    """Every text of the product and of the known standards, to be translated."""
    return catalogue_template(code, Catalogue(standards_dirs))


def chosen_standard(name: str | None, *, standards_dirs: Sequence[FilePath] = ()) -> Standard:
    if not name:
        known = list(Catalogue(standards_dirs).files)
        raise InputError(say("missing; choose one of: {choices}", choices=known), "standard")
    return load_standard(name, standards_dirs=standards_dirs)


def blank_record(standard: Standard, instrument: Mapping[str, object]) -> bytes:
    """`instrument` has any keys of the record's [instrument]."""
    return records.blank_record(standard, _with_kind(standard, instrument)).encode()


def bench_sheet(
    standard: Standard,
    instrument: Mapping[str, object],
    *,
    settings: Sequence[str] = (),
    unit: str | None = None,
    lang: str = "en",
) -> bytes:
    """A workbook. Without `settings`, it has those of the standard's plan."""
    unit = known_unit(unit or "") or unit or standard.measurement.reading_unit
    with located("unit"):
        check_unit(unit, standard.measurement.reading_unit)
    with located("setting"):
        quantities = [parse_quantity(setting) for setting in settings]
    return sheets.bench_sheet(standard, _with_kind(standard, instrument), quantities, unit, language(lang))


def _with_kind(standard: Standard, instrument: Mapping[str, object]) -> dict[str, object]:
    with located("kind"):
        kind = choose(instrument.get("kind", next(iter(standard.kinds))), standard.kinds)
    return {**instrument, "kind": kind}

"""Files to fill in: a record, a bench sheet, a lab file, a catalogue."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ..._authoring import bench_sheet as sheets
from ..._authoring import blank_record as records
from ..._authoring.catalogue_template import all_texts, catalogue_template
from ..._authoring.certificate_texts import certificate_texts, printed_texts
from ..._ground.errors import InputError, located
from ..._ground.files import FilePath
from ..._ground.language import language, locale_of
from ..._ground.messages import say
from ..._ground.quantities import check_unit, known_unit, parse_quantity
from ..._ground.resources import TEMPLATES
from ..._ground.validation import choose
from ..._record.lab import Lab
from ..._record.load import load_lab, load_record
from ..._standard import Catalogue, Standard
from ..evaluating.one_record import evaluate, load_standard


def blank_lab_file() -> bytes:
    return (TEMPLATES / "new-lab.toml").read_bytes()


def blank_catalogue(
    code: str,
    standards: Sequence[str] = (),
    records: Sequence[Path] = (),
    *,
    standards_dirs: Sequence[FilePath] = (),
    lab_file: Path | None = None,
) -> bytes:
    """The texts that the certificates of these standards and records print; with none of them, every text."""
    locale_of(code)
    lab = load_lab(lab_file) if lab_file else Lab()
    folders = [*standards_dirs, *filter(None, [lab.standards_dir])]
    texts = [] if standards or records else all_texts(Catalogue(folders))
    for name in standards:
        texts += certificate_texts(load_standard(name, standards_dirs=folders))
    for path in records:
        result = evaluate(load_record(path), standards_dirs=folders)
        texts += sorted(printed_texts(result, raw=True))
    return catalogue_template(code, texts, lab.locales_dir)


def chosen_standard(
    name: str | None, *, standards_dirs: Sequence[FilePath] = (), lab_file: Path | None = None
) -> Standard:
    if lab_file and (own := load_lab(lab_file).standards_dir):
        standards_dirs = [*standards_dirs, own]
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

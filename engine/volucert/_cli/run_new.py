"""What `volucert new` writes."""

from collections.abc import Mapping
from typing import Any

from .._api import InputError, load_standard
from .._api.tables import in_flags
from .._authoring.bench_sheet import bench_sheet
from .._authoring.blank_record import blank_record
from .._authoring.catalogue_template import catalogue_template
from .._errors import located
from .._language import language
from .._messages import say
from .._quantities import check_unit, known_unit, parse_quantity
from .._resources import TEMPLATES
from .._standard import Catalogue
from .._validation import choose
from .console import deliver
from .table_flags import record_fields


def run_new(flags: Mapping[str, Any]) -> None:
    folders = flags["standards_dirs"] or ()
    if flags["lab_file"]:
        content = (TEMPLATES / "new-lab.toml").read_bytes()
    elif flags["language"]:
        content = catalogue_template(flags["language"], Catalogue(folders))
    elif not flags["standard"]:
        raise InputError(
            say("missing; choose one of: {choices}", choices=list(Catalogue(folders).files)), "--standard"
        )
    else:
        with in_flags():
            content = _for_standard(flags)
    deliver(content, flags["xlsx"] or flags["output"], flags["force"])


def _for_standard(flags: Mapping[str, Any]) -> bytes:
    standard = load_standard(flags["standard"], standards_dirs=flags["standards_dirs"] or ())
    instrument = {
        key.removeprefix("instrument."): value
        for key, value in record_fields(flags).items()
        if key.startswith("instrument.")
    }
    with located("kind"):
        instrument["kind"] = choose(instrument.get("kind", next(iter(standard.kinds))), standard.kinds)
    if not flags["xlsx"]:
        return blank_record(standard, instrument).encode()
    with located("unit"):
        unit = known_unit(flags["unit"] or "") or flags["unit"] or standard.measurement.reading_unit
        check_unit(unit, standard.measurement.reading_unit)
    with located("setting"):
        settings = [parse_quantity(setting) for setting in flags["setting"] or ()]
    return bench_sheet(standard, instrument, settings, unit, language(flags["lang"]))

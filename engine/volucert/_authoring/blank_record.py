"""A commented record to fill in."""

import datetime
import itertools
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from .._evaluation.calibration.standard_terms import decision_under
from .._ground.messages import english
from .._standard import Standard
from . import record_form


def blank_record(standard: Standard, instrument: Mapping[str, object]) -> str:
    lines = [
        *_head(standard),
        *_instrument(standard, instrument),
        *_inspections(standard, str(instrument["kind"])),
        "\n[conditions]",
        *_lines(record_form.condition_fields(standard), "conditions"),
        *_particulars(),
        *_optional_tables(standard),
        *_all_series(standard, instrument),
    ]
    return "\n".join(lines) + "\n"


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _line(key: str, value: str, comment: str = "", *, active: bool = True) -> str:
    text = f"{key} = {value}" if active else f"# {key} = {value}"
    return f"{text:<44}  # {' '.join(comment.split())}" if comment else text


def _lines(
    fields: Iterable[record_form.Field], table: str, given: Mapping[str, object] | None = None
) -> Iterator[str]:
    for field in fields:
        owner, _, key = field.key.rpartition(".")
        if owner != table:
            continue
        if given and key in given:
            yield _line(key, _quoted(given[key]), _comment(field))
        else:
            active = field.required or field.form == "text" or field.key == "date"
            yield _line(key, _sample(field), _comment(field), active=active)


def _comment(field: record_form.Field) -> str:
    label = english(field.label)
    if field.choices:
        return f"{label}: {', '.join(field.choices)}"
    if field.unit:
        label += f", in {field.unit}"
    return f"{label}: a value, or [start, end]" if field.form == "pair" else label


def _sample(field: record_form.Field) -> str:
    if field.form == "date":
        return str(datetime.date.today())
    if field.form == "pair":
        return "[]"
    if isinstance(field.default, float):
        return f"{field.default:g}"
    return _quoted(field.default or "")


def _head(standard: Standard) -> Iterator[str]:
    yield f"# One calibration under {' '.join(standard.code.split())}. Fill it in, then run: volucert evaluate FILE"
    yield "# A verdict needs the lines on the instrument, the conditions and the readings. The rest is for the certificate."
    yield "format = 1"
    yield _line("standard", _quoted(standard.id))
    yield from _lines(record_form.PARTICULARS, "")
    yield _line("lab", '"lab.toml"', "volucert new --lab-file writes one", active=False)
    rule, _ = decision_under(standard, {})
    yield _line("decision_rule", _quoted(rule), "simple, guarded or non_binary", active=False)


def _instrument(standard: Standard, instrument: Mapping[str, object]) -> Iterator[str]:
    kind = str(instrument["kind"])
    fields = []
    for field in [*record_form.attribute_fields(standard, kind), *record_form.identity_fields(standard)]:
        if field.key == "instrument.nominal":
            field = replace(
                field, label=f'{english(field.label)} with its unit, as in "100 {field.unit}"', unit=""
            )
        fields.append(field)
    yield "\n[instrument]"
    yield _line("kind", _quoted(kind), ", ".join(standard.kinds))
    yield from _lines(fields, "instrument", instrument)
    asked = {"kind", *(field.key.removeprefix("instrument.") for field in fields)}
    yield from (_line(key, _quoted(value)) for key, value in instrument.items() if key not in asked)


def _inspections(standard: Standard, kind: str) -> Iterator[str]:
    fields = record_form.inspection_fields(standard, kind)
    if fields:
        yield "\n[inspections]  # after a fail, the series may be left out"
        yield from _lines([replace(field, required=True) for field in fields], "inspections")


def _particulars() -> Iterator[str]:
    yield "\n[customer]"
    yield from _lines(record_form.PARTICULARS, "customer")
    yield "\n[certificate]"
    yield _line("number", '""', "volucert issue gives one from the register")
    yield _line("issued", str(datetime.date.today()), "Date of issue", active=False)
    yield from _lines(record_form.PARTICULARS, "certificate")


def _optional_tables(standard: Standard) -> Iterator[str]:
    yield "\n[equipment]  # ids from the lab file, where they differ from its default_equipment"
    for role, declared in standard.equipment.items():
        yield _line(role, '""', english(declared.title), active=False)
    yield "\n[uncertainty]  # further terms: { standard = … }, { expanded = …, k = 2 } or { half_width = … }"
    for term in record_form.term_fields(standard):
        yield _line(
            term.key.partition(".")[2],
            f'{{ half_width = "0 {term.unit}" }}',
            english(term.label),
            active=False,
        )
    yield "\n[limits]  # your own; they decide in place of the standard's"
    yield _line("systematic", '""', "a percentage of the setting, or a quantity", active=False)
    yield _line("random", '""', active=False)
    for key, limit in standard.own_limits.items():
        yield _line(key, '""', english(limit.title), active=False)
    yield _line("source", '""', "where they come from", active=False)
    yield _line("from", '"model"', "or those of the lab file's entry for this maker and model", active=False)
    yield "\n[deviations]  # check id = why it was not followed"
    yield _line("repetitions", '""', active=False)


def _all_series(standard: Standard, instrument: Mapping[str, object]) -> Iterator[str]:
    any_size = {"nominal": f"1 {standard.attributes['nominal'].unit}"}
    plan = record_form.grid(standard, {**any_size, **instrument})
    settings = (
        [_line("setting", _quoted(str(one))) for one in plan.settings] if "nominal" in instrument else []
    )
    comment = f"in {standard.measurement.setting_unit}; copy this series for each setting"
    to_fill_in = _line("setting", '""', comment, active=not standard.plan.settings)
    channels = range(1, plan.channels + 1)
    for direction, run, setting, channel in itertools.product(
        plan.directions, plan.runs, settings or [to_fill_in], channels
    ):
        yield from ("\n[[series]]", setting)
        if plan.channels > 1:
            yield _line("channel", str(channel))
        if run:
            yield _line("run", str(run))
        if direction:
            yield _line("direction", _quoted(direction))
        yield from _readings(standard, instrument, plan.repetitions)


def _readings(standard: Standard, instrument: Mapping[str, object], count: int) -> Iterator[str]:
    yield _line("stage", '"as_found"', "or as_left, after an adjustment")
    yield _line("unit", _quoted(standard.measurement.reading_unit))
    yield _line("readings", "[]", f'{count} readings; or file = "weighings.csv"')
    for field in record_form.observed_on(standard, instrument, "series"):
        yield _line(field.key, '""', _comment(field), active=field.required)
    for field in record_form.observed_on(standard, instrument, "delivery"):
        yield _line(field.key, "[]", f"{_comment(field)}: one for each delivery", active=field.required)

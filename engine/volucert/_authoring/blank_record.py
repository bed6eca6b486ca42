"""A commented record to fill in."""

import datetime
import json
from collections.abc import Iterable, Mapping

from .._messages import english
from .._standard import Standard
from . import form


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _line(key: str, value: str, comment: str = "", *, active: bool = True) -> str:
    text = f"{'' if active else '# '}{key} = {value}"
    return f"{text:<44}  # {' '.join(comment.split())}" if comment else text


def _lines(fields: Iterable[form.Field], table: str, given: Mapping[str, object]) -> list[str]:
    lines = []
    for one in fields:
        owner, _, key = one.key.rpartition(".")
        if owner == table:
            hint = (
                f": {', '.join(one.choices)}"
                if one.choices
                else f", in {one.unit}" * bool(one.unit) + ": a value, or [start, end]" * (one.form == "pair")
            )
            sample = {
                "date": str(datetime.date.today()),
                "pair": "[]",
                "choice": _quoted(one.default or ""),
            }.get(
                one.form,
                '""'
                if one.default is None
                else f"{one.default:g}"
                if isinstance(one.default, float)
                else _quoted(one.default),
            )
            value = _quoted(given[key]) if key in given else sample
            lines.append(
                _line(
                    key,
                    value,
                    english(one.label) + hint,
                    active=key in given or one.required or one.form == "text" or one.key == "date",
                )
            )
    return lines


def blank_record(standard: Standard, instrument: Mapping[str, object]) -> str:
    kind = str(instrument["kind"])
    plan = (
        form.grid(standard, instrument)
        if "nominal" in instrument
        else form.grid(standard, {**instrument, "nominal": f"1 {standard.attributes['nominal'].unit}"})
    )
    attributes = [
        one
        if one.key != "instrument.nominal"
        else form.Field(one.key, f'{english(one.label)} with its unit, as in "100 {one.unit}"', required=True)
        for one in form.attribute_fields(standard, kind)
    ]
    unit = standard.measurement.reading_unit
    lines = [
        f"# One calibration under {' '.join(standard.code.split())}. Fill it in, then run: volucert evaluate FILE",
        "# A verdict needs the lines on the instrument, the conditions and the readings. The rest is for the certificate.",
        "format = 1",
        _line("standard", _quoted(standard.id)),
        *_lines(form.PARTICULARS, "", {}),
        _line("lab", '"lab.toml"', "volucert new --lab-file writes one", active=False),
        _line("decision_rule", '"simple"', "or guarded, non_binary", active=False),
        "\n[instrument]",
        _line("kind", _quoted(kind), ", ".join(standard.kinds)),
        *_lines([*attributes, *form.identity_fields(standard)], "instrument", instrument),
        "\n[conditions]",
        *_lines(form.condition_fields(standard), "conditions", {}),
        "\n[customer]",
        *_lines(form.PARTICULARS, "customer", {}),
        "\n[certificate]",
        _line("number", '""', "volucert issue gives one from the register"),
        _line("issued", str(datetime.date.today()), "Date of issue", active=False),
        *_lines(form.PARTICULARS, "certificate", {}),
        "\n[equipment]  # ids from the lab file, where they differ from its default_equipment",
        *(_line(role, '""', english(one.title), active=False) for role, one in standard.equipment.items()),
        "\n[uncertainty]  # further terms: { standard = … }, { expanded = …, k = 2 } or { half_width = … }",
        *(
            _line(
                one.key.partition(".")[2],
                f'{{ half_width = "0 {one.unit}" }}',
                english(one.label),
                active=False,
            )
            for one in form.term_fields(standard)
        ),
        "\n[limits]  # your own; they decide in place of the standard's",
        *(
            _line(key, '""', comment, active=False)
            for key, comment in {
                "systematic": "a percentage of the setting, or a quantity",
                "random": "",
                **{key: english(one.title) for key, one in standard.own_limits.items()},
                "source": "where they come from",
            }.items()
        ),
        "\n[deviations]  # check id = why it was not followed",
        _line("repetitions", '""', active=False),
    ]
    settings = [_quoted(str(setting)) for setting in plan.settings] if "nominal" in instrument else []
    for direction in plan.directions:
        for setting in settings or [""]:
            for channel in range(1, plan.channels + 1):
                lines += [
                    "\n[[series]]",
                    _line(
                        "setting",
                        setting or '""',
                        ""
                        if setting
                        else f"in {standard.measurement.setting_unit}; copy this series for each setting",
                        active=bool(setting) or not standard.plan.settings,
                    ),
                ]
                lines += [_line("channel", str(channel))] * (plan.channels > 1) + [
                    _line("direction", _quoted(direction))
                ] * bool(direction)
                lines += [
                    _line("stage", '"as_found"', "or as_left, after an adjustment"),
                    _line("unit", _quoted(unit)),
                    _line("readings", "[]", f'{plan.repetitions} readings; or file = "weighings.csv"'),
                ]
    return "\n".join(lines) + "\n"

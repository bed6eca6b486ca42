"""A workbook to fill in at the balance, which `import` and `evaluate` read as it is."""

import io
import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from .._evaluation import term_labels
from .._ground.errors import InputError
from .._ground.language import Language
from .._ground.messages import say
from .._ground.quantities import Quantity
from .._presentation.spreadsheet import new_workbook
from .._standard import Standard
from . import record_form

_TO_FILL_IN = {"border": 1, "border_color": "#9aa5b0", "bg_color": "#fffbe6"}
_FIRST_FIELD_ROW = 2


def bench_sheet(
    standard: Standard, instrument: Mapping[str, object], settings: list[Quantity], unit: str, t: Language
) -> bytes:
    plan, kind = record_form.grid(standard, instrument), str(instrument["kind"])
    settings = settings or plan.settings
    if not settings:
        raise InputError(
            say('this standard does not fix the settings; give each one, as in --setting "100 steps"'),
            "--setting",
        )
    given = {f"instrument.{key}": value for key, value in instrument.items()}
    given["standard"] = standard.id
    fields = _fields(standard, kind)
    # The headings are always in words that the reader knows, whatever the sheet's language.
    known = t if t.code in ("zh", "ja") else Language("en", {})
    headings = [
        *_point_headings(plan, known),
        *_value_headings(standard, kind, plan.repetitions, unit, known),
    ]
    stream = io.BytesIO()
    with new_workbook(stream) as workbook:
        sheet = workbook.add_worksheet("Volucert")
        advice = say(
            "Bench sheet: fill in the yellow cells. Conditions take a start and an end; write dates as 2026-03-02."
        )
        sheet.write_string(0, 0, t(advice), workbook.add_format({"bold": True}))
        _write_fields(workbook, sheet, fields, given, t)
        _write_grid(
            workbook, sheet, _FIRST_FIELD_ROW + len(fields) + 1, headings, _points(plan, settings, known)
        )
        sheet.set_column(0, 0, 34)
        sheet.set_column(1, 1, 20)
        sheet.set_column(2, len(headings), 15)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
    return stream.getvalue()


def _fields(standard: Standard, kind: str) -> list[record_form.Field]:
    return [
        record_form.Field("standard", say("Method")),
        record_form.Field("instrument.kind", say("Item")),
        *record_form.attribute_fields(standard, kind),
        *record_form.identity_fields(standard),
        *record_form.inspection_fields(standard, kind),
        *record_form.condition_fields(standard),
        *record_form.PARTICULARS,
    ]


def _with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def _write_fields(
    workbook: Any, sheet: Any, fields: Sequence[record_form.Field], given: Mapping[str, object], t: Language
) -> None:
    entry = workbook.add_format(_TO_FILL_IN | {"num_format": "@"})
    faint = workbook.add_format({"font_color": "#9aa5b0"})
    for row, field in enumerate(fields, _FIRST_FIELD_ROW):
        sheet.write_string(
            row, 0, _with_unit(t(field.label), field.unit if field.key.startswith("conditions") else "")
        )
        sheet.write_string(row, 1, str(given.get(field.key, "")), entry)
        if field.form == "pair":
            sheet.write_blank(row, 2, None, entry)
        if field.choices:
            sheet.data_validation(row, 1, row, 1, {"validate": "list", "source": list(field.choices)})
        sheet.write_string(row, 3, f"[{field.key}]", faint)


def _point_headings(plan: record_form.WeighingPlan, t: Language) -> list[str]:
    headings = [say("Stage"), say("Setting"), say("Channel")]
    if plan.directions[0]:
        headings.append(say("Direction"))
    return [t(heading) for heading in headings]


def _value_headings(standard: Standard, kind: str, repetitions: int, unit: str, t: Language) -> list[str]:
    numbers = range(1, repetitions + 1)
    headings = [f"{t(say('Reading'))} {number} ({unit})" for number in numbers]
    for field in record_form.observation_fields(standard, kind, "series"):
        headings.append(f"{_with_unit(t(field.label), field.unit)} [{field.key}]")
    for field in record_form.observation_fields(standard, kind, "delivery"):
        headings += [
            f"{_with_unit(f'{t(field.label)} {number}', field.unit)} [{field.key}.{number}]"
            for number in numbers
        ]
    return headings


def _points(plan: record_form.WeighingPlan, settings: Sequence[Quantity], t: Language) -> list[list[str]]:
    combinations = itertools.product(
        term_labels.STAGES.values(), plan.directions, plan.runs, settings, range(1, plan.channels + 1)
    )
    return [
        [t(stage), str(setting), str(channel), *filter(None, [direction])]
        for stage, direction, _, setting, channel in combinations
    ]


def _write_grid(
    workbook: Any, sheet: Any, top: int, headings: Sequence[str], points: Sequence[Sequence[str]]
) -> None:
    bold = workbook.add_format({"bold": True, "bottom": 1, "text_wrap": True})
    entry = workbook.add_format(_TO_FILL_IN)
    for column, heading in enumerate(headings):
        sheet.write_string(top, column, heading, bold)
    for row, cells in enumerate(points, top + 1):
        for column, cell in enumerate(cells):
            sheet.write_string(row, column, cell)
        sheet.write_row(row, len(cells), [None] * (len(headings) - len(cells)), entry)
